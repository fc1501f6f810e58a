package rows

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/oledbot/oledbot/driver/render/internal/icon"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Room is kept for values like these, whatever the rows hold now. At the
// smallest size there is none to spare for more than a percentage.
var usualValue, shortValue = text.Parse("00.0°C"), text.Parse("100%")

// longValue must fit beside each label, or else a title does not move aside or shrink to enlarge the rows.
var longValue = text.Parse("0000 kWh")

// tallAndDeep reaches as far above and below the baseline as plain text does.
var tallAndDeep = text.Parse("0lg")

// table is the measures that all rows share. They come from the icons, labels and charts
// alone, so that a value or a bar can change, come and go with nothing else moving.
type table struct {
	size, labelSize int
	charts          bool // some row has one
	width, pitch    int  // of a row's slot
	above, below    int  // how far a line's ink reaches from its baseline
	gap             int  // between the parts of a row
	iconSide        int
	indentAll       bool // labels line up after the icons, even in rows that have none
	labelsEnd       int  // where the widest icon and label end
	widestLabel     text.Text
	valueRoom       int
}

func (t table) lineHeight() int { return t.above + t.below }

// indent is where a row's label starts.
func (t table) indent(r row) int {
	if r.icon != nil || t.indentAll && !r.isText() {
		return t.iconSide + (t.gap+1)/2
	}
	return 0
}

// gapAfter is the room between a label of a size and its value. After a digit
// it is much more than a space, or Inverter 1 at 250 W would read as 1250 W.
func (t table) gapAfter(r row, size int) int {
	if last, _ := utf8.DecodeLastRuneInString(strings.TrimSpace(r.labelSource)); unicode.IsDigit(last) && !r.label.Empty() {
		return max(t.gap, 3*size/4)
	}
	return t.gap
}

// leastPitch leaves larger text a dark line between rows. The small face has its own.
func (t table) leastPitch() int {
	if t.size == typeface.Small {
		return typeface.Small
	}
	return t.lineHeight() + 1
}

// rowWidth is what a row needs with a usual value.
func (l *rowLayout) rowWidth(t table, r row) int {
	if r.isText() {
		return t.indent(r) + l.Setter.Width(r.grown, t.size)
	}
	return t.indent(r) + l.Setter.Width(r.label, t.size) + t.gapAfter(r, t.size) + t.valueRoom
}

func (l *rowLayout) measureRows(size, pitch int) table {
	line := l.Setter.OneLine(tallAndDeep, size)
	t := table{size: size, labelSize: size, width: l.Area.Dx(), pitch: pitch, above: line.Above, below: line.Below, gap: max(size/4, 3)}
	if slices.ContainsFunc(l.rows, func(r row) bool { return r.icon != nil }) {
		t.iconSide = max(min(pitch-size/8, size*9/8), icon.TinySide)
	}
	value := usualValue
	if size == typeface.Small {
		value = shortValue
	}
	t.valueRoom = l.Setter.Width(value, size)
	t.indentAll = slices.ContainsFunc(l.rows, func(r row) bool { return r.icon != nil && !r.label.Empty() && !r.isText() })
	for _, r := range l.rows {
		if r.isText() {
			continue
		}
		t.charts = t.charts || r.DrawChart != nil
		label := l.Setter.OneLine(r.label, size)
		t.above, t.below = max(t.above, label.Above), max(t.below, label.Below)
		if end := t.indent(r) + label.Width(); end > t.labelsEnd {
			t.labelsEnd, t.widestLabel = end, r.label
		}
	}
	return t
}

// rowSizes lists the sizes that the rows may have, smallest first.
func (l *rowLayout) rowSizes() []int {
	sizes := l.Setter.Family.Sizes()
	if l.Style.Size > 0 {
		return []int{l.Setter.Tallest(tallAndDeep, l.Area.Dy(), l.Setter.Family.Nearest(l.Style.Size))}
	}
	needsMoreGlyphs := func(r row) bool {
		return !l.Setter.Covers(r.label, sizes[0], l.Area.Dy()) || !l.Setter.Covers(r.value, sizes[0], l.Area.Dy())
	}
	if slices.ContainsFunc(l.rows, needsMoreGlyphs) {
		return sizes[1:]
	}
	return sizes
}

// hasSay reports whether a row's width counts for the layout. Among values, a row that is only a text may change as they do, and so must move nothing.
func (l *rowLayout) hasSay(r row) bool {
	return !r.isText() || !slices.ContainsFunc(l.rows, func(r row) bool { return !r.isText() })
}

func (l *rowLayout) largestTable(sizes []int, pitch int) table {
	best := l.measureRows(sizes[0], pitch)
	// A label that is too long at any size has no say, but must not scroll by in huge letters.
	var deciding []row
	anyScrolls := false
	for _, r := range l.rows {
		switch {
		case !l.hasSay(r):
		case l.rowWidth(best, r) > best.width:
			anyScrolls = true
		default:
			deciding = append(deciding, r)
		}
	}
	for _, size := range sizes[1:] {
		if anyScrolls && (size > typeface.Medium || best.width < layout.LeastForMedium) {
			break
		}
		t := l.measureRows(size, pitch)
		// Text that is large already is better off with air between its lines, which a bar can use.
		if t.leastPitch() > pitch || size > typeface.Large && t.barRoom() == 0 || t.crampsCharts() ||
			slices.ContainsFunc(deciding, func(r row) bool { return l.rowWidth(t, r) > t.width }) {
			break
		}
		best = t
	}
	return best
}
