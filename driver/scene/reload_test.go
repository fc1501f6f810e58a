package scene_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/inbound"
)

func TestAReloadKeepsAnAlarmBesideAPageOnTheSameFilter(t *testing.T) {
	pages := func(title string) []scene.Option {
		return []scene.Option{
			scene.WithPageTime(time.Hour),
			scene.WithLivePage(scene.LivePage{ID: "power", Source: "tele/+", Title: title, Text: "{{ .Power }} W"}),
			scene.WithLivePage(scene.LivePage{ID: "alarm", Source: "tele/+", Title: title, Text: `{{ if eq . "Offline" }}Gone{{ end }}`}),
		}
	}
	onStage(t, func(s *stage) {
		s.feed("tele/+", "tele/SENSOR", `{"Power": 412}`)
		s.feed("tele/+", "tele/LWT", "Offline")
		for _, title := range []string{"", "", "Washer"} {
			s.must(s.Reconfigure(pages(title)...))
			for _, want := range []string{"412 W", "Gone"} {
				s.after(0, render.Card{Title: title, Text: want})
				s.Next()
			}
		}
	}, pages("")...)
}

func TestAnUnchangedReloadWakesNothing(t *testing.T) {
	options := func(words string) []scene.Option {
		return []scene.Option{scene.WithSleepAfter(time.Minute), scene.WithLivePage(scene.LivePage{ID: "p", Text: words})}
	}
	onStage(t, func(s *stage) {
		s.after(2*time.Minute, text(""))
		s.must(s.Reconfigure(options("Old")...))
		s.after(second, text(""))
		s.must(s.Reconfigure(options("New")...))
		s.after(second, text("New"))
	}, options("Old")...)
}

func TestABusyTopicCrowdsNoOtherOutOfAReload(t *testing.T) {
	page := func(room string) scene.Option {
		return scene.WithLivePage(scene.LivePage{ID: "p", Source: "z/+", When: `{{ eq .room "` + room + `" }}`, Text: "{{ .t }}"})
	}
	onStage(t, func(s *stage) {
		s.feed("z/+", "z/hall", `{"room": "hall", "t": 19}`)
		for i := range 6000 {
			s.feed("z/+", "z/plug", fmt.Sprintf(`{"w": %d}`, i))
		}
		s.must(s.Reconfigure(page("hall")))
		s.after(0, text("19"))
	}, page("attic"))
}

func TestAHalfWrittenFileLosesNoValueAndNoChart(t *testing.T) {
	whole := scene.WithLivePage(scene.LivePage{ID: "p", Source: "s", Text: "{{ .name }} {{ .t }}", Chart: "{{ .t }}", ChartSpan: 128 * second})
	for _, half := range []scene.Option{nil, scene.WithLivePage(scene.LivePage{ID: "p", Source: "s", Text: "{{ .t }}"})} {
		onStage(t, func(s *stage) {
			s.feed("s", "s", `{"name": "Hall"}`)
			for range 200 {
				s.feed("s", "s", `{"t": 5}`)
				time.Sleep(second)
			}
			s.must(s.Reconfigure(half))
			s.feed("s", "s", `{"t": 9}`)
			time.Sleep(300 * time.Millisecond)
			s.must(s.Reconfigure(whole))
			s.after(0, render.Card{Text: "Hall 9", Chart: append(slices.Repeat([]float64{5}, 127), 9)})

			s.must(s.Reconfigure(nil))
			time.Sleep(inbound.Grace)
			s.must(s.Reconfigure(whole))
			s.after(0, text("--")) // its topic may have spoken meanwhile
		}, whole)
	}
}

func TestARepeatedMessageNeverReplacesALaterOne(t *testing.T) {
	onStage(t, func(s *stage) {
		stored := storedMessage("z/a", `{"t": 1, "h": 40}`, time.Now().Add(-time.Minute))
		stored.Origin = inbound.Repeated
		s.feed("s", "z/a", `{"t": 2}`)
		s.Receive(stored)
		s.after(0, text("2 40"))
		stored.Topic = "z/b"
		s.Receive(stored)
		s.after(0, text("2 40"))
		s.feed("s", "z/a", "")
		stored.Topic = "z/a"
		s.Receive(stored)
		s.after(0, text("--"))
	}, scene.WithLivePage(scene.LivePage{ID: "p", Source: "s", Text: "{{ .t }} {{ .h }}"}))
}

// chartOf makes a card from runs of points, each a count and a value. 0 stands for a gap.
func chartOf(words string, runs ...float64) render.Card {
	card := text(words)
	for run := range slices.Chunk(runs, 2) {
		for range int(run[0]) {
			if card.Chart = append(card.Chart, run[1]); run[1] == 0 {
				card.ChartGaps = append(card.ChartGaps, len(card.Chart)-1)
			}
		}
	}
	return card
}

func TestAChartIsInTheUnitThatAReloadGives(t *testing.T) {
	page := func(unit string) scene.Option {
		return scene.WithLivePage(plain{ID: "p", Source: "s", Unit: unit, ShowChart: true, ChartSpan: 128 * second})
	}
	for _, before := range []string{"W", "V", ""} {
		onStage(t, func(s *stage) {
			s.tell("s", "1.5 kW")
			time.Sleep(64 * second)
			s.tell("s", "500 W")
			time.Sleep(63 * second)
			s.must(s.Reconfigure(page("kW")))
			s.after(0, chartOf("0.5 kW", 64, 1.5, 64, 0.5))
		}, page(before))
	}
	onStage(t, func(s *stage) { // a unit does not change bare numbers, so all their history stays
		for i := range 256 {
			s.tell("s", fmt.Sprint(1+i/128))
			time.Sleep(499 * time.Millisecond)
		}
		s.must(s.Reconfigure(page("kW")))
		s.after(0, chartOf("2 kW", 63, 1, 65, 2))
	}, page("W"))
}

func TestAChartHoldsItsLastValueForAsLongAsAReloadSays(t *testing.T) {
	page := func(staleAfter time.Duration) scene.Option {
		return scene.WithLivePage(plain{ID: "p", Source: "s", ShowChart: true, Field: ".", ChartSpan: 128 * second, StaleAfter: staleAfter})
	}
	onStage(t, func(s *stage) {
		s.tell("s", "3")
		time.Sleep(10 * second)
		s.tell("s", "5")
		s.after(117*second, chartOf("5", 10, 3, 118, 5))
		s.must(s.Reconfigure(page(20 * second)))
		s.after(0, chartOf("--", 10, 3, 20, 5, 98, 0))
		s.must(s.Reconfigure(page(time.Hour)))
		s.after(0, chartOf("5", 10, 3, 118, 5))
	}, page(0))
}
