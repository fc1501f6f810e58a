package mqttbridge_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/mqttbridge"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
)

const threeDays = 72 * time.Hour

func staling(source string, after time.Duration) mqttbridge.Option {
	return livePages(scene.LivePage{ID: "a", Source: source, Text: "{{ . }}", StaleAfter: after})[0]
}

// kill ends the bridge with no goodbye, and starts another.
func (h *house) kill() *house { return h.killFor(0, func() {}) }

// killFor is a power cut, at the end of which something happens.
func (h *house) killFor(away time.Duration, then func()) *house {
	h.setDown(errUnreachable)
	h.wait(time.Millisecond)
	h.stop()
	h.wait(away)
	then()
	h.setDown(nil)
	return h.start(h.options...)
}

// jump sets the clock, and waits as long as the display may take to notice. Its test must not be parallel.
func (h *house) jump(by time.Duration) {
	clock.Jump(by)
	h.t.Cleanup(func() { clock.Jump(-by) })
	h.wait(2 * time.Second)
}

func TestAStaleValueStaysStaleUntilANewMessage(t *testing.T) {
	t.Parallel()
	for name, event := range map[string]func(*house) *house{
		"restart": (*house).restart, "kill": (*house).kill,
		"edited filter": func(h *house) *house { return h.reload(staling("home/+", 20*time.Second)) },
		"filter that returns": func(h *house) *house {
			pages := h.options
			h.reload().wait(5 * time.Minute)
			return h.reload(pages...)
		},
		"run without the page": func(h *house) *house {
			pages := h.options
			h.stop()
			return h.start().restart().reload(pages...)
		},
		"Halt and Start": func(h *house) *house {
			check.Must(h.t, h.bridge.Halt(), h.bridge.Start())
			h.wait(learnTime)
			return h
		},
	} {
		t.Run(name, func(t *testing.T) {
			inEveryHouse(t, func(_ *testing.T, h *house) {
				h.retain("home/t", "21")
				h.start(staling("home/t", 20*time.Second)).showsInTurn("21")
				for range 2 {
					h.wait(20 * time.Second)
					event(h).showsInTurn("--")
					h.retain("home/t", "21")
					h.showsInTurn("21")
				}
			})
		})
	}
}

func TestAnAgeRunsOnThroughARestartUnlessTheValueChanged(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(t *testing.T, h *house) {
		h.start(staling("home/+", time.Minute)).retain("home/b", "Old")
		h.wait(40 * time.Second)
		h.restart().showsInTurn("Old")
		h.wait(17 * time.Second)
		h.showsInTurn("--")
		h.stop()
		h.retain("home/a", "New")
		h.start(h.options...).showsInTurn("New")

		h.stop()
		check.Must(t, h.dial().Forget(t.Context(), "desk"))
		if left := h.retained(); left != "home/a home/b" {
			t.Errorf("still retained: %s", left)
		}
	})
}

func TestAgesAreWrittenSparingly(t *testing.T) {
	t.Parallel()
	for retain, most := range map[bool]int{true: 11, false: 0} {
		inHouse(t, habits{}, func(t *testing.T, h *house) {
			h.start(staling("plug", 10*time.Minute))
			for i := range 300 {
				h.locked(func() { h.route("plug", fmt.Sprint(i), retain) })
				h.wait(2 * time.Second)
			}
			if h.wait(time.Hour); len(h.all(base+"lifetimes")) > most {
				t.Errorf("%d writes for ten minutes of readings, retained: %t", len(h.all(base+"lifetimes")), retain)
			}
			h.kill().showsInTurn("--")
		})
	}
}

func TestNoReadingIsNewAfterAPowerCut(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		topics, readings int
		pause            time.Duration
	}{{1, 1, time.Second}, {1, 2, time.Second}, {1, 7, time.Second}, {1, 200, 2 * time.Second}, {1, 4, 5 * time.Minute}, {40, 3, 5 * time.Minute}} {
		for _, away := range []time.Duration{time.Second, 10 * time.Minute} {
			inHouse(t, habits{}, func(t *testing.T, h *house) {
				t.Logf("%+v, and away for %v", c, away)
				h.start(staling("plug/+", 10*time.Minute))
				for i := range c.readings {
					for plug := range c.topics {
						h.wait(c.pause / time.Duration(c.topics))
						h.retain(fmt.Sprint("plug/", plug), fmt.Sprint(i))
					}
				}
				h.wait(time.Second)
				if h.killFor(away, func() {}); away == time.Second {
					h.showsInTurn(fmt.Sprint(c.readings - 1))
					h.wait(10*time.Minute - 3*learnTime)
				}
				h.showsInTurn("--")
			})
		}
	}
}

func TestAReadingSentDuringAPowerCutIsNewUnlessItsTopicWasBusy(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		var pages []scene.LivePage
		for _, name := range []string{"Slow", "Calmed", "Busy"} {
			pages = append(pages, scene.LivePage{ID: name, Source: name, Text: name + " {{ . }}", StaleAfter: 10 * time.Minute})
		}
		h.start(livePages(pages...)...)
		for _, topic := range []string{"Calmed", "Busy"} {
			for i := range 100 {
				h.retain(topic, fmt.Sprint(i))
				h.wait(2 * time.Second)
			}
		}
		h.retain("Slow", "1")
		h.wait(time.Second)
		h.killFor(time.Hour, func() {
			for _, p := range pages {
				h.retain(p.Source, "new")
			}
		}).showsInTurn("Slow new", "Calmed new", "--")
		h.retain("Busy", "next")
		h.showsInTurn("Slow new", "Calmed new", "Busy next")

		// A clean stop leaves no doubt.
		h.retain("Busy", "last")
		h.wait(time.Second)
		h.stop()
		h.wait(time.Hour)
		h.retain("Busy", "newer")
		h.start(h.options...).showsInTurn("--", "Busy newer")
	})
}

