// Package rows is the widget that shows several values at once, each with its icon, label and bar.
package rows

import (
	"image"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/icon"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// List is the widget. Rows that do not fit are shown a screenful at a time.
type List []Row

// Row has the fields of render.Row.
type Row struct {
	Icon, Label, Value string
	Gauge

	parsed *row // kept for each layout that is tried, and told apart from the card's other rows
}

// Gauge is a row's bar and chart. Either may be nil.
type Gauge struct {
	Progress  *float64
	Zero      float64 // the percentage from which the bar is filled
	DrawChart func(on *canvas.Canvas, area image.Rectangle)
}

// Empty implements [layout.Widget].
func (list List) Empty() bool {
	return !slices.ContainsFunc(list, func(r Row) bool {
		return r.Icon != "" || r.hasGauge() || !text.Parse(r.Label).Empty() || !text.Parse(r.Value).Empty()
	})
}

// row is a [Row] that is ready to be laid out.
type row struct {
	rowIcon
	Gauge
	label, value             text.Text
	labelSource, valueSource string
	isWord                   bool      // the value is no number
	fixedSize                int       // of a line of an address, so that all its lines match
	linesAfter               int       // the rows below that hold the rest of its address
	grown                    text.Text // a row that is only a text, with its number at its longest
	follows                  bool      // it is the value's line of a row that is split in two
}

// rowIcon stays with the label where a row is split, as [Gauge] does with the value.
type rowIcon struct {
	icon     icon.Drawing
	iconName string
}

// shortNumber is a first number that may soon have three digits, or a sign.
var shortNumber = regexp.MustCompile(`^(\D*?)-?\d{1,2}\b`)

// Place gives the rows all the area that is left.
func (list List) Place(l *layout.Layout) error {
	if rows := list.prepare(l); !l.Area.Empty() {
		rows.draw()
	}
	return nil
}

// SizeIn is the size that the rows would have in a layout's area, all at once and on one line each, or 0 if it is too low for that.
// They are roomy if each label also leaves room for a long value.
func (list List) SizeIn(l *layout.Layout) (size int, roomy bool) {
	rows := list.prepare(l)
	t := rows.largestTable(rows.rowSizes(), l.Area.Dy()/len(list))
	if len(list)*t.leastPitch() > l.WithSpareRow(l.Area).Dy() {
		return 0, false
	}
	t.valueRoom = max(t.valueRoom, l.Setter.Width(longValue, typeface.Small))
	return t.size, !slices.ContainsFunc(rows.rows, func(r row) bool {
		return (rows.hasSay(r) || isAddress(r.labelSource)) && rows.rowWidth(t, r) > t.width
	})
}

// DrawFirst gives the first row all of a layout's area, and returns the others.
func (list List) DrawFirst(l *layout.Layout) (rest List) {
	list.parse(l)
	list[:1].prepare(l).draw()
	return list[1:]
}

func (list List) parse(l *layout.Layout) {
	if list[0].parsed != nil {
		return
	}
	labels := make([]text.Text, len(list))
	for i, r := range list {
		labels[i] = text.Parse(r.Label)
	}
	text.TellApart(labels)
	for i, r := range list {
		parsed := &row{
			rowIcon: rowIcon{l.Icon(r.Icon), r.Icon}, Gauge: r.Gauge,
			label: labels[i], labelSource: r.Label, value: text.Parse(r.Value), valueSource: r.Value,
			isWord: !strings.ContainsFunc(r.Value, unicode.IsDigit),
		}
		if parsed.isText() {
			parsed.grown = text.Parse(shortNumber.ReplaceAllString(r.Label, "${1}000"))
		}
		list[i].parsed = parsed
	}
}

func (list List) prepare(l *layout.Layout) *rowLayout {
	list.parse(l)
	rows := make([]row, len(list))
	for i, r := range list {
		rows[i] = *r.parsed
	}
	return &rowLayout{l, rows}
}

func (r row) isText() bool { return r.value.Empty() && !r.hasGauge() }

func (g Gauge) hasGauge() bool { return g.Progress != nil || g.DrawChart != nil }
