package text

import (
	"image"
	"sort"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

type placed struct {
	*typeface.Glyph
	x int
}

// Line is a row of glyphs.
type Line struct {
	glyphs []placed
	pen    int
	Width  int
}

func (l *Line) add(g *typeface.Glyph) {
	if len(l.glyphs) == 0 {
		l.pen = max(0, -g.Mask.Rect.Min.X)
	}
	l.glyphs = append(l.glyphs, placed{g, l.pen})
	l.Width = l.widthWith(g)
	l.pen += g.Advance
}

// widthWith leaves out the last glyph's one pixel of spacing.
func (l *Line) widthWith(g *typeface.Glyph) int { return l.pen + max(g.Advance-1, g.Mask.Rect.Max.X) }

// Draw paints the part of the line that falls within dst, from the pen at dot.
func (l *Line) Draw(dst *image.Gray, dot image.Point) {
	const overhang = 2 * typeface.MaxSize
	first := sort.Search(len(l.glyphs), func(i int) bool { return dot.X+l.glyphs[i].x+overhang > dst.Rect.Min.X })
	for _, g := range l.glyphs[first:] {
		if dot.X+g.x-overhang > dst.Rect.Max.X {
			return
		}
		g.Draw(dst, dot.Add(image.Pt(g.x, 0)))
	}
}

// Block is text broken into lines of one face.
type Block struct {
	Lines []Line
	// Above and Below are how far any ink reaches from a baseline.
	Above, Below int
	Pitch        int // from one baseline to the next

	face     *typeface.Face
	broken   bool // a word was too long for a line
	complete bool // the face had every glyph
}

// Height is that of the block's ink.
func (b *Block) Height() int { return b.Above + (len(b.Lines)-1)*b.Pitch + b.Below }

func (b *Block) glyph(letter string) *typeface.Glyph {
	g, found := b.face.Glyph(letter)
	b.complete = b.complete && found
	b.Above, b.Below = max(b.Above, -g.Mask.Rect.Min.Y), max(b.Below, g.Mask.Rect.Max.Y)
	return g
}

// wrapping says how to break lines.
type wrapping struct {
	width     int
	mostLines int  // after which the rest is dropped
	reserve   bool // leave room for numbers to grow
	oneLine   bool // a line break is only a wide space
}

func (t Text) wrap(face *typeface.Face, how wrapping) *Block {
	b := &Block{face: face, complete: true, Above: -face.Digits.Min.Y, Below: max(face.Digits.Max.Y, 0)}
	space, digit := b.glyph(" ").Advance, b.glyph("0").Advance
	var line Line
	var glyphs []*typeface.Glyph
	reserved := 0
	endLine := func() { b.Lines, line, reserved = append(b.Lines, line), Line{}, 0 }
	for i := 0; i < len(t.words) && len(b.Lines) <= how.mostLines; i++ {
		w, spare := t.words[i], 0
		if how.reserve {
			spare = w.spare * digit
		}
		end := Line{pen: line.pen + reserved + spare}
		glyphs = glyphs[:0]
		for _, letter := range w.letters {
			g := b.glyph(letter)
			glyphs, end.Width, end.pen = append(glyphs, g), end.widthWith(g), end.pen+g.Advance
		}
		wordWidth := end.Width - line.pen - reserved
		b.broken = b.broken || wordWidth > how.width
		if end.Width > how.width && len(line.glyphs) > 0 {
			endLine()
		}
		for _, g := range glyphs {
			if line.widthWith(g) > how.width && len(line.glyphs) > 0 {
				b.broken = true
				endLine()
			}
			line.add(g)
		}
		line.pen, reserved = line.pen+w.spaces*space, reserved+spare
		if w.endsLine && how.oneLine && i < len(t.words)-1 {
			line.pen += 3 * space
		} else if w.endsLine {
			endLine()
		}
	}
	b.Pitch = max(face.Size, b.Above+b.Below)
	return b
}

// Shorten keeps the lines that fit in size, and ends in an ellipsis if anything was lost.
func (b *Block) Shorten(size image.Point) {
	keep := min(max((size.Y-b.Above-b.Below)/b.Pitch, 0)+1, len(b.Lines))
	last := b.Lines[keep-1]
	if keep == len(b.Lines) && last.Width <= size.X {
		return
	}
	ellipsis, _ := b.face.Glyph("…")
	last.pen = min(last.pen, last.Width+1)
	for len(last.glyphs) > 0 && last.widthWith(ellipsis) > size.X {
		last.pen, last.glyphs = last.glyphs[len(last.glyphs)-1].x, last.glyphs[:len(last.glyphs)-1]
	}
	last.add(ellipsis)
	b.Lines = append(b.Lines[:keep-1], last)
}

// Loosen spreads the lines a little if height has room to spare.
func (b *Block) Loosen(height int) {
	if gaps := len(b.Lines) - 1; gaps > 0 {
		b.Pitch += min(max(height-b.Height(), 0)/gaps, max(2, b.face.Size/8))
	}
}
