package render_test

import (
	"bytes"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/rig"
)

// frames lists a clip's pictures up to a time, as a player would draw them.
func frames(clip *render.Clip, until time.Duration) (pictures []*image.Gray) {
	for at := time.Duration(0); ; {
		picture, hold := clip.Frame(at)
		pictures = append(pictures, picture)
		if at += hold; hold == 0 || at >= until {
			return pictures
		}
	}
}

// difference is the smallest rectangle outside which two pictures are equal.
func difference(a, b *image.Gray) (area image.Rectangle) {
	for y := range a.Rect.Dy() {
		first, second := a.Pix[y*a.Stride:][:a.Rect.Dx()], b.Pix[y*b.Stride:][:a.Rect.Dx()]
		if bytes.Equal(first, second) {
			continue
		}
		from, to := 0, len(first)
		for first[from] == second[from] {
			from++
		}
		for first[to-1] == second[to-1] {
			to--
		}
		area = area.Union(image.Rect(from, y, to, y+1))
	}
	return area
}

func TestTwoRowsFitEveryPanelWithLabelsLeftAndValuesRight(t *testing.T) {
	rows := []render.Row{{Label: "Battery", Value: "87%"}, {Label: "Mode", Value: "Auto"}}
	for _, s := range screens[:5] {
		clip := clipOf(t, s, render.Card{Rows: rows})
		if clip.Length() != 0 {
			t.Errorf("%v: two rows move", s)
		}
		for _, half := range []image.Rectangle{image.Rect(0, 0, s.Width, s.Height/2), image.Rect(0, s.Height/2, s.Width, s.Height)} {
			row, _ := clip.Still().SubImage(half).(*image.Gray)
			if ink := rig.Ink(row); ink.Min.X > 2 || ink.Max.X < s.Width-3 {
				t.Errorf("%v: a row has its ink in %v", s, ink)
			}
		}
	}
}

func TestRowsTakeTheRoomThatThereIs(t *testing.T) {
	one := render.Card{Rows: []render.Row{{Label: "A", Value: "1"}}}
	if height := rig.Ink(clipOf(t, grey, one).Still()).Dy(); height < 18 {
		t.Errorf("one short row is only %d pixels tall", height)
	}
	one.Size = 8
	if height := rig.Ink(clipOf(t, grey, one).Still()).Dy(); height > 8 {
		t.Errorf("a row of size 8 is %d pixels tall", height)
	}
}

func TestAChangingValueMovesNothingElse(t *testing.T) {
	for _, s := range screens[:5] {
		for _, others := range [][]render.Row{
			{{Label: "Mode", Value: "Auto"}},
			{{Icon: "wifi", Value: "70%", Progress: new(70.0)}, {Label: "rover.lan"}},
			{{Label: "A label that is too long for any panel", Value: "1"}},
		} {
			withValue := func(value string, progress *float64) *render.Clip {
				return clipOf(t, s, render.Card{Rows: append([]render.Row{{Label: "CPU", Value: value, Progress: progress}}, others...)})
			}
			first := withValue("9%", new(9.0))
			for _, value := range []string{"100%", "5", "-5", "--"} {
				next := withValue(value, new(9.0))
				if moved := difference(first.Still(), next.Still()); moved.Empty() || moved.Min.X < s.Width/2 || moved.Max.Y > s.Height/2 {
					t.Errorf("%v with %v: %q changes %v", s, others, value, moved)
				}
				if next.Length() != first.Length() {
					t.Errorf("%v with %v: %q changes the length", s, others, value)
				}
			}
			// A value of any length, and a bar that goes, change their own row at most.
			for _, value := range []string{"--", "1013.25 hPa", "192.168.100.200"} {
				if moved := difference(first.Still(), withValue(value, nil).Still()); moved.Max.Y > (s.Height+1)/2 {
					t.Errorf("%v with %v: %q changes %v", s, others, value, moved)
				}
			}
		}
	}
}

// shows reports whether two cards differ in any frame.
func shows(t *testing.T, s render.Screen, card, changed render.Card) bool {
	t.Helper()
	a, b := clipOf(t, s, card), clipOf(t, s, changed)
	return !rig.Equal(a.Still(), b.Still()) || !slices.EqualFunc(frames(a, a.Length()), frames(b, b.Length()), rig.Equal)
}

