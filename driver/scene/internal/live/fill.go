package live

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/moment"
)

// Filled is a page at one time.
type Filled struct {
	Card render.Card
	// Charted is the charts' newest values, as their templates gave them.
	Charted  string
	Warnings []error
	// These say when to fill the page again: as its clock or chart moves on, and as a value goes stale. Zero is never.
	Ticks, Stales time.Time
	// Samples is when to do so even if nobody is looking, for a chart of something that changes by itself.
	Samples time.Time
}

// filling is one pass over a page's templates.
type filling struct {
	Filled
	now time.Time
}

// Fill works the page out, and notes its charts' values.
func (p *Page) Fill(now time.Time) Filled {
	f := &filling{now: now}
	f.Card = render.Card{
		Icon: f.name(p.icon), QR: f.known(p.qr), Face: strings.ToLower(f.name(p.face)), Look: strings.ToLower(f.name(p.look)),
		ChartStyle: p.ChartStyle,
	}
	f.Card.Progress, f.Card.Min, f.Card.Max = f.progress(p.value)
	if title := f.use(p.title); !title.waiting {
		f.Card.Title = title.Text
	}
	for _, r := range p.rows {
		if row := f.row(r); row != (render.Row{Min: r.Min, Max: r.Max}) {
			if r.chart != nil && row.Chart == nil { // it keeps its room, so that the layout does not jump
				values, gaps := r.chart.values()
				row.Chart = &render.RowChart{Values: values, Gaps: gaps, Style: r.ChartStyle}
			}
			f.Card.Rows = append(f.Card.Rows, row)
		}
	}
	f.Card.Chart, f.Card.ChartGaps = f.chart(p.chart)
	f.Card.Text = f.text(p)
	return f.Filled
}

// use returns a part's outcome, and notes when that may change.
func (f *filling) use(p *part) *outcome {
	result := p.at(f.now)
	f.Ticks, f.Stales = moment.Earlier(f.Ticks, result.Ticks), moment.Earlier(f.Stales, result.Stales)
	return result
}

// words gives a part that is shown as text, with the placeholder for whatever is unknown.
func (f *filling) words(p *part) string {
	if result := f.use(p); !result.waiting {
		return result.Text
	}
	return p.feed.standIn()
}

// known gives a part, or nothing if any of it is unknown.
func (f *filling) known(p *part) string {
	if result := f.use(p); !result.waiting && !result.Unknown {
		return result.Text
	}
	return ""
}

// name gives an icon, a face or a number, or nothing if that is unknown or is a word such as "unavailable".
func (f *filling) name(p *part) string {
	if name := f.known(p); !lenient.NoValue(name) {
		return name
	}
	return ""
}

// number is NaN if a part gives none. key names the part in a warning.
func (f *filling) number(key string, p *part) (n float64, unit string) {
	text := f.name(p)
	if text == "" || lenient.NoValue(strings.TrimSuffix(text, "%")) {
		return math.NaN(), ""
	}
	amount, err := lenient.Reading(text)
	if err == nil && math.IsInf(amount.Float(), 0) {
		err = fmt.Errorf("%.40q is too large", text)
	}
	if err != nil {
		f.Warnings = append(f.Warnings, fmt.Errorf("%s: %w", key, err))
		return math.NaN(), ""
	}
	return amount.Float(), amount.Unit
}

// progress gives a bar and the ends of its scale. A value beyond them looks cut off, but a template's is clamped if no end is given.
func (f *filling) progress(v value) (bar, low, high *float64) {
	n, unit := f.number("progress", v.bar)
	switch hasEnds := v.Min != nil || v.Max != nil; {
	case math.IsNaN(n):
		return nil, v.Min, v.Max
	case hasEnds && unit == "%": // the template has worked the share out
		least, most := *cmp.Or(v.Min, new(0.0)), *cmp.Or(v.Max, new(100.0))
		n = least + n/100*(most-least)
	case hasEnds:
		if v.bar.barUnit = cmp.Or(v.bar.barUnit, unit); unit != "" && unit != v.bar.barUnit {
			f.Warnings = append(f.Warnings, fmt.Errorf("progress: %v %s cannot share a scale with %s: use progress: true and a unit", n, unit, v.bar.barUnit))
			return nil, v.Min, v.Max
		}
	case unit != "" && unit != "%":
		f.Warnings = append(f.Warnings, fmt.Errorf("progress: %v %s is not a percentage: give a max too", n, unit))
		return nil, nil, nil
	case !v.ShowProgress:
		n = min(max(n, 0), 100)
	// A card cuts its bar off only if it has an end. A chart shares that end, so it is the one that the value is not beyond.
	case n > 100:
		return &n, new(0.0), nil
	case n < 0:
		return &n, nil, new(100.0)
	}
	return &n, v.Min, v.Max
}

