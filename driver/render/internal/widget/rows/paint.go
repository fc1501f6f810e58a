package rows

import (
	"cmp"
	"image"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/icon"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// The least widths at which a label and a bar still say something.
const leastLabel, leastBar = 14, 12

// rowPainter draws one row in its slot. A value that is too long for its room
// gets smaller, and after that takes room from its own label, never from another row.
type rowPainter struct {
	*canvas.Canvas
	table table
	row   row
	slot  image.Rectangle
	style layout.Style
}

func (p rowPainter) baseline() int {
	t := p.table
	spare := max(t.pitch-t.lineHeight()-t.barRoom(), 0)
	margin := spare / 2
	if t.barRoom() == 0 {
		margin = spare / 4 // which leaves room for an underline
	}
	// An icon is taller than the capitals beside it.
	return p.slot.Min.Y + max(margin, min((t.iconSide-t.above)/2, spare-1)) + t.above
}

// lineArea is the slot without the icon.
func (p rowPainter) lineArea() image.Rectangle {
	area := p.slot
	area.Min.X = min(area.Min.X+p.table.indent(p.row), area.Max.X)
	return area
}

func (p rowPainter) draw() {
	if p.row.isText() {
		p.drawAsText()
	} else {
		p.drawAsValue()
	}
}

func (p rowPainter) drawAsText() {
	p.drawRowIcon()
	area, align := p.lineArea(), cmp.Or(p.style.Align, text.Start)
	size := cmp.Or(p.row.fixedSize, p.shrink(p.row.label, area.Size()))
	if p.Setter.Width(p.row.label, size) > area.Dx() {
		if wrapped := p.Setter.Fit(p.row.label, []int{size}, area.Size()); wrapped != nil {
			wrapped.Draw(p.Within(area), wrapped.CentredIn(area), align)
			return
		}
	}
	p.drawLine(p.row.label, size, area, align, p.style.MayScroll())
}

func (p rowPainter) drawAsValue() {
	bar := p.barArea()
	labelSize, mostForValue := p.sizesBeside(bar)
	p.table.labelSize = min(p.table.labelSize, labelSize)
	label, room := p.divideLine(bar)
	size := min(p.shrink(p.row.value, room.Size()), mostForValue)
	switch {
	case p.Setter.Width(p.row.value, size) <= room.Dx():
		p.drawBesideValue(label, bar)
		p.drawValue(size, room)
	case !p.drawWrappedAddress(size, label, room):
		p.drawCrowded(size, label, bar)
	}
}

// divideLine returns the label's area, and the room that it and the bar leave for the value.
func (p rowPainter) divideLine(bar image.Rectangle) (label, room image.Rectangle) {
	t, gap := p.table, p.table.gapAfter(p.row, p.table.labelSize)
	label, room = p.lineArea(), p.lineArea()
	label.Max.X = min(label.Min.X+p.Setter.Width(p.row.label, t.labelSize), label.Max.X-t.valueRoom-gap)
	if p.isInline(bar) {
		label.Max.X, room.Min.X = min(label.Max.X, bar.Min.X-t.gap), bar.Max.X+2
	} else if !label.Empty() {
		room.Min.X = label.Max.X + gap
	}
	label.Max.X = max(label.Max.X, label.Min.X)
	return label, room
}

// sizesBeside gives the largest sizes for a label and its value. They are the table's unless the value is long.
func (p rowPainter) sizesBeside(bar image.Rectangle) (label, value int) {
	t := p.table
	switch {
	case p.row.label.Empty() || p.Setter.Width(p.row.value, t.size) <= t.valueRoom:
	case p.row.isWord: // it must stand well apart from its label, and have one size in every row
		shared := cmp.Or(p.largestBeside(t.widestLabel, true), t.size)
		return shared, shared
	case !p.isInline(bar):
		return p.labelSizeBesideNumber(bar), t.size
	}
	return t.size, t.size
}

// labelSizeBesideNumber leaves a label alone, unless it would dwarf a long number or be cut short by it.
func (p rowPainter) labelSizeBesideNumber(bar image.Rectangle) int {
	number := func(labelSize int) (size int, fits bool) {
		trial := p
		trial.table.labelSize = labelSize
		_, room := trial.divideLine(bar)
		size = p.shrink(p.row.value, room.Size())
		return size, p.Setter.Width(p.row.value, size) <= room.Dx()
	}
	usual := p.table.labelSize
	size, fits := number(usual)
	if dwarfed := 4*size <= 3*usual; fits && !dwarfed {
		return usual
	}
	smaller := cmp.Or(p.largestBeside(p.row.label, false), usual)
	if larger, _ := number(smaller); fits && larger <= size {
		return usual
	}
	return smaller
}

// largestBeside is the largest size at which the value fits beside a label, or 0 if there is none.
func (p rowPainter) largestBeside(label text.Text, wellApart bool) int {
	t, line := p.table, p.lineArea()
	for _, size := range slices.Backward(p.Setter.Family.Sizes()) {
		if size > t.size || !p.Setter.Covers(p.row.label, size, line.Dy()) || !p.Setter.Covers(p.row.value, size, line.Dy()) {
			continue
		}
		gap := t.gapAfter(p.row, size)
		if wellApart && size > typeface.Small {
			gap = t.gap + size
		}
		if p.Setter.Width(label, size)+gap+p.Setter.Width(p.row.value, size) <= line.Dx() {
			return size
		}
	}
	return 0
}

// drawCrowded finds room for a value that is too wide even at its smallest size.
func (p rowPainter) drawCrowded(size int, label, bar image.Rectangle) {
	t, line, width := p.table, p.lineArea(), p.Setter.Width(p.row.value, size)
	gap, under := t.gapAfter(p.row, t.labelSize), p.slot
	under.Min.Y = max(p.baseline()+t.below+1, p.iconArea().Max.Y)
	// beside draws the value from a column on, and the rest in what that leaves.
	beside := func(valueStart int) {
		label.Max.X = max(min(label.Max.X, valueStart-gap), label.Min.X)
		if p.isInline(bar) {
			bar = p.inlineBar(bar.Min.X, min(bar.Max.X, valueStart-t.gap))
		}
		p.drawBesideValue(label, bar)
		p.drawValue(size, image.Rectangle{image.Pt(valueStart, line.Min.Y), line.Max})
	}
	switch {
	case under.Dy() >= p.Setter.OneLine(p.row.value, size).Height():
		above := p
		above.slot.Max.Y = under.Min.Y
		above.drawBesideValue(label, p.inlineBar(label.Max.X+t.gap, line.Max.X))
		p.drawValue(size, under)
	case width <= line.Dx() && (label.Empty() || line.Dx()-width-gap >= min(label.Dx(), leastLabel)):
		beside(line.Max.X - width)
	case width <= p.slot.Dx(): // it needs the whole line, so the rest shows in its place for a moment
		value, rest := p, p
		value.Canvas, rest.Canvas = p.Blank(p.slot), p.Blank(p.slot)
		value.drawValue(size, p.slot)
		rest.style.Scroll = new(false)
		if rest.drawBesideValue(label, bar); !p.isInline(bar) {
			value.drawGauges(bar)
		}
		value.Length, rest.Length = screenfulTime-time.Second, time.Second
		p.Alternate(value.Canvas, rest.Canvas)
	case label.Empty():
		beside(line.Min.X)
	default:
		beside(min(label.Max.X, line.Min.X+line.Dx()/3) + gap)
	}
}

func (p rowPainter) drawBesideValue(label, bar image.Rectangle) {
	p.drawRowIcon()
	p.drawLine(p.row.label, p.table.labelSize, label, text.Left, p.style.MayScroll())
	p.drawGauges(bar)
}

// drawValue scrolls a value that is too long even if the card says not to scroll, because it must never be cut.
func (p rowPainter) drawValue(size int, area image.Rectangle) {
	p.drawLine(p.row.value, size, area, text.Right, true)
}

func (p rowPainter) iconArea() image.Rectangle {
	if p.row.icon == nil {
		return image.Rectangle{}
	}
	// An icon reaches as far above the capitals as below them, unless that makes it too small to know.
	const leastClear = 12
	headroom := p.baseline() - p.table.above - p.slot.Min.Y
	side := min(p.table.iconSide, max(p.table.above+2*headroom+1, leastClear))
	top := max(min(p.baseline()-(p.table.above+side)/2, p.slot.Max.Y-side), p.slot.Min.Y)
	return image.Rect(0, 0, side, side).Add(image.Pt(p.slot.Min.X, top)).Intersect(p.slot)
}

// drawRowIcon spends an icon's blank margin on its shape, since a row has few pixels.
func (p rowPainter) drawRowIcon() {
	area := p.iconArea()
	side := min(area.Dx(), area.Dy())
	for size := side * 4 / 3; size > 0; size-- {
		mask := icon.Tiny(p.row.iconName, side)
		if mask == nil {
			mask = p.row.icon(size)
		}
		drawn := typeface.Finish(mask, 0, p.Setter.Grey)
		if ink := drawn.Mask.Rect; max(ink.Dx(), ink.Dy()) <= side {
			drawn.Draw(p.Within(area), area.Min.Add(area.Size().Sub(ink.Size()).Div(2)).Sub(ink.Min))
			return
		}
	}
}

// shrink returns the table's size or the largest below it at which a line fits,
// and else the smallest that has its characters.
func (p rowPainter) shrink(t text.Text, room image.Point) (size int) {
	size = p.table.size
	for _, smaller := range slices.Backward(p.Setter.Family.Sizes()) {
		if smaller >= size {
			continue
		}
		if line := p.Setter.OneLine(t, size); line.Lines[0].Width <= room.X && line.Height() <= room.Y || !p.Setter.Covers(t, smaller, room.Y) {
			break
		}
		size = smaller
	}
	return size
}

// drawLine sets a line on the row's baseline, or as near as its area allows. One that is too long scrolls, if it may.
func (p rowPainter) drawLine(t text.Text, size int, area image.Rectangle, align text.Align, mayScroll bool) {
	if area.Empty() || t.Empty() {
		return
	}
	block := p.Setter.OneLine(t, size)
	top := max(min(p.baseline()-block.Above, area.Max.Y-block.Height()), area.Min.Y)
	if block.Lines[0].Width > area.Dx() && mayScroll {
		p.ScrollToEnd(t, size, area, top)
		return
	}
	block.Shorten(area.Size())
	block.Draw(p.Within(area), top, align)
}