func TestEveryDigitOfAValueShows(t *testing.T) {
	for _, s := range screens[:5] {
		for _, count := range []int{1, 2, 6} {
			for _, digits := range []int{1, 7, 12, 30} {
				card := func(value string) render.Card {
					rows := slices.Repeat([]render.Row{{Icon: "flash", Label: "Energy", Value: value, Progress: new(50.0)}}, count)
					return render.Card{Rows: rows, Scroll: new(false)}
				}
				value := strings.Repeat("0", digits)
				for _, i := range []int{0, digits / 2, digits - 1} {
					if !shows(t, s, card(value), card(value[:i]+"7"+value[i+1:])) {
						t.Errorf("%v, %d rows: digit %d of %d never shows", s, count, i+1, digits)
					}
				}
			}
		}
	}
}

func TestRowsThatDoNotFitTakeTurnsAmongTheOtherParts(t *testing.T) {
	var rows []render.Row
	for i := range 14 {
		rows = append(rows, render.Row{Label: fmt.Sprint("R", i), Value: "0"})
	}
	for _, s := range screens[:5] {
		for _, card := range []render.Card{{}, {Title: "Rover", Icon: "robot"}, {Text: "OK", Chart: []float64{1, 2}}, {Title: "Sun", Text: "OK", Chart: []float64{1, 2}}, {Face: "dead"}} {
			card.Rows = rows
			for i := range rows {
				changed := card
				changed.Rows = slices.Clone(rows)
				if changed.Rows[i].Value = "7"; !shows(t, s, card, changed) {
					t.Errorf("%v: row %d never shows in %+v", s, i+1, card)
				}
			}
		}
	}
}

func TestAStillOfRowsShowsThatThereAreMore(t *testing.T) {
	rows := []render.Row{{Label: "A"}, {Label: "B"}, {Label: "C"}}
	all, some := clipOf(t, strip, render.Card{Rows: rows[:2]}).Still(), clipOf(t, strip, render.Card{Rows: rows}).Still()
	if marks := difference(all, some); marks.Dx() != 1 || marks.Min.X < strip.Width-3 {
		t.Errorf("a third row changes %v", marks)
	}
}

func TestEveryIconShowsInTheSmallestRowAndStaysInIt(t *testing.T) {
	for _, names := range render.Icons() {
		ink := rig.Ink(clipOf(t, strip, render.Card{Rows: []render.Row{{Icon: names[len(names)-1]}, {}}}).Still())
		if ink.Empty() || ink.Max.Y > 7 {
			t.Errorf("%s has its ink in %v", names[0], ink)
		}
	}
}

func TestALongLabelOrTitleScrollsUnlessItMayNot(t *testing.T) {
	const long = "The temperature in the garden shed, by the door, number "
	for _, s := range screens[:5] {
		for name, card := range map[string]func(string, *bool) render.Card{
			"title": func(end string, scroll *bool) render.Card {
				return render.Card{Title: long + end, Text: "5", Scroll: scroll}
			},
			"label": func(end string, scroll *bool) render.Card {
				return render.Card{Rows: []render.Row{{Label: long + end, Value: "5"}}, Scroll: scroll}
			},
		} {
			if !shows(t, s, card("1", nil), card("2", nil)) {
				t.Errorf("%v: the end of a %s never shows", s, name)
			}
			if clipOf(t, s, card("1", new(false))).Length() != 0 {
				t.Errorf("%v: a %s scrolls when it may not", s, name)
			}
		}
	}
}

func TestLabelsThatBeginAlikeLookDifferent(t *testing.T) {
	for _, labels := range [][]string{
		{"Living Room Temperature", "Living Room Humidity", "Living Room Pressure"},
		{"Living Room Temperature", "Living Room Humidity", "Dining Room Temperature", "Dining Room Humidity"},
		{"Upstairs bedroom 11 temperature", "Upstairs bedroom 12 temperature", "Upstairs bedroom 2 temperature"},
		{"Wohnzimmertemperatur innen", "Wohnzimmertemperatur aussen", "Wohnzimmerfeuchte"},
		{"sensor.garden_soil_moisture", "sensor.garden_soil_temperature", "sensor.garden_soil"},
	} {
		for _, s := range screens[:5] {
			for _, value := range []string{"21.5 °C", "1013 hPa", "--"} {
				allDiffer(t, s, labels, func(first string) render.Card {
					card := render.Card{Rows: []render.Row{{Label: first, Value: value}}}
					for _, label := range labels {
						card.Rows = append(card.Rows, render.Row{Label: label, Value: value})
					}
					return card
				})
			}
		}
	}
}