// wanted reports whether a part has a template that gives anything. If the card still lacks that part, its value is unknown.
func (f *filling) wanted(p *part) bool { return f.words(p) != "" }

func (f *filling) row(r row) render.Row {
	filled := render.Row{Icon: f.name(r.icon), Label: f.words(r.label), Value: f.words(r.text)}
	filled.Progress, filled.Min, filled.Max = f.progress(r.value)
	if values, gaps := f.chart(r.chart); values != nil {
		filled.Chart = &render.RowChart{Values: values, Gaps: gaps, Style: r.ChartStyle}
	}
	feed := r.text.feed
	lacksBar := filled.Progress == nil && f.wanted(r.bar)
	lacksChart := r.chart != nil && (filled.Chart == nil || feed.isOffline()) && f.wanted(r.chart.part)
	if filled.Value == "" && (lacksBar || lacksChart) {
		filled.Value = feed.standIn()
	}
	return filled
}

// chart notes the value of a chart, which may be nil, and returns its history.
func (f *filling) chart(c *chart) (values []float64, gaps []int) {
	if c == nil {
		return nil, nil
	}
	result := f.use(c.part)
	f.Charted += f.name(c.part) + "\n"
	f.Samples, c.hadUnits = moment.Earlier(f.Samples, result.Ticks), c.hadUnits || result.HadUnit
	n, unit := f.number("chart", c.part)
	if c.unit = cmp.Or(c.unit, unit); unit != "" && unit != c.unit {
		f.Warnings = append(f.Warnings, fmt.Errorf("chart: %v %s cannot share a scale with %s: use chart: true and a unit", n, unit, c.unit))
		n = math.NaN()
	}
	c.record(n, f.now)
	if values, gaps = c.values(); len(gaps) == len(values) {
		c.unit = ""
		return nil, nil
	}
	f.Ticks = moment.Earlier(f.Ticks, c.ends)
	return values, gaps
}

// text comes last, as it is the stand-in on a page whose other parts would not show that a value is missing.
func (f *filling) text(p *Page) string {
	switch text := f.words(p.text); {
	case f.awaitsMessage(p):
		f.Card.Progress, f.Card.QR = nil, ""
		return p.text.feed.standIn()
	case p.text.template == nil && len(p.rows) == 0 && !f.hasFaceOrChart() && f.lacksAPart(p):
		return p.text.feed.placeholder
	default:
		return text
	}
}

// awaitsMessage reports whether the page has no message to show, and has to say so in its text.
func (f *filling) awaitsMessage(p *Page) bool {
	switch feed := p.text.feed; {
	case feed.Source == "" || !feed.current(f.now).Sent().IsZero():
		return false
	case p.text.template != nil:
		return feed.isOffline() || !p.text.template.Defaults
	case len(p.rows) > 0: // each row says so for itself
		return false
	default:
		return feed.isOffline() || !f.hasFaceOrChart()
	}
}

func (f *filling) hasFaceOrChart() bool { return f.Card.Face+f.Card.Look != "" || f.Card.Chart != nil }

// lacksAPart is for a page that shows no face and no chart.
func (f *filling) lacksAPart(p *Page) bool {
	return f.Card.Progress == nil && f.wanted(p.bar) || f.Card.QR == "" && f.wanted(p.qr) || f.Card.Icon == "" && f.wanted(p.icon) ||
		f.wanted(p.face) || p.chart != nil && f.wanted(p.chart.part)
}
