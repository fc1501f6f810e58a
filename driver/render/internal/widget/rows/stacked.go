package rows

import (
	"image"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// stack gives each row two lines: its label, and under that a larger value. A long label runs on into the second line.
type stack struct {
	upper, lower   table
	heads, follows []row
}

// drawStacked draws the rows as a stack if that uses the glass better than the table does, and reports whether it did.
func (l *rowLayout) drawStacked(plain table, sizes []int) bool {
	if slices.ContainsFunc(l.rows, func(r row) bool { return r.isText() || r.label.Empty() }) {
		return false
	}
	crowded := slices.ContainsFunc(l.rows, func(r row) bool { return l.rowWidth(plain, r) > plain.width })
	for _, size := range slices.Backward(sizes) {
		if size > plain.pitch/2 || !crowded && size < plain.size {
			continue
		}
		s, fits := l.stackAt(size, sizes, plain.pitch)
		// A value is what is read from afar, so a label is not enlarged at its cost.
		if !fits || size > max(plain.size, typeface.Medium) && 3*s.lower.size < 4*size || !crowded && (plain.charts || 4*s.lower.size < 5*plain.size) {
			continue
		}
		top := l.Area.Min.Y + (l.Area.Dy()-len(l.rows)*plain.pitch)/2
		for i := range l.rows {
			slot := image.Rect(l.Area.Min.X, top+i*plain.pitch, l.Area.Max.X, top+(i+1)*plain.pitch)
			upper, lower := slot, slot
			upper.Max.Y = slot.Min.Y + s.upper.pitch
			lower.Min.Y = upper.Max.Y
			style := l.Style
			style.Align = text.Start
			rowPainter{l.Canvas, s.upper, s.heads[i], upper, style}.draw()
			rowPainter{l.Canvas, s.lower, s.follows[i], lower, l.Style}.draw()
		}
		return true
	}
	return false
}

// stackAt finds the largest values that go with labels of a size. Only at the least size may a label be too long.
func (l *rowLayout) stackAt(size int, sizes []int, pitch int) (s stack, fits bool) {
	s.upper = l.measureRows(size, l.measureRows(size, 0).leastPitch())
	tailsEnd := 0
	for _, r := range l.rows {
		head, tail, whole := l.breakLabel(s.upper, r)
		if !whole && size > sizes[0] {
			return s, false
		}
		tailsEnd = max(tailsEnd, l.Setter.Width(tail, size))
		s.heads = append(s.heads, row{rowIcon: r.rowIcon, label: head})
		s.follows = append(s.follows, row{label: tail, labelSource: r.labelSource, value: r.value, valueSource: r.valueSource, Gauge: r.Gauge})
	}
	lower := rowLayout{l.Layout, s.follows}
	for _, valueSize := range sizes[slices.Index(sizes, size):] {
		t := lower.measureRows(valueSize, pitch-s.upper.pitch)
		t.labelSize, t.labelsEnd = size, tailsEnd
		// Half the width stays free for a bar, or for a longer value.
		tooWide := t.inlineRoom() < 0 || 2*l.Setter.Width(shortValue, valueSize) > t.width || t.crampsCharts()
		if t.leastPitch() > t.pitch || tooWide && valueSize > size {
			break
		}
		s.lower, fits = t, true
	}
	return s, fits
}

// breakLabel moves the last words of a label that is too long to the value's line, if they fit there.
func (l *rowLayout) breakLabel(t table, r row) (head, tail text.Text, whole bool) {
	room := t.width - t.indent(r)
	if l.Setter.Width(r.label, t.size) <= room {
		return r.label, tail, true
	}
	tailRoom := t.width - l.Setter.Width(usualValue, t.size) - 2*t.gap
	for rest := r.labelSource; ; {
		end := strings.LastIndexAny(rest, " _/")
		if end <= 0 {
			break
		}
		if rest, tail = rest[:end], text.Parse(r.labelSource[end+1:]); l.Setter.Width(tail, t.size) > tailRoom {
			break
		}
		if head = text.Parse(r.labelSource[:end+1]); l.Setter.Width(head, t.size) <= room {
			return head, tail, true
		}
	}
	return r.label, text.Text{}, false
}

// splitLongRows gives a long label a line of its own, above its value, if there is
// room. That is better than scrolling it, or than tiny text on a large screen.
func (l *rowLayout) splitLongRows(whole table, sizes []int) table {
	if whole.width < layout.LeastForMedium || len(sizes) == 1 {
		sizes = sizes[:1]
	} else {
		sizes = []int{sizes[1], sizes[0]}
	}
	for _, size := range sizes {
		t, split := l.measureRows(size, whole.pitch), *l
		split.rows = nil
		var heads []row
		for _, r := range l.rows {
			if r.isText() || r.label.Empty() || l.rowWidth(t, r) <= t.width {
				split.rows = append(split.rows, r)
				continue
			}
			head := row{rowIcon: r.rowIcon, label: r.label}
			heads = append(heads, head)
			split.rows = append(split.rows, head, row{value: r.value, valueSource: r.valueSource, Gauge: r.Gauge, follows: true})
		}
		t = split.measureRows(size, l.Area.Dy()/len(split.rows))
		tooLong := func(head row) bool { return t.indent(head)+l.Setter.Width(head.label, size) > t.width }
		if t.pitch >= t.leastPitch() && (size == whole.size || !slices.ContainsFunc(heads, tooLong)) {
			l.rows = split.rows
			return t
		}
	}
	return whole
}