func TestLongLabelsLeaveValuesLargeWhereThereIsRoom(t *testing.T) {
	card := render.Card{Rows: []render.Row{{Label: "Living Room Temperature", Value: "21.5 °C"}, {Label: "Living Room Humidity", Value: "48%"}, {Label: "Living Room Pressure", Value: "1013 hPa"}}}
	picture := clipOf(t, render.Screen{Width: 128, Height: 96}, card).Still()
	for words, least := range map[string]int{"21.5 °C": 14, "1013 hPa": 14, "Temperature": 12, "Living Room Humidity": 12} {
		if size := sizeOf(t, picture, words); size < least {
			t.Errorf("%q has size %d:%s", words, size, sketch(picture))
		}
	}
}

func TestARowShowsItsChartAndWhereThereIsRoomItsBar(t *testing.T) {
	card := func(progress float64, history ...float64) render.Card {
		return render.Card{Rows: []render.Row{{Label: "CPU", Value: "37%", Progress: &progress, Chart: &render.RowChart{Values: history}}, {Label: "Air", Value: "1013 hPa"}}}
	}
	for _, s := range screens[:5] {
		rising := clipOf(t, s, card(20, 1, 5, 9)).Still()
		if chart := difference(rising, clipOf(t, s, card(20, 9, 5, 1)).Still()); chart.Dx() < 16 || chart.Dy() < 5 || chart.Max.Y > s.Height/2 {
			t.Errorf("%v: the chart is in %v:%s", s, chart, sketch(rising))
		}
		if s != strip && !shows(t, s, card(20, 1, 5, 9), card(80, 1, 5, 9)) {
			t.Errorf("%v: the bar does not show:%s", s, sketch(rising))
		}
	}
}

func TestABarThatCrossesZeroIsFilledFromThere(t *testing.T) {
	for _, s := range screens[:5] {
		bar := func(value float64) *image.Gray {
			return clipOf(t, s, render.Card{Text: "Grid", Progress: &value, Min: new(-100.0), Max: new(100.0)}).Still()
		}
		below, above := difference(bar(0), bar(-50)), difference(bar(0), bar(50))
		if below.Empty() || above.Empty() || below.Max.X >= above.Min.X || above.Min.X-below.Max.X > 3 {
			t.Errorf("%v: -50 fills %v and 50 fills %v", s, below, above)
		}
	}
}

func TestTypeStaysLargeBesideAShortTitleOrASmallUnit(t *testing.T) {
	rows := render.Card{Title: "Heater", Rows: []render.Row{{Label: "Relay", Value: "ON"}, {Label: "Power", Value: "950 W"}}}
	for words, picture := range map[string]*image.Gray{
		"950 W":  clipOf(t, render.Screen{Width: 128, Height: 32}, rows).Still(),
		"123456": clipOf(t, render.Screen{Width: 64, Height: 48}, render.Card{Text: "123456 kWh"}).Still(),
	} {
		if size := sizeOf(t, picture, words); size < 12 {
			t.Errorf("%q has size %d:%s", words, size, sketch(picture))
		}
	}
}

func TestNoChartOrBarIsDrawnOverAValue(t *testing.T) {
	for _, s := range oneBitScreens {
		for count := 1; count <= 4; count++ {
			for _, label := range []string{"", "Power", "Living Room Energy"} {
				for _, value := range []string{"412 W", "1013.2 hPa", "12345.6 kWh", "12345.678 kWh"} {
					for _, progress := range []*float64{nil, new(100.0)} {
						row := render.Row{Label: label, Value: value, Progress: progress, Chart: &render.RowChart{Values: []float64{9, 1, 9, 9}}}
						picture := clipOf(t, s, render.Card{Rows: append([]render.Row{row}, make([]render.Row, count-1)...)}).Still()
						if number, _, _ := strings.Cut(value, " "); sizeOf(t, picture, number) == 0 {
							t.Errorf("%v: %s cannot be read:%s", s, value, sketch(picture))
						}
					}
				}
			}
		}
	}
}

