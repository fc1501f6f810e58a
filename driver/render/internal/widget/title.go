package widget

import (
	"cmp"
	"image"
	"slices"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
	"github.com/oledbot/oledbot/driver/render/internal/widget/rows"
)

// Title is a card's heading.
type Title struct {
	text.Text
	icon Icon // if that has no place of its own
}

// Place sets a title that heads nothing as a text.
func (t *Title) Place(l *layout.Layout) error {
	if l.Alone() {
		if !t.icon.Empty() {
			t.icon.draw(l, l.TakeLeft(min(l.Area.Dy(), l.Area.Dx()/4)))
		}
		return Text{t.Text}.Place(l)
	}
	if !t.placeBesideRows(l) {
		t.placeAsHeading(l)
	}
	return nil
}

// placeBesideRows puts a short title at the left of a strip, and reports whether it did.
// It does so if that gives the rows larger type, or spares them from taking turns.
func (t *Title) placeBesideRows(l *layout.Layout) bool {
	const margin = 3 // on each side of the rule
	list, found := layout.Find[rows.List](l)
	width, height := l.Setter.Width(t.Text, typeface.Small), l.Area.Dy()
	if !found || len(l.Waiting) > 1 || !t.icon.Empty() || l.Style.Size > 0 || !layout.IsStrip(l.Area) ||
		3*width > l.Area.Dx() || !l.Setter.Covers(t.Text, typeface.Small, height) {
		return false
	}
	rule := l.Area.Min.X + width + margin
	beside := l.Inside(l.Area)
	beside.Area.Min.X = rule + 1 + margin
	under := rowSizeUnder(l, typeface.Small)
	if under > typeface.Small {
		return false
	}
	if size, roomy := list.SizeIn(beside); !roomy || size <= under {
		return false
	}
	top := l.Area.Min.Y + (height-typeface.Small)/2
	t.draw(l, image.Rect(l.Area.Min.X, top, rule, top+typeface.Small), typeface.Small, text.Left)
	l.Fill(image.Rect(rule, l.Area.Min.Y, rule+1, l.Area.Max.Y), canvas.Dim)
	l.Area = beside.Area
	return true
}

// heading returns the title if it is waiting and has something to head, and else nil.
func heading(l *layout.Layout) *Title {
	if title, found := layout.Find[*Title](l); found && hasBody(l) {
		return title
	}
	return nil
}

func (t *Title) placeAsHeading(l *layout.Layout) {
	size := t.headingSize(l)
	line, rule := takeHeading(l, size)
	l.Fill(rule, canvas.Dim)
	t.drawLine(l.Inside(line), size)
}

// leastRuled is the least height at which a heading has a rule under it.
const leastRuled = 40

// headingSize is smaller where that spares the rows from the smallest type or from taking turns, as they matter more.
func (t *Title) headingSize(l *layout.Layout) int {
	switch height := l.Area.Dy(); {
	case height >= 90:
		return typeface.Large
	case !l.Setter.Covers(t.Text, typeface.Small, height/2):
		return typeface.Medium
	case height < leastRuled || height < 60 && t.icon.Empty():
		return typeface.Small
	}
	if usual := rowSizeUnder(l, typeface.Medium); usual <= typeface.Small && rowSizeUnder(l, typeface.Small) > usual {
		return typeface.Small
	}
	return typeface.Medium
}

// rowSizeUnder is the size that the rows would have, all at once, under a heading. It is 0 if they would take turns, or share the card with more.
func rowSizeUnder(l *layout.Layout, headingSize int) int {
	list, found := layout.Find[rows.List](l)
	if !found || len(l.Waiting) > 1 {
		return 0
	}
	trial := *l
	takeHeading(&trial, headingSize)
	size, roomy := list.SizeIn(&trial)
	if !roomy { // larger type is no gain where it crowds the labels
		return min(size, typeface.Small)
	}
	return size
}

// takeHeading takes the room for a heading's line and its rule, which is empty on a low screen.
func takeHeading(l *layout.Layout, size int) (line, rule image.Rectangle) {
	ruled := l.Area.Dy() >= leastRuled
	line = l.TakeTop(size, gapUnderHeading(l, size))
	if ruled {
		l.Area.Min.Y--
		rule = l.TakeTop(1, l.Gap())
	}
	return line, rule
}

// gapUnderHeading is none where that makes room for one more of the card's rows.
func gapUnderHeading(l *layout.Layout, size int) int {
	gap := min(l.Gap(), max(l.Area.Dy()-2*size, 0))
	rest := l.WithSpareRow(l.Area).Dy() - size
	if fit := (rest - gap) / typeface.Small; l.Area.Dy() < leastRuled && fit < rowCount(l) && fit < rest/typeface.Small {
		return 0
	}
	return gap
}

// drawLine gives the title and its icon all of a layout's area.
func (t *Title) drawLine(line *layout.Layout, size int) {
	align := text.Center
	if !t.icon.Empty() {
		align = text.Left
		t.icon.draw(line, line.TakeLeft(size))
	}
	t.draw(line, line.Area, size, cmp.Or(line.Style.Align, align))
}

// draw tries smaller sizes before it scrolls or shortens the title.
func (t *Title) draw(l *layout.Layout, area image.Rectangle, size int, align text.Align) {
	var block, tallest *text.Block
	for _, smaller := range slices.Backward(l.Setter.Family.Sizes()) {
		if smaller > size || block != nil && !l.Setter.Covers(t.Text, smaller, size) {
			continue
		}
		if block = l.Setter.OneLine(t.Text, smaller); block.Height() > size {
			continue
		}
		if tallest = cmp.Or(tallest, block); block.Lines[0].Width <= area.Dx() {
			break
		}
	}
	top := func(b *text.Block) int { return area.Min.Y + max(size-b.Height(), 0)/2 }
	if block.Lines[0].Width > area.Dx() && l.Style.MayScroll() && !area.Empty() {
		block = cmp.Or(tallest, block)
		l.ScrollAround(block.Lines[0], area, top(block)+block.Above)
		return
	}
	block.Shorten(area.Size())
	block.Draw(l.Within(area), top(block), align)
}
