package scene_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/driver/internal/event"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/rig"
)

type plain = scene.LivePage

func TestAValueWithNoTemplate(t *testing.T) {
	door := &scene.Words{"true": "Shut", "false": "Open", "0": "Off", "null": "Lost"}
	for _, c := range []struct {
		page                    plain
		messages, want, warning string
	}{
		{plain{}, "21.50", "21.50", ""}, {plain{}, "Washing", "Washing", ""}, {plain{}, "nan", "--", ""}, {plain{}, "{{ time }}", "{{ time }}", ""},
		{plain{Field: "params.switch:0.apower", Unit: "W"}, `{"params":{"switch:0":{"apower":9.5}}} THEN {"params":{"wifi":1}}`, "9.5 W", ""},
		{plain{Field: `["a.b"][1]`, Unit: "%"}, `{"a.b":[1,"48"]}`, "48%", ""},
		{plain{Field: "t", Decimals: new(0), Unit: "°"}, `{"t":-0.3}`, "0°", ""}, {plain{Field: "t", Unit: "°"}, `{"t":null}`, "--°", ""},
		{plain{Scale: 0.001, Unit: "kW"}, "1100", "1.1 kW", ""}, {plain{Scale: 100.0 / 255}, "255", "100", ""},
		{plain{Words: door}, "True", "Shut", ""}, {plain{Words: door}, "ajar", "ajar", ""}, {plain{Words: door, Field: "c"}, `{"c":null}`, "Lost", ""},
		{plain{Words: door, Unit: "W"}, "0.0", "Off", ""}, {plain{Words: door, Unit: "W"}, "7", "7 W", ""}, {plain{Words: door, Unit: "W"}, "unknown", "-- W", ""},

		{plain{}, "21.399999618530273", "21.4", ""}, {plain{}, "21.39999962", "21.4", ""}, {plain{}, "0.30000000000000004", "0.3", ""},
		{plain{}, "13.4050001", "13.4050001", ""}, {plain{}, "52.520006599999", "52.520006599999", ""}, {plain{}, "100000.125", "100000.125", ""},
		{plain{}, "9007199254740993", "9007199254740993", ""}, {plain{}, "-122.41941550000000001", "-122.41941550000000001", ""},

		{plain{Unit: "W"}, "1.5 kW", "1500 W", ""}, {plain{Unit: "kW", Scale: 0.001}, "1.5 kW", "1.5 kW", ""}, {plain{Unit: "°C"}, "21,5 C", "21.5°C", ""},
		{plain{Unit: "min", Scale: 0.0167, Decimals: new(1)}, "90 s", "1.5 min", ""}, {plain{Decimals: new(1)}, "-56dBm", "-56.0 dBm", ""},
		{plain{Unit: "min", Scale: 0.5}, "90 s", "-- min", "not in min"}, {plain{Unit: "°C", Scale: 0.1}, "705 °F", "--°C", "not in °C"},
		{plain{Unit: "W"}, "1.5kw", "1500 W", ""}, {plain{Unit: "W", Scale: 0.1}, "15 kw", "-- W", "not in W"}, {plain{Unit: "W", Scale: 230}, "2 A", "460 W", ""},
		{plain{Unit: "hPa", Scale: 0.01}, "101325 Pa", "1013.25 hPa", ""}, {plain{Unit: "hPa"}, "1013 mbar", "1013 hPa", ""}, {plain{Unit: "°C"}, "21.5°", "21.5°C", ""},
		{plain{Unit: "h"}, "1T06:30:00", "30.5 h", ""}, {plain{Unit: "µg/m³"}, "12 ug/m3", "12 µg/m³", ""}, {plain{Unit: "W"}, "5 Wh", "-- W", "not in W"},
		{plain{Unit: "hPa"}, "1013 MBAR", "1013 hPa", ""}, {plain{Unit: "V"}, "3300 MV", "3.3 V", ""}, {plain{Unit: "MHz"}, "868 mhz", "868 MHz", ""},
		{plain{Unit: "W"}, "2 MW", "2000000 W", ""}, {plain{Unit: "W"}, "2 mW", "0.002 W", ""}, {plain{Unit: "W"}, "2 mw", "-- W", "not in W"},
		{plain{Unit: "kB/s"}, "8000 b/s", "-- kB/s", "not in kB/s"}, {plain{Unit: "kB"}, "8 mb", "-- kB", "not in kB"}, {plain{Unit: "psi", Decimals: new(8)}, "1 bar", "14.50377377 psi", ""},
		{plain{Unit: "hPa", Scale: 0.01}, "1013 hPa", "1013 hPa", ""}, {plain{Unit: "min", Scale: 0.0167}, "90 min", "90 min", ""},
		{plain{Unit: "kW", Scale: -0.001}, "1.5 kW", "-1.5 kW", ""}, {plain{Unit: "kW", Scale: -0.001}, "1500 W", "-1.5 kW", ""},
		{plain{Unit: "kW", Scale: 0.001}, "1.5 kVA", "-- kW", "not in kW"}, {plain{Unit: "kW", Scale: 0.001}, "1500 Watt", "1.5 kW", ""},
		{plain{Unit: "W", Scale: 1.02}, "100 W", "102 W", ""}, {plain{Unit: "V", Scale: 100}, "2.3 V", "230 V", ""}, {plain{Unit: "mS/cm", Scale: 0.001}, "1.5 mS/cm", "1.5 mS/cm", ""},
		{plain{Unit: "°C", Scale: 0.1}, "2950 K", "--°C", "not in °C"}, {plain{Unit: "°C", Scale: 0.1}, "705 °f", "--°C", "not in °C"},
		{plain{Unit: "%", Scale: 100}, "0.57", "57%", ""}, {plain{Unit: "%", Scale: 100}, "57 %", "57%", ""}, {plain{Unit: "W", Scale: -1}, "1.5 kW", "-1500 W", ""},
		{plain{Words: door, Unit: "W"}, "1,234", "-- W", "two ways"},
		{plain{Unit: "°C"}, "70 °F", "--°C", "not in °C"}, {plain{Unit: "W"}, "1,234", "-- W", "two ways"}, {plain{Unit: "W"}, "error", "-- W", "not a number"},

		{plain{Field: "ENERGY.Power", Unit: "W"}, `{"ENERGY":{"Power":[23.6,67.2]}}`, "-- W", "ENERGY.Power[0], ENERGY.Power[1]"},
		{plain{}, `{"t":1,"a.b":{"c":2}}`, "--", `["a.b"].c, t`},
		{plain{Field: "air.temp"}, `{"air":{"temperature":3},"rssi":1}`, "--", "The fields are: air.temperature, rssi"},
		{plain{Field: "t.value"}, `{"t":3,"u":1}`, "--", "The fields are: t, u"}, {plain{Field: "t.value"}, `{"t":3} THEN {"t":4}`, "--", ""},
		{plain{Field: "temp"}, `{"t":3} THEN {"t":4}`, "--", ""},

		{plain{Text: "{{ round 1 . }}"}, "21,46", "21.5", ""}, {plain{Text: "{{ round 1 . }}"}, "21.46 °C", "21.5", ""},
		{plain{Text: "{{ round 1 . }}"}, "-56dBm", "-56.0", ""}, {plain{Text: "{{ round 1 . }}"}, "1,234", "--", "two ways"},
		{plain{Text: "{{ round 1 . }} W"}, "1.5 kW", "-- W", "not in W"}, {plain{Text: "{{ mul 1000 . }} W"}, "1.5 kW", "1500 W", ""},
		{plain{Text: "{{ round . }}°C"}, "70 °F", "--°C", "not in °C"}, {plain{Text: "{{ round . }}°C"}, "21 C", "21°C", ""},
		{plain{Text: "{{ round . }} min"}, "90 s", "-- min", "not in min"}, {plain{Text: "{{ duration . }}"}, "5 min", "5 min", ""},
		{plain{Text: "{{ mul 1000 . }} W"}, "5 W", "-- W", "in W already"}, {plain{Text: "{{ div 1000 . }} kW {{ round . }} W"}, "1500 W", "1.5 kW 1500 W", ""},
		{plain{Text: "{{ div 1000 . }} kW"}, "1.5 kW", "-- kW", "in kW already"}, {plain{Text: "{{ div 1000 . }} kW"}, "1500 W", "1.5 kW", ""},
		{plain{Progress: "{{ . }}"}, "1.5 kW", "--", "not a percentage"},
		{plain{Text: "{{ .Uptime | duration }}"}, `{"Uptime":"0T00:04:58"}`, "4 min", ""},
		{plain{Text: `{{ index (split "," .) 3 | round 1 }}`}, "A1,00,C1,026.9,N", "26.9", ""}, {plain{Text: `{{ index (split " " .) 1 }}`}, "a   b", "b", ""},
	} {
		c.page.ID, c.page.Source = "p", "s"
		t.Run(c.messages, func(t *testing.T) {
			onStage(t, func(s *stage) {
				var warnings string
				for message := range strings.SplitSeq(c.messages, " THEN ") {
					warnings = s.feed("s", "s", message)
				}
				if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "[]" {
					t.Errorf("warned %s, want %q", warnings, c.warning)
				}
				s.after(0, text(c.want))
			}, scene.WithLivePage(c.page))
		})
	}
}