func TestManySlowSensorsAreWrittenSparinglyToo(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(t *testing.T, h *house) {
		const plugs = 100
		for plug := range plugs {
			h.retain(fmt.Sprint("plug/", plug), "0")
		}
		h.start(staling("plug/+", time.Hour))
		before := len(h.all(base + "lifetimes"))
		for i := range 2 * plugs {
			h.retain(fmt.Sprint("plug/", i%plugs), fmt.Sprint(i+1))
			h.wait(3 * time.Second)
		}
		if writes := len(h.all(base+"lifetimes")) - before; writes > 5 {
			t.Errorf("%d writes for ten minutes of readings", writes)
		}
	})
}

func TestAFewSensorsThatAreNotBusyAloneAreWrittenSparingly(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(t *testing.T, h *house) {
		const plugs = 13
		for plug := range plugs {
			h.retain(fmt.Sprint("plug/", plug), "first")
		}
		h.start(staling("plug/+", 10*time.Minute))
		before := len(h.all(base + "lifetimes")) // the start's own writes depend on how far the pages are with the replay
		for i := range 120 {
			h.retain(fmt.Sprint("plug/", i%plugs), fmt.Sprint(i))
			h.wait(5 * time.Second)
		}
		if writes := len(h.all(base+"lifetimes")) - before; writes > 5 {
			t.Errorf("%d writes for ten minutes of readings", writes)
		}
	})
}

func TestAReadingSentDuringACrashIsNewAmongManyQuietSensors(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		for door := range 20 {
			h.retain(fmt.Sprint("door/", door), "Shut")
		}
		h.start(staling("door/+", 10*time.Minute)).wait(15 * time.Minute)
		h.killFor(5*time.Second, func() { h.retain("door/3", "Open") }).showsInTurn("Open")
	})
}

// These tests set the clock.

func TestAvailabilityDoesNotGoByTheClock(t *testing.T) {
	for _, wrongBy := range []time.Duration{-threeDays, threeDays} {
		inHouse(t, habits{}, func(_ *testing.T, h *house) {
			h.start(plugPage(0, plugReading, "lwt")).retain(plugReading, `{"W": 1}`)
			h.retain("lwt", "offline")
			h.retain("lwt", "online")
			h.wait(learnTime)
			h.jump(wrongBy)
			h.kill().showsInTurn("--")
			h.retain(plugReading, `{"W": 2}`)
			h.wait(learnTime)
			h.kill().showsInTurn("2")
			h.jump(-wrongBy)
			h.showsInTurn("2")
			h.reload(plugPage(1, plugReading, "lwt")).showsInTurn("2")
			h.kill().showsInTurn("2")

			h.jump(wrongBy)
			h.retain("lwt", "offline")
			h.showsInTurn("offline")
			h.jump(-wrongBy)
			h.retain("lwt", "online")
			h.showsInTurn("--")
			h.kill().showsInTurn("--")
			h.stop()
			h.retain(plugReading, `{"W": 3}`)
			h.jump(wrongBy)
			h.start(h.options...).showsInTurn("3")
			h.jump(-wrongBy)
			h.kill().showsInTurn("3")
		})
	}
}

func TestALifetimeIsRightOnceTheClockIs(t *testing.T) {
	for _, wrongBy := range []time.Duration{-threeDays, threeDays} {
		inHouse(t, habits{}, func(_ *testing.T, h *house) {
			// As the releases write the record.
			var record []string
			for id, left := range map[string]time.Duration{"over": -time.Minute, "running": 10 * time.Minute} {
				card := `{"text": "` + id + `", "lifetime": "1h"}`
				h.retain(base+"page/"+id, card)
				record = append(record, fmt.Sprintf(`{"topic":"%spage/%s","digest":"%d","ends":%q}`,
					base, id, retained.DigestOf([]byte(card), 0), time.Now().Add(left).UTC().Format(time.RFC3339)))
			}
			h.retain(base+"lifetimes", `{"lifetimes":[`+strings.Join(record, ",")+`]}`)
			h.jump(wrongBy)
			h.start().retain(base+"page/new", `{"text": "new", "lifetime": "20m"}`)
			h.wait(learnTime)
			h.jump(-wrongBy)
			h.showsInTurn("running", "new")
			h.kill().showsInTurn("running", "new")
			h.wait(10 * time.Minute)
			h.showsInTurn("new")
			h.wait(10 * time.Minute)
			h.showsInTurn()
		})
	}
}

func TestAnAgeIsRightOnceTheClockIs(t *testing.T) {
	for _, wrongBy := range []time.Duration{-threeDays, threeDays} {
		inHouse(t, habits{}, func(_ *testing.T, h *house) {
			pages := livePages(
				scene.LivePage{ID: "a", Source: "a", Text: "A {{ . }}", StaleAfter: 10 * time.Minute},
				scene.LivePage{ID: "b", Source: "b", Text: "B {{ . }}", StaleAfter: 10 * time.Minute},
			)
			h.start(pages...).retain("a", "1")
			h.wait(5 * time.Minute)
			h.stop()
			h.jump(wrongBy)
			h.start(pages...).retain("b", "2")
			h.wait(2 * time.Minute)
			h.showsInTurn("--", "B 2")
			h.jump(-wrongBy)
			h.showsInTurn("A 1", "B 2")
			h.kill().showsInTurn("A 1", "B 2")
			h.wait(3 * time.Minute)
			h.showsInTurn("--", "B 2")
		})
	}
}
