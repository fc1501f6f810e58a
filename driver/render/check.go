package render

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/oledbot/oledbot/driver/render/internal/eyes"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
	"github.com/oledbot/oledbot/driver/render/internal/widget"
)

const maxChart, maxRows = 4096, 64

// checker takes the bad parts out of its copy of a card. [Screen.Card] refuses
// the card for the first fault, and [Screen.Salvage] goes on with what is left.
type checker struct {
	screen     Screen
	card       Card
	firstFault error
	warnings   []error
}

// checkFields finds the faults that show without drawing anything.
func (s Screen) checkFields(card Card) checker {
	v := checker{screen: s, card: card}
	v.settings()
	v.rows()
	v.length()
	c := &v.card
	v.chart("the chart", &c.Chart, &c.ChartGaps, &c.ChartStyle)
	v.icon(&c.Icon, "the icon")
	v.scale("the progress bar", &c.Progress, &c.Min, &c.Max)
	return v
}

// refuses warns that a part is left out, if there is a fault.
func (v *checker) refuses(part string, fault error) bool {
	if fault != nil {
		v.firstFault = cmp.Or(v.firstFault, fault)
		v.warnings = append(v.warnings, fmt.Errorf("left out %s: %w", part, fault))
	}
	return fault != nil
}

func (v *checker) settings() {
	c := &v.card
	if c.Size < 0 || c.Size > typeface.MaxSize {
		v.refuses("the size", fmt.Errorf("size %d is out of range: use %d to %d pixels", c.Size, typeface.Small, typeface.MaxSize))
		c.Size = 0
	}
	if !slices.Contains([]Align{"", AlignLeft, AlignCenter, AlignRight}, c.Align) {
		v.refuses("the alignment", fmt.Errorf("unknown align %.40q: use left, center or right", c.Align))
		c.Align = ""
	}
	if c.Duration < 0 {
		v.refuses("the duration", errors.New("a duration cannot be negative"))
		c.Duration = 0
	}
	if c.Lifetime < 0 {
		v.refuses("the lifetime", errors.New("a lifetime cannot be negative"))
		c.Lifetime = 0
	}
	if v.refuses("the look", eyes.CheckLook(c.Look)) {
		c.Look = ""
	}
	if v.refuses("the face", eyes.CheckMood(c.Face)) {
		c.Face, c.Look = "", "" // a look by itself would show another mood
	}
}

func (v *checker) rows() {
	rows := v.card.Rows
	if len(rows) > maxRows {
		v.refuses("the last rows", fmt.Errorf("%d rows are above the limit of %d", len(rows), maxRows))
		rows = rows[:maxRows]
	}
	v.card.Rows = slices.Clone(rows)
	for i := range v.card.Rows {
		row, goodSoFar := &v.card.Rows[i], v.firstFault == nil
		v.icon(&row.Icon, fmt.Sprintf("the icon of row %d", i+1))
		v.scale(fmt.Sprintf("the bar of row %d", i+1), &row.Progress, &row.Min, &row.Max)
		if row.Chart != nil {
			chart := *row.Chart
			v.chart(fmt.Sprintf("the chart of row %d", i+1), &chart.Values, &chart.Gaps, &chart.Style)
			row.Chart = &chart
		}
		if goodSoFar && v.firstFault != nil { // say which row it is in, counting from 1
			v.firstFault = fmt.Errorf("row %d: %w", i+1, v.firstFault)
		}
	}
}

func (c Card) textLength() int {
	length := len(c.Text) + len(c.Title) + len(c.QR)
	for _, row := range c.Rows {
		length += len(row.Label) + len(row.Value)
	}
	return length
}

// length drops the longest text until the rest is within the limit.
func (v *checker) length() {
	for c := &v.card; c.textLength() > MaxText; {
		fault := checkLength(c.textLength())
		longest, part := &c.Text, "the text"
		consider := func(other *string, name string) {
			if len(*other) > len(*longest) {
				longest, part = other, name
			}
		}
		consider(&c.Title, "the title")
		consider(&c.QR, "the QR code")
		for i := range c.Rows {
			consider(&c.Rows[i].Label, fmt.Sprintf("the label of row %d", i+1))
			consider(&c.Rows[i].Value, fmt.Sprintf("the value of row %d", i+1))
		}
		v.refuses(part, fault)
		*longest = ""
	}
}

// chart checks that of a card or a row. The name is "the chart" or "the chart of row 2".
func (v *checker) chart(name string, values *[]float64, gaps *[]int, style *ChartStyle) {
	if !slices.Contains([]ChartStyle{"", ChartLine, ChartBars}, *style) {
		v.refuses("the style of "+name, fmt.Errorf("unknown chart style %.40q: use line or bars", *style))
		*style = ""
	}
	if len(*values) > maxChart {
		v.refuses(name, fmt.Errorf("a chart of %d numbers is above the limit of %d", len(*values), maxChart))
		*values, *gaps = nil, nil
	}
	outside := func(gap int) bool { return gap < 0 || gap >= len(*values) }
	if i := slices.IndexFunc(*gaps, outside); i >= 0 {
		v.refuses("a gap in "+name, fmt.Errorf("a gap at index %d is outside a chart of %d numbers", (*gaps)[i], len(*values)))
		*gaps = slices.DeleteFunc(slices.Clone(*gaps), outside)
	}
	if slices.ContainsFunc(*values, notFinite) {
		v.refuses("part of "+name, errors.New("a chart takes only finite numbers"))
		*values, *gaps = slices.Clone(*values), slices.Clone(*gaps)
		for i, value := range *values {
			if notFinite(value) {
				(*values)[i], *gaps = 0, append(*gaps, i)
			}
		}
	}
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

func (v *checker) icon(name *string, part string) {
	if _, err := v.screen.findIcon(*name); v.refuses(part, err) {
		*name = ""
	}
}

// scale checks min and max, and the bar that lies between them. A bar goes
// with a bad end, because on any other scale it would say something else.
func (v *checker) scale(bar string, progress, low, high **float64) {
	if fault := checkEnds(*low, *high); fault != nil {
		part := "min and max"
		if *progress != nil {
			part = "min, max and " + bar
		}
		v.refuses(part, fault)
		*progress, *low, *high = nil, nil, nil
	}
	switch limits := (widget.Limits{Min: *low, Max: *high}); {
	case *progress == nil:
	case !limits.Given():
		v.percent(progress, bar)
	case v.refuses(bar, checkBar(**progress, limits)):
		*progress = nil
	}
}

func checkEnds(low, high *float64) error {
	switch {
	case low != nil && notFinite(*low), high != nil && notFinite(*high):
		return errors.New("min and max take only finite numbers")
	case low != nil && high != nil && *low >= *high:
		return fmt.Errorf("min %v is not below max %v", *low, *high)
	}
	return nil
}

func checkBar(progress float64, limits widget.Limits) error {
	if notFinite(progress) {
		return fmt.Errorf("progress %v is not a finite number", progress)
	}
	if low, high := limits.OfBar(); low >= high {
		return fmt.Errorf("a bar cannot run from %v to %v: give both min and max", low, high)
	}
	return nil
}

func (v *checker) percent(percent **float64, part string) {
	if **percent >= 0 && **percent <= 100 {
		return
	}
	fault := fmt.Errorf("progress %v is out of range: use 0 to 100", **percent)
	if notFinite(**percent) {
		v.refuses(part, fault)
		*percent = nil
		return
	}
	v.firstFault = cmp.Or(v.firstFault, fault)
	*percent = new(min(max(**percent, 0), 100))
}
