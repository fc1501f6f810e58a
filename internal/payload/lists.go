package payload

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/lenient"
)

// These only bound the work. The renderer has the limits that users meet.
const (
	mostPoints = 1 << 16
	mostRows   = 1 << 10
)

// unknownValue stands in a row for a value that is null.
const unknownValue = "--"

// chart leaves a gap for each item that is not a number.
func chart(v lenient.Value, unit *sharedUnit, left *omissions) (values []float64, gaps []int, err error) {
	source := strings.TrimSpace(v.Text)
	if v.Kind == lenient.Object {
		return nil, nil, errors.New("give a list of numbers")
	}
	if !strings.HasPrefix(source, "[") && !strings.HasPrefix(source, "(") {
		source = "[" + source + "]"
	}
	var bad error
	err = lenient.Items(source, func(item lenient.Value) error {
		if len(values) == mostPoints {
			return fmt.Errorf("more than %d numbers are above the limit", mostPoints)
		}
		q, err := readQuantity(item.Text)
		if err == nil {
			err = unit.admit(q)
		}
		if err != nil {
			q.number, gaps = 0, append(gaps, len(values))
		}
		if err != nil && lenient.Word(item.Text) != "" && !errors.Is(err, errNoValue) {
			bad = cmp.Or(bad, err)
		}
		values = append(values, q.number)
		return nil
	})
	switch {
	case err != nil:
		return nil, nil, err
	case len(gaps) > 0 && len(gaps) == len(values):
		return nil, nil, cmp.Or(bad, errNoValue)
	}
	left.add("chart", bad)
	return values, gaps, nil
}

// rows reads a list of texts and objects, or one object of labels and their values.
func rows(v lenient.Value, left *omissions) (list []render.Row, err error) {
	add := func(row render.Row) error {
		if list = append(list, row); len(list) > mostRows {
			return fmt.Errorf("more than %d rows are above the limit", mostRows)
		}
		return nil
	}
	switch {
	case v.Kind == lenient.List:
		err = lenient.Items(v.Text, func(item lenient.Value) error {
			if row := readRow(item, fmt.Sprint("row ", len(list)+1), left); row != (render.Row{}) {
				return add(row)
			}
			return nil
		})
	case v.Kind == lenient.Object && isRow(v.Text):
		err = add(readRow(v, "row 1", left))
	case v.Kind == lenient.Object:
		err = lenient.Members(v.Text, func(label string, value lenient.Value) error {
			if !value.Scalar() && value.Kind != lenient.Null {
				left.add(fmt.Sprintf("row %.40q", label), errNotScalar)
				return nil
			}
			return add(render.Row{Label: label, Value: cmp.Or(value.Text, unknownValue)})
		})
	case lenient.NoValue(v.Text):
		err = errNoValue
	case v.Text != "":
		err = errors.New(`give a list, such as ["A text", {"label": "Battery", "value": "80%"}]`)
	}
	if err != nil {
		return nil, err
	}
	return list, nil
}

// isRow tells one row that lacks its list from an object of labels.
func isRow(object string) bool {
	return hasKey(object, func(key string) bool { return key == "label" || key == "value" })
}

func readRow(v lenient.Value, name string, left *omissions) (row render.Row) {
	if v.Kind == lenient.List {
		left.add(name, errors.New("give a text or an object"))
		return row
	}
	if v.Kind != lenient.Object {
		return render.Row{Label: v.Text}
	}
	if hasKey(v.Text, func(key string) bool { return key == "value" }) {
		row.Value = unknownValue
	}
	var own omissions
	var g gauges
	var style render.ChartStyle
	own.add("", g.addTo(fields{
		"icon": into(&row.Icon, keyword[string]), "label": verbatim(&row.Label), "value": verbatim(&row.Value),
		"chart_style": into(&style, chartStyle),
	}, &own).read(v.Text, &own))
	row.Progress, row.Min, row.Max = g.resolve(&own)
	if len(g.values) > 0 {
		row.Chart = &render.RowChart{Values: g.values, Gaps: g.gaps, Style: style}
	}
	for _, err := range append(own.warnings, own.noValue) {
		left.add(name, err)
	}
	return row
}
