package text

import (
	"image"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Block is text broken into lines of one face.
type Block struct {
	Lines []Line
	// Above and Below are how far any ink reaches from a baseline.
	Above, Below int
	Pitch        int // from one baseline to the next

	face    *typeface.Face
	label   *alikeLabel
	worst   cut  // of those that end its lines
	needs   int  // the least width at which it would break as it does
	cramped bool // a word, with the room that its number may need, is too long for a line
}

// Size is that of the block's face.
func (b *Block) Size() int { return b.face.Size }

// Height is that of the block's ink.
func (b *Block) Height() int { return b.Above + (len(b.Lines)-1)*b.Pitch + b.Below }

// Width is that of the longest line.
func (b *Block) Width() (width int) {
	for _, line := range b.Lines {
		width = max(width, line.Width)
	}
	return width
}

// Flush makes all lines as wide as the longest, so that they start in one column however the block is aligned.
func (b *Block) Flush() {
	width := b.Width()
	for i := range b.Lines {
		line := &b.Lines[i]
		if line.RightToLeft {
			line.origin -= width - line.Width
		}
		line.Width = width
	}
}

// LinesIn is how many lines fit in a height, and at least one.
func (b *Block) LinesIn(height int) int { return max((height-b.Above-b.Below)/b.Pitch, 0) + 1 }

// Shorten keeps what fits in size, and ends each line that lost anything in an ellipsis.
// A label that begins like another loses what they share first.
func (b *Block) Shorten(size image.Point) {
	if b.label != nil && b.Width() > size.X {
		b.Lines[0] = b.label.shortened(b.face, size.X)
	}
	keep := min(b.LinesIn(size.Y), len(b.Lines))
	for i, line := range b.Lines[:keep] {
		if line.Width > size.X || i == keep-1 && keep < len(b.Lines) {
			b.Lines[i] = line.shortened(b.face.Draw("…").Glyphs[0], size.X)
		}
	}
	b.Lines = b.Lines[:keep]
}

// Loosen spreads the lines a little if height has room to spare.
func (b *Block) Loosen(height int) {
	if gaps := len(b.Lines) - 1; gaps > 0 {
		b.Pitch += min(max(height-b.Height(), 0)/gaps, max(2, b.face.Size/8))
	}
}

// CentredIn is where the top of the block goes, for it to be in the middle of an area.
func (b *Block) CentredIn(area image.Rectangle) int {
	return area.Min.Y + max(area.Dy()-b.Height()+1, 0)/2
}

// Align places lines across an area.
type Align string

// The alignments.
const (
	Left   Align = "left"
	Center Align = "center"
	Right  Align = "right"
	Start  Align = "start" // each line at the edge that it is read from
)

// Draw paints the part of the block that falls within dst.
func (b *Block) Draw(dst *image.Gray, top int, align Align) {
	first := max((dst.Rect.Min.Y-top)/b.Pitch-1, 0)
	for i := first; i < len(b.Lines) && top+i*b.Pitch < dst.Rect.Max.Y; i++ {
		line, x := b.Lines[i], dst.Rect.Min.X
		switch spare := dst.Rect.Dx() - line.Width; {
		case spare < 0 && !line.RightToLeft:
		case spare < 0, align == Right, align == Start && line.RightToLeft:
			x += spare
		case align == Center:
			x += (spare + 1) / 2
		}
		line.Draw(dst, image.Pt(x, top+b.Above+i*b.Pitch))
	}
}
