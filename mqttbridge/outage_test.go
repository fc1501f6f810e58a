package mqttbridge_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/mqttbridge"
)

func TestAChangeDuringAnOutageShowsEvenIfItsValueCameBefore(t *testing.T) {
	t.Parallel()
	for _, pause := range []time.Duration{time.Millisecond, learnTime} {
		inEveryHouse(t, func(_ *testing.T, h *house) {
			h.retain(base+"text", "Off")
			h.start()
			for range 3 {
				h.retain(base+"text", "Armed")
				h.wait(pause)
				h.outage(func() { h.retain(base+"text", "Off") })
				h.showsInTurn("Off")
			}
		})
	}
}

func TestALiveMessageOutlastsTheRetainedOneThatItOverrode(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(_ *testing.T, h *house) {
		h.start(page("sensor", "{{ . }}"))
		for _, topic := range []string{base + "text", "sensor"} {
			h.retain(topic, "Old")
			h.send(topic, "New "+topic[:3])
		}
		h.retain(base+"notify", "Once")
		h.send(base+"dismiss", "")
		// A topic that is never quiet must not keep the bridge from learning.
		for i := range 40 {
			h.send(base+"contrast", fmt.Sprint(i))
			h.wait(learnTime / 40)
		}
		h.outage(func() {})
		h.showsInTurn("New ole", "New sen")
		h.heard(base+"error", 0)
	})
}

func TestWhatWasDeletedDuringAnOutageGoes(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(t *testing.T, h *house) {
		h.start(page("sensor", "{{ . }}"))
		topics := []string{base + "text", base + "page/a", "oledbot/all/page/b", "sensor", base + "contrast"}
		for i, topic := range topics {
			h.retain(topic, fmt.Sprint(i))
		}
		h.retain(base+"page/kept", "Kept")
		h.send(base+"page/live", "Live")
		h.wait(learnTime)
		h.outage(func() {
			for _, topic := range topics {
				h.retain(topic, "")
			}
		})
		h.showsInTurn("Kept", "Live", "--")
		if h.heard(base+"error", 0); h.glass.Contrast() != 4 {
			t.Errorf("the contrast went to %d", h.glass.Contrast())
		}
	})
}

func TestADeletedLineGoesAndTheOthersStay(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(t *testing.T, h *house) {
		h.retain(base+"line/1", "One")
		want := h.start().glass.Image().Pix
		h.retain(base+"line/2", "Two")
		h.wait(learnTime)
		h.outage(func() { h.retain(base+"line/2", "") })
		if !bytes.Equal(h.glass.Image().Pix, want) || bytes.Equal(want, pixelsOf("")) {
			t.Error("the glass does not show the first line alone")
		}
	})
}

func TestADeletionSparesWhatHasTakenItsPlace(t *testing.T) {
	t.Parallel()
	for name, replace := range map[string]func(*house){
		"another topic": func(h *house) { h.send("oledbot/all/text", "New") },
		"Deliver":       func(h *house) { check.Must(h.t, h.bridge.Deliver(h.t.Context(), "text", []byte("New"))) },
		"the scene":     func(h *house) { check.Must(h.t, h.bridge.Scene().Show(render.Card{Text: "New"})) },
	} {
		t.Run(name, func(t *testing.T) {
			inHouse(t, habits{}, func(_ *testing.T, h *house) {
				h.retain(base+"text", "Old")
				replace(h.start())
				h.wait(learnTime)
				h.outage(func() { h.retain(base+"text", "") })
				h.showsInTurn("New")
			})
		})
	}
}

func TestAPageDeletedDuringAnOutageMakesRoomForANewOne(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		for i := range scene.MaxPages {
			h.retain(fmt.Sprint(base, "page/", i), "Page")
		}
		h.start().outage(func() {
			h.retain(base+"page/7", "")
			h.retain(base+"page/new", "New")
		})
		h.heard(base+"error", 0)
		h.hears(base+"state", `"pages":32`)
	})
}

func TestALostStoreBlanksNothing(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(_ *testing.T, h *house) {
		h.start()
		h.retain(base+"text", "Text")
		h.retain(base+"page/a", "Page")
		h.wait(learnTime)
		h.outage(h.loseStore)
		h.outage(func() {})
		h.showsInTurn("Text", "Page")
	})
}