func TestKeysThatCannotWorkAreNamed(t *testing.T) {
	for want, page := range map[string]plain{
		"is not a field": {Field: "{{ .t }}"}, "take the place of text": {Field: "t", Text: "x"}, "decimals is -1": {Decimals: new(-1)},
		"min must be below max": {ShowProgress: true, Min: new(200.0)}, "add progress: true": {Max: new(5.0)}, "needs a chart": {ChartStyle: "bars"},
		"needs a topic": {Availability: &scene.Availability{{Field: "a"}}}, "time_field": {TimeField: "a["},
		"write field: t in": {Text: "{{ value_json.t | round(1) }}"}, `write field: ["a b"].c`: {Text: `{{ value_json["a b"].c }}`}, "write field: . in": {Text: "{{ value }}"},
		"add field: .": {Title: "Hall"}, "time_field has no effect": {TimeField: "at"},
	} {
		page.ID, page.Source = "p", "s"
		s := scene.New(rig.Named("n069").Build().OLED, scene.WithLivePage(page))
		if said := fmt.Sprint(errors.Join(append(s.Warnings(), s.Check())...)); !strings.Contains(said, want) {
			t.Errorf("got %s, want %q", said, want)
		}
	}
}

func TestARowShowsAGobotEventWithNoTemplate(t *testing.T) {
	type battery struct{ Volts float32 }
	synctest.Test(t, func(t *testing.T) {
		sensor, r := event.New("battery"), rig.Named("ssd1306-128x64").Start(t)
		row := scene.LiveRow{Icon: "battery", Device: sensor, Event: "battery", Field: "Volts", Unit: "V", ShowProgress: true, Min: new(10.0), Max: new(14.0)}
		s := &stage{scene.New(r.OLED, scene.WithLiveRows(plain{ID: "p"}, row)), t, r}
		s.must(s.Start())
		defer s.Halt()
		sensor.Publish("battery", battery{12.6})
		s.after(0, render.Card{Rows: []render.Row{{Icon: "battery", Value: "12.6 V", Progress: new(12.6), Min: row.Min, Max: row.Max}}})
	})
}

