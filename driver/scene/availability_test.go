package scene_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/inbound"
)

// tell feeds a topic that is its own source.
func (s *stage) tell(topic, message string) string {
	s.t.Helper()
	return s.feed(topic, topic, message)
}

func TestAValueIsNeverLiveWhileItsSenderIsGone(t *testing.T) {
	both := &scene.Availability{{Source: "bridge"}, {Source: "lwt"}}
	for _, page := range []plain{{Field: "P", Unit: "W", ShowProgress: true}, {Text: `{{ .P | default "--" }} W`, Progress: "{{ .P }}"}} {
		page.ID, page.Source, page.Availability = "p", "s", both
		unknown := map[bool]string{true: "--", false: "-- W"}[page.Text == ""]
		onStage(t, func(s *stage) {
			s.tell("s", `{"P": 41}`)
			s.after(0, render.Card{Text: "41 W", Progress: new(41.0)})
			s.tell("lwt", "Offline")
			s.tell("bridge", `{"state": "offline"}`)
			s.tell("lwt", `{"status": true}`)
			s.after(0, text("offline"))
			s.tell("bridge", "online")
			s.after(0, text(unknown))
			s.tell("lwt", "0")
			s.tell("s", `{"P": 7}`) // just before the sender says that it is back
			s.after(0, text("offline"))
			s.tell("lwt", "1")
			s.after(0, render.Card{Text: "7 W", Progress: new(7.0)})
		}, scene.WithLivePage(page))
	}
}

func TestAReplayedReadingIsNotNewInEitherOrder(t *testing.T) {
	for _, order := range [][]string{{"s 412", "lwt Offline"}, {"lwt Offline", "s 412"}} {
		page := plain{ID: "p", Source: "s", Unit: "W", Availability: &scene.Availability{{Source: "lwt"}}}
		onStage(t, func(s *stage) {
			for _, line := range order {
				topic, payload, _ := strings.Cut(line, " ")
				s.Receive(inbound.Message{Topic: topic, Payload: []byte(payload), Origin: inbound.Stored, For: func(source string) bool { return source == topic }})
				time.Sleep(time.Millisecond)
			}
			s.after(0, text("offline"))
			s.tell("lwt", "Online")
			s.after(0, text("--"))
			page.Unit = "V"
			s.must(s.Reconfigure(scene.WithLivePage(page)))
			s.after(0, text("--"))
			page.Availability = nil
			s.must(s.Reconfigure(scene.WithLivePage(page)))
			s.after(0, text("412 V"))
		}, scene.WithLivePage(page))
	}
}

func TestRowsTakeThePagesAvailabilityUnlessTheyHaveATopic(t *testing.T) {
	onStage(t, func(s *stage) {
		s.tell("s", `{"t": 21}`)
		s.tell("other", "5")
		if warning := s.tell("health", `{"link": "asleep"}`); !strings.Contains(warning, `online: "asleep"`) {
			t.Errorf("warned %s", warning)
		}
		s.tell("health", `{"link": "DOWN"}`)
		s.after(0, render.Card{Rows: []render.Row{{Label: "Air", Value: "offline"}, {Label: "Wind", Value: "5"}}})
	}, scene.WithLiveRows(plain{ID: "p", Source: "s", Availability: &scene.Availability{{Source: "health", Field: "link", Online: "up", Offline: "down"}}},
		scene.LiveRow{Label: "Air", Field: "t"}, scene.LiveRow{Label: "Wind", Source: "other", Field: "."}))
}

func TestAChartHasAGapWhileItsSenderIsGone(t *testing.T) {
	onStage(t, func(s *stage) {
		s.tell("s", "5")
		time.Sleep(100 * second)
		s.tell("s", "offline") // on the same topic as the readings
		card := render.Card{Text: "offline", Chart: slices.Concat(slices.Repeat([]float64{5}, 100), make([]float64, 28))}
		for gap := 100; gap < 128; gap++ {
			card.ChartGaps = append(card.ChartGaps, gap)
		}
		s.after(27*second, card)
	}, scene.WithLivePage(plain{ID: "p", Source: "s", ShowChart: true, ChartSpan: 128 * second, Availability: &scene.Availability{{Source: "s"}}}))
}

