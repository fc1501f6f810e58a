package live

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/formula"
)

// Spec describes a page. Its strings are templates, but for Placeholder.
type Spec struct {
	Follow
	Value
	Title, Icon, QR, Face, Look string
	ChartSpan                   time.Duration
	Rows                        []RowSpec
	Placeholder                 string
}

// RowSpec describes a row. What it does not say of its messages, it takes from its page.
type RowSpec struct {
	Follow
	Value
	Icon, Label string
}

// Value is what a page and a row have alike: a text, a bar and a chart, each from a template or from plain keys.
type Value struct {
	Text, Progress, Chart string // templates

	formula.Plain
	ShowProgress, ShowChart bool

	Min, Max   *float64
	ChartStyle render.ChartStyle
}

func (v Value) hasBar() bool   { return v.Progress != "" || v.ShowProgress }
func (v Value) hasChart() bool { return v.Chart != "" || v.ShowChart }
func (v Value) isEmpty() bool  { return v.Text == "" && !v.Given() && !v.hasBar() && !v.hasChart() }

// check finds keys that contradict each other, or would have no effect. textKey is what the text is called.
func (v Value) check(textKey string) error {
	least, most := math.Inf(-1), math.Inf(1)
	if v.hasBar() {
		least, most = 0, 100
	}
	if v.Min != nil {
		least = *v.Min
	}
	if v.Max != nil {
		most = *v.Max
	}
	switch {
	case v.Text != "" && v.Given():
		return fmt.Errorf("field, unit, decimals, scale and words take the place of %s: give those or that", textKey)
	case v.Progress != "" && v.ShowProgress || v.Chart != "" && v.ShowChart:
		return errors.New("a bar or a chart is of the plain value or of a template, not of both")
	case (v.Min != nil || v.Max != nil) && !v.hasBar() && !v.hasChart():
		return errors.New("min and max are the ends of a bar or a chart: add progress: true or chart: true")
	case !(least < most):
		return fmt.Errorf("min must be below max, and they are %v and %v", least, most)
	case v.ChartStyle != "" && !v.hasChart():
		return errors.New("chart_style needs a chart: add chart: true")
	case v.ChartStyle != "" && v.ChartStyle != render.ChartLine && v.ChartStyle != render.ChartBars:
		return fmt.Errorf("chart_style is %q: write line or bars", v.ChartStyle)
	}
	return nil
}
