package render_test

import (
	"image"
	"math"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/rig"
)

func TestCardsThatMeanDifferentThingsLookDifferent(t *testing.T) {
	chart := func(style render.ChartStyle, values ...float64) render.Card {
		return render.Card{Chart: values, ChartStyle: style, Min: new(0.0), Max: new(8.0)}
	}
	bar := func(value float64) render.Card { return render.Card{Text: "Load", Progress: &value, Max: new(8.0)} }
	row := func(value float64) render.Card {
		return render.Card{Rows: []render.Row{{Label: "Load", Progress: &value, Max: new(8.0)}}}
	}
	rows := func(values ...float64) render.Card {
		row := render.Row{Label: "Power", Value: "412 W", Chart: &render.RowChart{Values: values}}
		return render.Card{Rows: []render.Row{row, row}}
	}
	gap := chart(render.ChartBars, 4, 0, 4)
	gap.ChartGaps = []int{1}
	for name, pair := range map[string][2]render.Card{
		"a wobble and a swing":    {{Text: "Hi", Chart: []float64{21, 21.1, 21}}, {Text: "Hi", Chart: []float64{0, 900, 0}}},
		"the same in rows":        {rows(21, 21.1, 21), rows(0, 900, 0)},
		"two flat lines":          {{Chart: []float64{3, 3}}, {Chart: []float64{4, 4}}},
		"a line above its max":    {chart("", 1, 8, 1), chart("", 1, 8.01, 1)},
		"a line below its min":    {chart("", 1, 0, 1), chart("", 1, -0.01, 1)},
		"bars above their max":    {chart(render.ChartBars, 1, 8), chart(render.ChartBars, 1, 8.01)},
		"bars below their min":    {chart(render.ChartBars, 1, 0), chart(render.ChartBars, 1, -0.01)},
		"a little and nothing":    {chart(render.ChartBars, 4, 0.01), chart(render.ChartBars, 4, 0)},
		"nothing and a gap":       {chart(render.ChartBars, 4, 0, 4), gap},
		"all beyond the one end":  {{Chart: []float64{5, 5}, Max: new(5.0)}, {Chart: []float64{6, 7}, Max: new(5.0)}},
		"a bar above its max":     {bar(8), bar(8.01)},
		"a bar below its min":     {bar(0), bar(-0.01)},
		"a row's bar above a max": {row(8), row(8.01)},
	} {
		for _, s := range screens[:5] {
			if rig.Equal(clipOf(t, s, pair[0]).Still(), clipOf(t, s, pair[1]).Still()) {
				t.Errorf("%v: %s: no difference", s, name)
			}
		}
	}
}

func TestAChartIsFilledTowardsZero(t *testing.T) {
	for _, style := range []render.ChartStyle{render.ChartLine, render.ChartBars} {
		for _, s := range screens[:5] {
			halves := func(value, low, high float64) (upper, lower int) {
				glass := clipOf(t, s, render.Card{Chart: []float64{value, value}, ChartStyle: style, Min: &low, Max: &high}).Still()
				from := func(top int) int {
					return light(rig.Paint(image.Pt(s.Width/2, s.Height/2-2), func(x, y int) byte { return glass.GrayAt(x, top+y).Y }))
				}
				return from(0), from(s.Height/2 + 1)
			}
			if upper, lower := halves(-8, -9, 9); upper != 0 || lower == 0 {
				t.Errorf("%v, %s: a negative value lights %d above zero and %d below", s, style, upper, lower)
			}
			if upper, lower := halves(-3, -9, 0); upper == 0 || lower != 0 {
				t.Errorf("%v, %s: a negative value lights %d towards zero and %d away from it", s, style, upper, lower)
			}
		}
	}
}

func TestABarWithEndsShowsItsValueAndNoPercentage(t *testing.T) {
	for want, value := range map[string]float64{"412": 412, "2500": 2500, "0.3333": 1.0 / 3, "1999.999": 1999.999} {
		card := render.Card{Progress: &value, Max: new(2000.0)}
		alone := clipOf(t, usual, card).Still()
		card.Text = want
		rig.Same(t, alone, clipOf(t, usual, card).Still())
	}
}