func TestANaNInAnEventCostsOnlyItsOwnPart(t *testing.T) {
	type power struct {
		Volts float64 `json:"volts"`
	}
	type reading struct {
		power
		Heat  float32
		Cells []float64
		More  map[string]any
		Next  *reading
	}
	synctest.Test(t, func(t *testing.T) {
		sensor, r := event.New("data"), rig.Named("rb132").Start(t)
		var rows []scene.LiveRow
		for _, field := range []string{"volts", "Heat", "Cells[1]", "More.amps"} {
			rows = append(rows, scene.LiveRow{Field: field})
		}
		s := &stage{scene.New(r.OLED, scene.WithLiveRows(plain{ID: "p", Device: sensor, Event: "data"}, rows...)), t, r}
		s.must(s.Start())
		defer s.Halt()
		sensor.Publish("data", reading{Heat: 20})
		data := &reading{power{12.6}, float32(math.NaN()), []float64{math.Inf(1), 4.2}, map[string]any{"amps": 3, "bad": math.NaN()}, nil}
		data.Next = data
		sensor.Publish("data", data)
		s.after(0, render.Card{Rows: []render.Row{{Value: "12.6"}, {Value: "--"}, {Value: "4.2"}, {Value: "3"}}})
	})
}

func TestABarWithNoTextStatesAValueBeyondItsEnd(t *testing.T) {
	onStage(t, func(s *stage) {
		s.tell("s", "42")
		s.after(0, render.Card{Progress: new(42.0)})
		s.tell("s", "412")
		s.after(0, render.Card{Progress: new(412.0), Max: new(100.0)})
	}, scene.WithLivePage(plain{ID: "p", Source: "s", ShowProgress: true}))
}