func TestAReplayDoesNotMakeAnOldValueLookNew(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(_ *testing.T, h *house) {
		h.start(mqttbridge.WithScene(scene.WithLivePage(scene.LivePage{ID: "a", Source: "sensor", Text: "{{ . }}", StaleAfter: time.Minute})))
		h.retain("sensor", "21")
		h.retain(base+"text", `{"text": "Busy", "lifetime": 60}`)
		h.wait(time.Millisecond)
		h.outage(func() { h.wait(40 * time.Second) })
		h.showsInTurn("21", "Busy")
		h.wait(15 * time.Second)
		h.showsInTurn("--")
		h.outage(func() {})
		h.showsInTurn("--")
	})
}

func TestALifetimeRunsOnThroughRestarts(t *testing.T) {
	t.Parallel()
	const card = `{"text": "Busy", "lifetime": "1m"}`
	inEveryHouse(t, func(t *testing.T, h *house) {
		h.start().retain(base+"text", card)
		h.wait(time.Millisecond)
		h.restart().showsInTurn("Busy")
		h.wait(56 * time.Second)
		h.showsInTurn()
		h.restart().restart().showsInTurn()
		if h.heard(base+"text", 1); !strings.Contains(h.retained(), base+"text") {
			t.Error("the sender's message was deleted")
		}

		h.retain(base+"text", card)
		h.wait(learnTime)
		h.restart().showsInTurn("Busy")
		h.retain(base+"text", "For good")
		h.wait(learnTime)
		if strings.Contains(h.retained(), "lifetimes") {
			t.Errorf("the record outlives its cards: %s", h.last(base+"lifetimes"))
		}
	})
}

func TestAFloodOfTopicsHidesNoChangeToTheDisplaysOwn(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.start(page("many/#", "Page"))
		for i := range 4200 {
			h.send(fmt.Sprint("many/", i), "1")
		}
		h.retain(base+"text", "Old")
		h.send(base+"text", "Live")
		h.retain(base+"page/a", "Doomed")
		h.wait(learnTime)
		h.outage(func() { h.retain(base+"page/a", "") })
		h.showsInTurn("Page", "Live")
	})
}

func TestASensorThatNeverRetainsIsSeldomAskedAbout(t *testing.T) {
	t.Parallel()
	for _, pause := range []time.Duration{50 * time.Millisecond, time.Minute} {
		inEveryHouse(t, func(t *testing.T, h *house) {
			h.start(page("plugs/+", "{{ . }}")).locked(func() { h.asked = 0 })
			for i := range 120 {
				h.send("plugs/fan", fmt.Sprint(i))
				h.wait(pause)
			}
			h.locked(func() {
				if h.asked > 8 {
					t.Errorf("%d subscribes and unsubscribes for 120 readings %v apart", h.asked, pause)
				}
			})
			h.outage(func() {})
			h.showsInTurn("119")
			h.outage(func() { h.retain("plugs/fan", "7") })
			h.showsInTurn("7")

			// It has now been seen to retain, so each reading counts again.
			h.retain("plugs/fan", "Idle")
			h.send("plugs/fan", "Busy")
			h.wait(learnTime)
			h.outage(func() {})
			h.showsInTurn("Busy")
		})
	}
}

func TestAnOlderReadingThatWasRetainedUnnoticedDoesNotComeBack(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(_ *testing.T, h *house) {
		h.start(page("plugs/fan", "{{ . }}"))
		for i := range 5 {
			h.send("plugs/fan", fmt.Sprint(i))
			h.wait(learnTime)
		}
		h.retain("plugs/fan", "Idle")
		h.wait(learnTime)
		h.send("plugs/fan", "Busy")
		h.wait(learnTime)
		h.outage(func() {})
		h.showsInTurn("--")
		h.send("plugs/fan", "Busy")
		h.wait(learnTime)
		h.outage(func() {})
		h.showsInTurn("Busy")
	})
}

func TestAReadingThatASensorRetainsForOnceGoesWhenItIsDeleted(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ pause, before, after time.Duration }{
		{300 * time.Millisecond, 0, learnTime}, {time.Minute, 0, 2*time.Minute + learnTime}, {time.Minute, time.Hour, learnTime},
	} {
		inEveryHouse(t, func(_ *testing.T, h *house) {
			h.start(page("plugs/+", "{{ . }}"))
			for i := range 20 {
				h.send("plugs/fan", fmt.Sprint(i))
				h.wait(c.pause)
			}
			h.wait(c.before)
			h.retain("plugs/fan", "Idle")
			h.wait(c.after)
			h.outage(func() { h.retain("plugs/fan", "") })
			h.showsInTurn("--")
		})
	}
}