func TestABadScaleIsNamedAndTakesItsBarWithIt(t *testing.T) {
	for want, card := range map[string]render.Card{
		"min 5 is not below max 5": {Progress: new(5.0), Min: new(5.0), Max: new(5.0)},
		"only finite":              {Progress: new(412.0), Max: new(math.NaN())},
		"give both min and max":    {Progress: new(250.0), Min: new(200.0)},
		"not a finite":             {Progress: new(math.Inf(1)), Max: new(8.0)},
		"line or bars":             {Chart: []float64{1}, ChartStyle: "pie"},
		"row 1: min 2":             {Rows: []render.Row{{Min: new(2.0), Max: new(1.0)}}},
		"row 1: a gap":             {Rows: []render.Row{{Chart: &render.RowChart{Values: []float64{math.NaN()}, Gaps: []int{3}}}}},
	} {
		if _, err := usual.Card(card); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		rest, warnings := usual.Salvage(card)
		if _, err := usual.Card(rest); err != nil || len(warnings) == 0 || rest.Progress != nil {
			t.Errorf("%s: salvaged as %+v, with %v, and then %v", want, rest, warnings, err)
		}
	}
}

func TestAFloatsNoiseDoesNotShowInAChart(t *testing.T) {
	tenth := 0.1
	noisy := tenth + 0.2
	for name, pair := range map[string][2]render.Card{
		"a flat line of float32": {{Chart: []float64{21.4, 21.4}}, {Chart: []float64{21.399999618530273, 21.399999618530273}}},
		"a sum among constants":  {{Chart: []float64{0.3, 0.3, 0.3}}, {Chart: []float64{0.3, noisy, 0.3}}},
		"a value at its max":     {{Chart: []float64{0, 0.3}, Max: new(0.3)}, {Chart: []float64{0, noisy}, Max: &noisy}},
	} {
		for _, s := range screens[:5] {
			if got := clipOf(t, s, pair[1]).Still(); !rig.Equal(clipOf(t, s, pair[0]).Still(), got) {
				t.Errorf("%v: %s:%s", s, name, sketch(got))
			}
		}
	}
}

func TestAStripShowsTheEndsOfAScale(t *testing.T) {
	history := []float64{18, 24, 21}
	row := render.Row{Icon: "thermometer", Value: "21.5°C", Chart: &render.RowChart{Values: history}}
	for _, s := range []render.Screen{strip, {Width: 128, Height: 32}} {
		for words, card := range map[string]render.Card{
			"24":    {Title: "Hall", Icon: "thermometer", Text: "21.5°C", Chart: history},
			"18…24": {Rows: []render.Row{row, row}},
		} {
			if picture := clipOf(t, s, card).Still(); sizeOf(t, picture, words) == 0 {
				t.Errorf("%v has no %s:%s", s, words, sketch(picture))
			}
		}
	}
}

func TestAChartGivesWayToANumberAndItsUnit(t *testing.T) {
	clip := clipOf(t, strip, render.Card{Title: "Meter", Text: "123456.7 kWh", Chart: []float64{1, 2}})
	if clip.Length() != 0 || sizeOf(t, clip.Still(), "123456.7 kWh") == 0 {
		t.Errorf("the reading is not whole and still:%s", sketch(clip.Still()))
	}
}

func TestAFlatLineIsFilledTowardsZeroToo(t *testing.T) {
	for name, c := range map[string]struct {
		card         render.Card
		upper, lower bool
	}{
		"positive":            {render.Card{Chart: []float64{5, 5}}, false, true},
		"negative":            {render.Card{Chart: []float64{-5, -5}}, true, false},
		"positive at its max": {render.Card{Chart: []float64{100, 100}, Max: new(100.0)}, true, true},
		"negative at its min": {render.Card{Chart: []float64{-5, -5}, Min: new(-5.0)}, true, true},
	} {
		for _, s := range screens[:5] {
			glass := clipOf(t, s, c.card).Still()
			filled := func(top int) bool {
				return light(rig.Paint(image.Pt(s.Width/2, 2), func(x, y int) byte { return glass.GrayAt(x, top+y).Y })) > 0
			}
			if filled(2) != c.upper || filled(s.Height-5) != c.lower {
				t.Errorf("%v: %s:%s", s, name, sketch(glass))
			}
		}
	}
}
