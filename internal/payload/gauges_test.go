package payload_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/payload"
)

func TestBarsAndChartsAreReadWithTheirScale(t *testing.T) {
	for _, c := range []struct {
		keys    string
		want    render.Card
		warning string
	}{
		{`"progress": 2500, "max": 2000`, render.Card{Progress: new(2500.0), Max: new(2000.0)}, ""},
		{`"MAX": "2000 W", "progress": "412,5 W"`, render.Card{Progress: new(412.5), Max: new(2000.0)}, ""},
		{`"progress": "25%", "min": 100, "max": 500`, render.Card{Progress: new(200.0), Min: new(100.0), Max: new(500.0)}, ""},
		{`"progress": "42%", "max": "70%"`, render.Card{Progress: new(42.0), Max: new(70.0)}, ""},
		{`"progress": "42,5 %", "max": ""`, render.Card{Progress: new(42.5)}, ""},
		{`"progress": 412, "max": "unavailable"`, render.Card{}, ""},
		{`"progress": 412, "max": "lots"`, render.Card{}, "not a number"},
		{`"progress": "412 W"`, render.Card{}, "give a max"},
		{`"progress": "1.5 kW", "max": "2000 W"`, render.Card{Max: new(2000.0)}, "one unit"},
		{`"progress": "1,234", "max": 2000`, render.Card{Max: new(2000.0)}, "two ways"},
		{`"chart": ["21,5 °C", 22], "chart_style": "Bar"`, render.Card{Chart: []float64{21.5, 22}, ChartStyle: render.ChartBars}, ""},
		{`"chart": ["900 W", "1.5 kW"]`, render.Card{Chart: []float64{900, 0}, ChartGaps: []int{1}}, "one unit"},
		{`"chart": [1], "chart_style": "pie"`, render.Card{Chart: []float64{1}}, "line or bars"},
		{`"rows": [{"chart": [1, null], "chart_style": "bars", "progress": 300, "max": 8}]`, render.Card{Rows: []render.Row{{
			Chart: &render.RowChart{Values: []float64{1, 0}, Gaps: []int{1}, Style: render.ChartBars}, Progress: new(300.0), Max: new(8.0),
		}}}, ""},
	} {
		c.want.Text = "Hi"
		got, warnings, err := payload.CardFor(render.Screen{Width: 128, Height: 64}, []byte(`{"text": "Hi", `+c.keys+`}`))
		warned := (len(warnings) > 0) == (c.warning != "") && strings.Contains(fmt.Sprint(errors.Join(warnings...)), c.warning)
		if err != nil || !warned || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v, %v, %v", c.keys, got, warnings, err)
		}
	}
}
