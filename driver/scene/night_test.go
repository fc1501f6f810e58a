package scene_test

import (
	"testing"
	"testing/synctest"
	"time"
	_ "time/tzdata" // for a machine that has no zones

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/clock"
)

var bedtime = scene.Night{From: 22 * time.Hour, To: 7 * time.Hour}

// inBerlin sets the local zone, for a test that does not run in parallel.
func inBerlin(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	check.Must(t, err)
	before := time.Local
	time.Local = berlin
	t.Cleanup(func() { time.Local = before })
}

// jumpTo sets the clock to a local date and time.
func (s *stage) jumpTo(reading string) {
	date, err := time.ParseInLocation(time.DateTime, reading, time.Local)
	s.must(err)
	wrongClock(s.t, date.Sub(clock.Calendar(time.Now())))
}

// glows waits, and then ends the test unless the glass has this contrast, or is dark at -1.
func (s *stage) glows(wait time.Duration, want int) {
	s.t.Helper()
	time.Sleep(wait)
	synctest.Wait()
	got := int(s.rig.Glass.Contrast())
	if !s.rig.Glass.Lit() {
		got = -1
	}
	if got != want {
		s.t.Fatalf("at %v the contrast is %d, want %d", clock.Calendar(time.Now()), got, want)
	}
}

func TestTheNightDimsByLocalTimeAndKeepsTheDaysContrast(t *testing.T) {
	inBerlin(t)
	onStage(t, func(s *stage) {
		s.jumpTo("2026-03-28 21:59:00")
		s.SetContrast(200)
		s.glows(58*second, 200)
		s.glows(3*second, 1)
		s.SetContrast(90)
		s.must(s.Notify(text("Ding")))
		if s.glows(second, 1); s.Status().Contrast != 90 {
			t.Errorf("the day's contrast is %d", s.Status().Contrast)
		}
		s.jumpTo("2026-03-29 06:59:50") // daylight saving has begun
		s.glows(8*second, 1)
		s.glows(3*second, 90)
		s.jumpTo("2026-10-25 00:00:00")
		s.glows(2*second, 1)

		s.must(s.Reconfigure(scene.WithNight(scene.Night{From: 0, To: time.Hour, Contrast: new(byte(9))})))
		s.glows(0, 9)
		s.must(s.Reconfigure())
		s.glows(0, 90)
		if s.Reconfigure(scene.WithNight(scene.Night{From: time.Hour, To: time.Hour})) == nil {
			t.Error("a night of no length was taken")
		}
	}, scene.WithNight(bedtime))
}

func TestOnlyAPressOrAnAlarmLightsAPanelThatSleepsForTheNight(t *testing.T) {
	off := bedtime
	off.Sleep = true
	onStage(t, func(s *stage) {
		s.SetContrast(200)
		s.jumpTo("2026-01-10 23:00:00")
		s.glows(2*second, -1)
		s.SetAsleep(false) // as a retained setting says at each start
		s.must(s.Show(text("News")), s.Notify(render.Card{Text: "Quiet", Hold: true}))
		s.glows(second, -1)
		s.must(s.Notify(render.Card{Text: "Smoke!", Wake: true}))
		s.after(second, text("Smoke!"))
		s.glows(5*second, -1)

		s.must(s.Notify(render.Card{Text: "Smoke!", Wake: true, Hold: true}))
		s.after(time.Minute, text("Smoke!"))
		s.Press()
		s.after(second, text("Quiet"))
		s.Press()
		s.after(29*second, text("News"))
		s.glows(2*second, -1)
		s.Press()
		s.glows(second, 200)

		s.jumpTo("2026-01-11 06:58:00")
		s.glows(time.Minute, -1)
		s.after(62*second, text("News"))

		s.jumpTo("2026-01-11 23:00:00")
		s.glows(2*second, -1)
		s.SetAsleep(true)
		s.jumpTo("2026-01-12 08:00:00")
		s.glows(time.Minute, -1) // the morning does not undo what was asked for
	}, scene.WithNight(off))
}