func TestATitleGivesWayToRows(t *testing.T) {
	low := render.Screen{Width: 128, Height: 32}
	for _, c := range []struct {
		screen      render.Screen
		title, icon string
		rows, least int
	}{
		{low, "Washing machine", "", 3, 8}, {low, "Washer", "laundry", 3, 8}, {low, "Plug", "", 4, 8}, {strip, "Plug", "", 2, 8},
		{usual, "Kitchen", "", 4, 12}, {usual, "Kitchen", "home", 6, 8},
	} {
		card := render.Card{Title: c.title, Icon: c.icon, Rows: slices.Repeat([]render.Row{{Label: "Now", Value: "48 W"}}, c.rows)}
		clip := clipOf(t, c.screen, card)
		if picture := clip.Still(); clip.Length() != 0 || sizeOf(t, picture, "48 W") < c.least || sizeOf(t, picture, c.title) == 0 {
			t.Errorf("%v: %d rows take turns, or are small:%s", c.screen, c.rows, sketch(picture))
		}
	}
}

func TestALongNumberIsNotDwarfedByItsLabelAndDoesNotCutIt(t *testing.T) {
	card := render.Card{Title: "Plug", Rows: []render.Row{{Label: "Energy", Value: "12345.678 kWh"}, {Label: "Volt", Value: "230 V"}}}
	for s, least := range map[render.Screen]int{usual: 12, {Width: 128, Height: 96}: 12, {Width: 128, Height: 32}: 8} {
		if picture := clipOf(t, s, card).Still(); sizeOf(t, picture, "12345.678 kWh") < least || sizeOf(t, picture, "Energy") == 0 {
			t.Errorf("%v:%s", s, sketch(picture))
		}
	}
}

func TestATitleGivesWayToRowsWithALongLabelToo(t *testing.T) {
	rows := slices.Repeat([]render.Row{{Label: "Now", Value: "48 W"}}, 6)
	rows[0] = render.Row{Label: "Dishwasher at the back", Value: "On"}
	if clip := clipOf(t, usual, render.Card{Title: "Kitchen", Rows: rows, Scroll: new(false)}); clip.Length() != 0 {
		t.Errorf("the rows take turns:%s", sketch(clip.Still()))
	}
}

func TestAChangingTextAmongValuesMovesNeitherThemNorTheTitle(t *testing.T) {
	for _, s := range screens[:5] {
		for count := 1; count <= 5; count++ {
			with := func(status string) *image.Gray {
				rows := append(slices.Repeat([]render.Row{{Label: "CPU", Value: "9%"}}, count), render.Row{Label: status})
				return clipOf(t, s, render.Card{Title: "Rover", Rows: rows}).Still()
			}
			long := with("Going to the charging dock")
			if moved := difference(with("Idle"), long); !moved.Empty() && moved.Min.Y < s.Height/2-1 {
				t.Errorf("%v, %d values: the text changes %v:%s", s, count, moved, sketch(long))
			}
		}
	}
}

func TestALongLabelShrinksToKeepItsNumberLarge(t *testing.T) {
	rows := slices.Repeat([]render.Row{{Label: "Power", Value: "412 W"}}, 4)
	rows[0] = render.Row{Label: "Phase A voltage", Value: "230.1 V"}
	for _, s := range []render.Screen{usual, grey} {
		if picture := clipOf(t, s, render.Card{Rows: rows}).Still(); sizeOf(t, picture, "230.1 V") < 12 || sizeOf(t, picture, "Phase A voltage") == 0 {
			t.Errorf("%v:%s", s, sketch(picture))
		}
	}
}

// Inverter 1 at 1250 W must not read as 11250 W.
func TestALabelsLastDigitStandsApartFromTheValue(t *testing.T) {
	for _, s := range screens[:5] {
		for _, name := range []string{"L", "Cell ", "Phase ", "String 1", "Inverter ", "Heating circuit ", "Temperature sensor "} {
			for _, unit := range []string{"%", ".5°C", "50 W", "50.5 kWh"} {
				for count := 1; count <= 3; count++ {
					still := func(last, first string) *image.Gray {
						rows := []render.Row{{Label: name + last, Value: first + "2" + unit}, {Label: name + "2", Value: "0"}, {Label: name + "3", Value: "0"}}
						return clipOf(t, s, render.Card{Rows: rows[:count], Scroll: new(false)}).Still()
					}
					picture := still("0", "0")
					last, first := difference(picture, still("4", "0")), difference(picture, still("0", "4"))
					oneLine := last.Min.Y < first.Max.Y && first.Min.Y < last.Max.Y && last.Max.X <= first.Min.X
					if gap := first.Min.X - last.Max.X; oneLine && gap < min(last.Dx(), first.Dx()) {
						t.Errorf("%v: %q is %d pixels from its value:%s", s, name+"0", gap, sketch(picture))
					}
				}
			}
		}
	}
}
