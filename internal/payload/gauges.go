package payload

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/oledbot/oledbot/internal/lenient"
)

// quantity is a number, and the unit that it came with, if any.
type quantity struct {
	number float64
	unit   string
}

func readQuantity(text string) (quantity, error) {
	if number, err := lenient.Number(text); err == nil {
		return quantity{number: number}, nil
	}
	if lenient.NoValue(strings.TrimSuffix(lenient.Word(text), "%")) {
		return quantity{}, errNoValue
	}
	amount, err := lenient.Reading(text)
	if err != nil {
		return quantity{}, err
	}
	number, err := lenient.Number(amount.Digits)
	return quantity{number, amount.Unit}, err
}

// sharedUnit is the first unit among numbers that go on one scale. A number in another cannot go with them.
type sharedUnit string

func (s *sharedUnit) admit(q quantity) error {
	if *s = cmp.Or(*s, sharedUnit(q.unit)); q.unit != "" && q.unit != string(*s) {
		return fmt.Errorf("%v %s cannot share a scale with %s: use one unit", q.number, q.unit, *s)
	}
	return nil
}

// between gives the value of a bar. With no ends it is a percentage, kept between 0 and 100.
// With either, "42%" is a share of the way between them, and nothing is clamped.
func (q quantity) between(low, high *float64) (float64, error) {
	switch hasEnds := low != nil || high != nil; {
	case !hasEnds && q.unit != "" && q.unit != "%":
		return 0, fmt.Errorf("%v %s is not a percentage: give a max too", q.number, q.unit)
	case !hasEnds:
		return min(max(q.number, 0), 100), nil
	case q.unit == "%":
		share := q.number / 100
		return *cmp.Or(low, new(0.0))*(1-share) + *cmp.Or(high, new(100.0))*share, nil
	}
	return q.number, nil
}

// gauges gathers the keys of a card or a row that can only be understood together, as they come in any order.
type gauges struct {
	progress, low, high *quantity
	lostEnd             bool // a min or a max was given, and is of no use
	values              []float64
	gaps                []int
	chartUnit           sharedUnit
}

// addTo adds the keys to those of a card or a row.
func (g *gauges) addTo(keys fields, left *omissions) fields {
	end := func(target **quantity) func(lenient.Value) error {
		return func(v lenient.Value) error {
			err := into(target, optional(readQuantity))(v)
			g.lostEnd = g.lostEnd || err != nil
			return err
		}
	}
	keys["progress"], keys["min"], keys["max"] = into(&g.progress, optional(readQuantity)), end(&g.low), end(&g.high)
	keys["chart"] = func(v lenient.Value) (err error) {
		g.values, g.gaps, err = chart(v, &g.chartUnit, left)
		return err
	}
	return keys
}

// resolve gives the bar's value and the ends of the scale, once every key is read.
func (g *gauges) resolve(left *omissions) (progress, low, high *float64) {
	unit := g.chartUnit
	end := func(key string, q *quantity) *float64 {
		if q == nil {
			return nil
		}
		if err := unit.admit(*q); err != nil {
			left.add(key, err)
			g.lostEnd = true
			return nil
		}
		return &q.number
	}
	low, high = end("min", g.low), end("max", g.high)
	if g.progress == nil {
		return nil, low, high
	}
	value, err := g.bar(unit, low, high)
	if left.add("progress", err); err != nil {
		return nil, low, high
	}
	return &value, low, high
}

func (g *gauges) bar(unit sharedUnit, low, high *float64) (float64, error) {
	q := *g.progress
	if q.unit == "%" && (g.low != nil && g.low.unit == "%" || g.high != nil && g.high.unit == "%") {
		q.unit = "" // as a humidity between 30% and 70%, which is no share of that
	}
	if q.unit == "%" {
		return q.between(low, high)
	}
	if g.lostEnd {
		return 0, errNoValue // on the usual scale it would say something else
	}
	if err := unit.admit(q); err != nil {
		return 0, err
	}
	return q.between(low, high)
}
