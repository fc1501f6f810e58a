package render

import (
	"cmp"
	"image"
	"slices"

	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// sheet is a clip that is being laid out.
type sheet struct {
	*Clip
	screen Screen
	setter text.Setter
}

// newSheet also returns the area to fill, which leaves a pixel to shift into.
func (s Screen) newSheet() (sheet, image.Rectangle) {
	clip := &Clip{base: image.NewGray(s.Bounds()), slack: image.Pt(min(s.Width-1, 1), 0)}
	if s.Height > 2*typeface.Small {
		clip.slack.Y = 1
	}
	return sheet{clip, s, s.setter()}, image.Rectangle{Max: s.Bounds().Max.Sub(clip.slack)}
}

func isStrip(area image.Rectangle) bool {
	return area.Dx() >= 3*area.Dy() || area.Dy() < 3*typeface.Small
}

// drawText fits t into area, or else scrolls or shortens it.
func (s sheet) drawText(t text.Text, area image.Rectangle, card Card) {
	sizes := s.setter.Family.Sizes()
	if card.Size > 0 {
		sizes = []int{s.tallest(t, area.Dy(), s.setter.Family.Nearest(card.Size))}
	}
	var block *text.Block
	align := AlignCenter
	if card.Scroll == nil || !*card.Scroll {
		block = s.setter.Fit(t, sizes, area.Size())
	}
	switch {
	case block != nil:
	case card.Scroll == nil || *card.Scroll:
		s.scrollText(t, area, card, sizes)
		return
	default:
		size := sizes[0]
		if len(sizes) > 1 && !s.setter.Covers(t, size, area.Dy()) {
			size = sizes[1]
		}
		block, align = s.setter.Wrap(t, size, area.Dx()), AlignLeft
		block.Shorten(area.Size())
	}
	// A few lines look best centred, but a paragraph or a list is read from its left edge.
	const few = 4
	if len(block.Lines) > few {
		align = AlignLeft
	}
	block.Loosen(area.Dy())
	drawBlock(within(s.base, area), block, centred(block, area), cmp.Or(card.Align, align))
}

func (s sheet) scrollText(t text.Text, area image.Rectangle, card Card, sizes []int) {
	const narrow = 96
	size := sizes[0]
	if card.Size == 0 {
		switch size = sizes[1]; {
		case isStrip(area) && area.Dy() >= 3*typeface.Small:
			size = s.tallest(t, area.Dy(), max(size, s.setter.Family.Nearest(typeface.Large)))
		case !isStrip(area) && area.Dx() < narrow && s.setter.Covers(t, typeface.Small, area.Dy()):
			size = typeface.Small
		default:
			size = s.tallest(t, area.Dy(), size)
		}
	}
	if !isStrip(area) {
		block := s.setter.Wrap(t, size, area.Dx())
		if block.Height() > area.Dy() {
			block.Pitch++
			s.scrollUpward(block, area, cmp.Or(card.Align, AlignLeft))
			return
		}
	}
	block := s.setter.OneLine(t, size)
	s.scrollSideways(block.Lines[0], area, centred(block, area)+block.Above)
}

// tallest returns size, or the largest one below it at which a line of t is no taller than height.
func (s sheet) tallest(t text.Text, height, size int) int {
	sizes := s.setter.Family.Sizes()
	below, _ := slices.BinarySearch(sizes, size)
	for ; below > 0 && (size > 2*height || s.setter.OneLine(t, size).Height() > height); below-- {
		size = sizes[below-1]
	}
	return size
}

// centred is where the top of a block goes.
func centred(block *text.Block, area image.Rectangle) int {
	return area.Min.Y + max(area.Dy()-block.Height()+1, 0)/2
}

func drawBlock(dst *image.Gray, block *text.Block, top int, align Align) {
	first := max((dst.Rect.Min.Y-top)/block.Pitch-1, 0)
	for i := first; i < len(block.Lines) && top+i*block.Pitch < dst.Rect.Max.Y; i++ {
		line, x := block.Lines[i], dst.Rect.Min.X
		switch spare := max(dst.Rect.Dx()-line.Width, 0); align {
		case AlignCenter:
			x += (spare + 1) / 2
		case AlignRight:
			x += spare
		}
		line.Draw(dst, image.Pt(x, top+block.Above+i*block.Pitch))
	}
}
