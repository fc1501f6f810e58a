package widget

import (
	"cmp"
	"image"

	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Text is a card's main text, at the largest size that fits.
type Text struct{ text.Text }

// Place puts the text before the rows.
func (t Text) Place(l *layout.Layout) error {
	switch width, height := l.Area.Dx(), l.Area.Dy(); {
	case l.Alone():
		t.draw(l, l.Area)
	case height < 2*typeface.Small, height < 3*typeface.Small+l.Gap() && rowCount(l) > 1 && width > 64:
		t.draw(l, l.TakeLeft(width/3))
	default:
		t.draw(l, l.TakeTop(max(height/3, typeface.Small), l.Gap()))
	}
	return nil
}

// textPainter draws one text, with a setter of its own to adjust.
type textPainter struct {
	*layout.Layout
	setter text.Setter
	words  text.Text
}

// draw fits the text into area, or else scrolls or shortens it.
func (t Text) draw(l *layout.Layout, area image.Rectangle) {
	p := textPainter{l, l.Setter, t.Text}
	p.setter.Roomy = area.Dy() >= typeface.Large && !p.setter.IsTable(p.words)
	sizes := p.sizesFor(area)
	if p.Style.Scroll == nil && p.Style.Size == 0 && p.setter.IsOverlongNumber(p.words, area.Dx()) {
		// On two lines it would be read as two numbers.
		size := p.setter.Tallest(p.words, area.Dy(), sizes[min(1, len(sizes)-1)])
		p.ScrollToEnd(p.words, size, area, p.setter.OneLine(p.words, size).CentredIn(area))
		return
	}
	var block *text.Block
	if !p.Style.MustScroll() {
		block, area = p.fit(area, sizes)
	}
	align := text.Start
	switch {
	case block == nil && p.Style.MayScroll():
		p.scroll(area, sizes)
		return
	case block == nil:
		block = p.shortened(area, sizes)
	default:
		align = usualAlign(block)
	}
	if p.setter.Mono && p.Style.Align == "" {
		block.Flush()
	}
	block.Loosen(area.Dy())
	block.Draw(p.Within(area), block.CentredIn(area), cmp.Or(p.Style.Align, align))
}

// usualAlign centres a few lines. A paragraph or a list is read from its edge.
func usualAlign(block *text.Block) text.Align {
	const few = 4
	if len(block.Lines) <= few {
		return text.Center
	}
	return text.Start
}

// sizesFor lowers a size that the card asks for if it is too tall, or would split a number that cannot scroll sideways instead.
func (p textPainter) sizesFor(area image.Rectangle) []int {
	if p.Style.Size == 0 {
		return p.setter.Family.Sizes()
	}
	size := p.setter.Tallest(p.words, area.Dy(), p.setter.Family.Nearest(p.Style.Size))
	if !p.Style.MayScroll() || p.Style.Scroll == nil && !layout.IsStrip(area) {
		size = p.setter.Unsplit(p.words, area.Dx(), size)
	}
	return []int{size}
}

// fit takes the row that is left to shift into, where that makes room for one more line. It returns the area that it settles on.
func (p textPainter) fit(area image.Rectangle, sizes []int) (*text.Block, image.Rectangle) {
	block, taller := p.setter.Fit(p.words, sizes, area.Size()), p.WithSpareRow(area)
	if block != nil || sizes[0] > typeface.Small || taller == area || taller.Dy()%typeface.Small != 0 {
		return block, area
	}
	if block = p.setter.Fit(p.words, sizes[:min(2, len(sizes))], taller.Size()); block == nil && !p.setter.IsTable(p.words) {
		return nil, area
	}
	p.Slack.Y = 0
	return block, taller
}

// shortened sets as much of the text as fits at the least size that can show it.
func (p textPainter) shortened(area image.Rectangle, sizes []int) *text.Block {
	p.setter.Roomy = p.setter.Roomy && area.Dy() >= 3*typeface.Small
	size := p.leastClear(area.Dy(), sizes)
	block := p.setter.Wrap(p.words, size, area.Dx())
	if p.setter.IsTable(p.words) {
		block = p.setter.Table(p.words, size, area.Dx())
	}
	block.Shorten(area.Size())
	return block
}

func (p textPainter) leastClear(height int, sizes []int) int {
	if len(sizes) > 1 && !p.setter.Covers(p.words, sizes[0], height) {
		return sizes[1]
	}
	return sizes[0]
}

func (p textPainter) scroll(area image.Rectangle, sizes []int) {
	if p.setter.IsTable(p.words) {
		p.ScrollTable(p.setter.Table(p.words, p.leastClear(area.Dy(), sizes), area.Dx()), area, cmp.Or(p.Style.Align, text.Start))
		return
	}
	size := sizes[0]
	if p.Style.Size == 0 {
		size = p.scrollingSize(area)
	}
	if !layout.IsStrip(area) {
		block := p.setter.Wrap(p.words, p.setter.Unsplit(p.words, area.Dx(), size), area.Dx())
		if block.Height() > area.Dy() {
			block.Pitch++
			p.ScrollUp(block, area, cmp.Or(p.Style.Align, text.Start))
			return
		}
	}
	block := p.setter.OneLine(p.words, size)
	p.ScrollAround(block.Lines[0], area, block.CentredIn(area)+block.Above)
}

func (p textPainter) scrollingSize(area image.Rectangle) int {
	size := p.setter.Family.Sizes()[1]
	switch {
	case layout.IsStrip(area) && area.Dy() >= 3*typeface.Small:
		size = max(size, p.setter.Family.Nearest(typeface.Large))
	case !layout.IsStrip(area) && area.Dx() < layout.LeastForMedium && p.setter.Covers(p.words, typeface.Small, area.Dy()):
		return typeface.Small
	}
	return p.setter.Tallest(p.words, area.Dy(), size)
}