func TestARowKeepsRoomForAChartWithNoHistory(t *testing.T) {
	onStage(t, func(s *stage) {
		blank := &render.RowChart{Values: make([]float64, 128)}
		for gap := range blank.Values {
			blank.Gaps = append(blank.Gaps, gap)
		}
		s.after(0, render.Card{Rows: []render.Row{{Label: "Sun", Value: "--", Chart: blank}}})
		s.tell("lwt", "offline")
		s.after(0, render.Card{Rows: []render.Row{{Label: "Sun", Value: "offline", Chart: blank}}})
	}, scene.WithLiveRows(plain{ID: "p", Source: "s", Availability: &scene.Availability{{Source: "lwt"}}}, scene.LiveRow{Label: "Sun", ShowChart: true}))
}

func TestZeroAndOneAmongReadingsAreReadings(t *testing.T) {
	onStage(t, func(s *stage) {
		for _, message := range []string{"5", "1", "0", "offline"} {
			s.tell("s", message)
			s.after(0, text(message))
		}
	}, scene.WithLivePage(plain{ID: "p", Source: "s", Availability: &scene.Availability{{Source: "s"}}}))
}

func TestNamingOneSideOfASwitchReversesTheOther(t *testing.T) {
	for _, presence := range []scene.Presence{{Source: "fault", Online: "0"}, {Source: "fault", Offline: "true"}} {
		onStage(t, func(s *stage) {
			s.tell("s", "5")
			s.tell("fault", "false")
			s.after(0, text("5"))
			s.tell("fault", "1")
			s.after(0, text("offline"))
		}, scene.WithLivePage(plain{ID: "p", Source: "s", Availability: &scene.Availability{presence}}))
	}
}

func TestWhatEachAvailabilityMessageMeans(t *testing.T) {
	for _, c := range []struct {
		presence      scene.Presence
		message, want string
	}{
		{scene.Presence{Online: "2", Offline: "1"}, "0", "offline"}, {scene.Presence{Online: "2", Offline: "1"}, "2.0", "5"},
		{scene.Presence{Online: "0", Offline: "dead"}, "1", "offline"}, {scene.Presence{Online: "false", Offline: "true"}, "0", "5"},
		{scene.Presence{}, `{"state": "idle", "status": "offline"}`, "offline"}, {scene.Presence{}, `{"state": "OFF", "status": "online"}`, "5"},
		{scene.Presence{}, `{"state": "offline", "status": 1}`, "offline"}, {scene.Presence{}, `"Lost"`, "offline"},
		{scene.Presence{}, `{"state": "ready", "status": "offline"}`, "offline"}, {scene.Presence{}, `{"state": "idle", "status": false}`, "offline"},
		{scene.Presence{}, `{"state": "online", "status": "disconnected"}`, "5"}, {scene.Presence{Offline: "3"}, `{"state": "online", "status": 3}`, "offline"},
	} {
		c.presence.Source = "lwt"
		onStage(t, func(s *stage) {
			s.tell("s", "5")
			if warnings := s.tell("lwt", c.message); warnings != "[]" {
				t.Errorf("%s gave %s", c.message, warnings)
			}
			s.after(0, text(c.want))
		}, scene.WithLivePage(plain{ID: "p", Source: "s", Availability: &scene.Availability{c.presence}}))
	}
}

func TestAReadingOnTheTopicOfTheLastWillEndsOffline(t *testing.T) {
	for field, reading := range map[string]string{".": "5", "t": `{"t": 5}`} {
		onStage(t, func(s *stage) {
			s.tell("s", "offline")
			s.after(0, text("offline"))
			s.tell("s", reading)
			s.after(0, text("5"))
		}, scene.WithLivePage(plain{ID: "p", Source: "s", Field: field, Availability: &scene.Availability{{Source: "s"}}}))
	}
}

func TestAReplayDoesNotUseUpAWarningThatIsGivenOnce(t *testing.T) {
	for topic, want := range map[string]string{"s": "The fields are: V", "lwt": "with one of V"} {
		onStage(t, func(s *stage) {
			s.Receive(inbound.Message{Topic: topic, Payload: []byte(`{"V": 1}`), Origin: inbound.Repeated, For: func(source string) bool { return source == topic }})
			if first, second := s.tell(topic, `{"V": 2}`), s.tell(topic, `{"V": 3}`); !strings.Contains(first, want) || strings.Contains(second, want) {
				t.Errorf("%s warned %s, and then %s", topic, first, second)
			}
		}, scene.WithLivePage(plain{ID: "p", Source: "s", Field: "W", Availability: &scene.Availability{{Source: "lwt"}}}))
	}
}
