package scene_test

import (
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/inbound"
)

const threeDays = 72 * time.Hour

// wrongClock sets the clock off, and returns what corrects it.
func wrongClock(t *testing.T, by time.Duration) (correct func()) {
	clock.Jump(by)
	correct = func() {
		clock.Jump(-by)
		by = 0
	}
	t.Cleanup(correct)
	return correct
}

// storedMessage is for every page, and was first heard by an earlier run.
func storedMessage(topic, payload string, heard time.Time) inbound.Message {
	return inbound.Message{
		Topic: topic, Payload: []byte(payload), For: func(string) bool { return true },
		Origin: inbound.Stored, Heard: clock.Dated(heard.Round(0)),
	}
}

func TestExpiresIsRightSoonAfterAJumpEitherWay(t *testing.T) {
	onStage(t, func(s *stage) {
		correct := wrongClock(t, -threeDays)
		s.must(s.Show(render.Card{Text: "Over", Expires: time.Now().Add(-time.Hour).Round(0)}))
		s.after(time.Minute, text("Over"))
		correct()
		s.after(2*second, text(""))
	})
	onStage(t, func(s *stage) {
		correct, later := wrongClock(t, threeDays), time.Now().Add(time.Hour).Round(0)
		s.must(s.SetPage("p", render.Card{Text: "Bus", Expires: later}), s.Notify(render.Card{Text: "Ding", Expires: later}))
		s.must(s.SetPage("gone", render.Card{Text: "Gone", Expires: later}), s.SetPage("gone", render.Card{}))
		s.after(time.Minute, text(""))
		correct()
		s.after(2*second, text("Ding"))
		for range 3 {
			s.after(5*second, text("Bus"))
		}
		s.after(time.Hour, text(""))
	})
}

func TestAJumpLeavesLifetimesAndAgesAndSetsTheTime(t *testing.T) {
	onStage(t, func(s *stage) {
		correct := wrongClock(t, -threeDays)
		s.feed("s", "s", "21")
		s.must(s.Notify(render.Card{Text: "Held", Hold: true, Lifetime: time.Minute}))
		s.after(10*second, text("Held"))
		correct()
		s.after(49*second, text("Held"))
		s.after(2*second, text("21 "+time.Now().Format("2 Jan")))
	}, scene.WithLivePage(scene.LivePage{ID: "p", Source: "s", Text: `{{ . }} {{ date "2 Jan" }}`, StaleAfter: time.Hour}))
}

func TestAStoredValueIsNeverFreshBecauseTheClockIsBehind(t *testing.T) {
	for age, want := range map[time.Duration]string{time.Minute: "21", 2 * time.Hour: "--"} {
		onStage(t, func(s *stage) {
			correct := wrongClock(t, -threeDays)
			s.Receive(storedMessage("s", "21", time.Now().Add(-age)))
			s.after(time.Minute, text("--"))
			correct()
			s.after(2*second, text(want))
			s.after(time.Hour, text("--"))
		}, scene.WithLivePage(scene.LivePage{ID: "p", Source: "s", Text: "{{ . }}", StaleAfter: time.Hour}))
	}
}