func TestAPlainBarLooksCutOffBeyondItsUsualEnds(t *testing.T) {
	for message, value := range map[string]float64{"412": 412, "-5": -5, "100": 100} {
		bar := render.Row{Value: message + " W", Progress: &value, Min: new(0.0), Max: new(100.0)}
		onStage(t, func(s *stage) {
			s.tell("s", message)
			s.after(0, render.Card{Text: bar.Value, Progress: bar.Progress, Min: bar.Min, Max: bar.Max})
		}, scene.WithLivePage(plain{ID: "p", Source: "s", Unit: "W", ShowProgress: true}))
		onStage(t, func(s *stage) {
			s.tell("s", message)
			s.after(0, render.Card{Rows: []render.Row{bar}})
		}, scene.WithLiveRows(plain{ID: "p", Source: "s"}, scene.LiveRow{Unit: "W", ShowProgress: true}))
	}
}

func TestARowKeepsItsOwnChart(t *testing.T) {
	onStage(t, func(s *stage) {
		s.feed("s", "s", `{"w": 1000}`)
		time.Sleep(64 * second)
		s.feed("s", "s", `{"w": 3000}`)
		chart := &render.RowChart{Values: slices.Concat(slices.Repeat([]float64{1}, 64), slices.Repeat([]float64{3}, 64))}
		s.after(63*second, render.Card{Rows: []render.Row{{Label: "Sun", Value: "3 kW", Chart: chart}}})
	}, scene.WithLiveRows(plain{ID: "p", Source: "s", ChartSpan: 128 * second}, scene.LiveRow{Label: "Sun", Field: "w", Scale: 0.001, Unit: "kW", ShowChart: true}))
}

func TestStalenessCountsFromTheTimeField(t *testing.T) {
	reading := func(age time.Duration) string {
		return fmt.Sprintf(`{"Time": %q, "P": 900}`, time.Now().Add(-age).Format("2006-01-02T15:04:05"))
	}
	onStage(t, func(s *stage) {
		for _, message := range []string{reading(time.Hour), reading(-time.Hour), `{"P": 900}`} {
			stored := storedMessage("s", message, time.Time{})
			s.Receive(stored)
			s.after(0, text("--"))
		}
		s.feed("s", "s", reading(9*time.Minute))
		s.after(59*second, text("900 W"))
		s.after(2*second, text("--"))
		s.feed("s", "s", reading(-time.Hour)) // from a sender in another time zone
		s.after(9*time.Minute, text("900 W"))
		s.after(61*second, text("--"))
	}, scene.WithLivePage(plain{ID: "p", Source: "s", Field: "P", Unit: "W", TimeField: "Time", StaleAfter: 10 * time.Minute}))
}

func TestAChartDoesNotMixUnits(t *testing.T) {
	for _, page := range []plain{{Chart: "{{ . }}"}, {ShowChart: true}} {
		page.ID, page.Source = "p", "s"
		onStage(t, func(s *stage) {
			s.tell("s", "900 W")
			if warning := s.tell("s", "1.5 kW"); !strings.Contains(warning, "cannot share a scale with W") {
				t.Errorf("warned %s", warning)
			}
		}, scene.WithLivePage(page))
	}
}

func TestABarDoesNotMixUnits(t *testing.T) {
	onStage(t, func(s *stage) {
		s.tell("s", "900 W")
		s.after(0, render.Card{Text: "900 W", Progress: new(45.0)})
		if warning := s.tell("s", "1.5 kW"); !strings.Contains(warning, "cannot share a scale with W") {
			t.Errorf("warned %s", warning)
		}
		s.after(0, text("1.5 kW"))
	}, scene.WithLivePage(plain{ID: "p", Source: "s", Field: ".", ShowProgress: true, Max: new(2000.0)}))
}
