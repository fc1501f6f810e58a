package scene_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/driver/internal/event"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/rig"
)

func TestAHeldNotificationStaysButHidesNoOther(t *testing.T) {
	onStage(t, func(s *stage) {
		held := render.Card{Text: "Washing", Hold: true}
		s.must(s.Show(text("Page")), s.Notify(held), s.Notify(held))
		s.after(time.Hour, held)
		s.must(s.Notify(text("Smoke!")))
		s.after(second, text("Smoke!"))
		s.after(time.Hour, held)
		s.Dismiss()
		s.after(0, text("Page"))
	})
}

func TestHeldNotificationsTakeNoTurnsInTheDark(t *testing.T) {
	onStage(t, func(s *stage) {
		s.SetAsleep(true)
		s.must(s.Notify(render.Card{Text: "One", Hold: true}), s.Notify(render.Card{Text: "Two", Hold: true}))
		s.after(second, text(""))
		for range 20 {
			wanted := s.rig.Picture()
			time.Sleep(3 * second)
			rig.Same(t, s.rig.Picture(), wanted)
		}
		s.SetAsleep(false)
		s.after(second, text("Two"))
		s.after(5*second, text("One"))
	})
}

func TestWakeLightsASwitchedOffPanelForThatNotificationAlone(t *testing.T) {
	onStage(t, func(s *stage) {
		s.must(s.Show(text("Page")))
		s.SetAsleep(true)
		s.must(s.Notify(render.Card{Text: "Quiet", Hold: true}))
		s.after(second, text(""))
		s.must(s.Notify(render.Card{Text: "Smoke!", Wake: true}))
		s.after(second, text("Smoke!"))
		s.after(5*second, text(""))
		s.must(s.Show(text("News")))
		s.after(time.Minute, text(""))
		s.SetAsleep(false)
		s.after(second, text("Quiet"))
	})
}

func TestACardIsNotShownAfterItExpires(t *testing.T) {
	onStage(t, func(s *stage) {
		soon, past := time.Now().Add(time.Minute), time.Now().Add(-second)
		s.must(s.Show(render.Card{Text: "Bus at 9", Expires: soon}), s.Notify(render.Card{Text: "Late", Expires: past}))
		s.after(0, text("Bus at 9"))
		s.after(61*second, text(""))
		s.must(s.SetPage("p", text("Older")), s.SetPage("p", render.Card{Text: "Late", Expires: past}))
		s.after(0, text(""))
	})
}

func TestAPressWakesElseDismissesElseTurnsThePage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		button, r := event.New("push"), rig.Named("ssd1306-128x64").Start(t)
		s := &stage{scene.New(r.OLED, scene.WithButton(button), scene.WithSleepAfter(time.Minute), scene.WithPageTime(time.Hour)), t, r}
		s.must(s.Start(), s.SetPage("a", text("A")), s.SetPage("b", text("B")), s.Notify(render.Card{Text: "Ding", Hold: true}))
		defer s.Halt()
		events := s.Subscribe()
		press := func(did, shown string) {
			t.Helper()
			button.Publish("push", 0)
			s.after(second, text(shown))
			if e := <-events; e.Name != scene.EventButton || e.Data != did {
				t.Errorf("the event is %v, want %s", e, did)
			}
		}
		s.SetAsleep(true)
		press("wake", "Ding")
		press("dismiss", "A")
		press("next", "B")
		s.after(2*time.Minute, text(""))
		press("wake", "B")
	})
}
