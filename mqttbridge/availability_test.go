package mqttbridge_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/mqttbridge"
)

const plugReading = "plug/m"

// plugPage has several spellings that show the same, so that a reload changes the page.
func plugPage(spelling int, source string, availability ...string) mqttbridge.Option {
	p := scene.LivePage{ID: "plug", Source: source, Availability: &scene.Availability{}}
	for _, topic := range availability {
		*p.Availability = append(*p.Availability, scene.Presence{Source: topic, Online: []string{"", "up"}[spelling/2%2]})
	}
	if p.Field = "W"; spelling%2 == 1 {
		p.Field, p.Text = "", "{{ .W }}"
	}
	return livePages(p)[0]
}

// plugModel is the table of availability. A message is a word, or a number of watts.
type plugModel struct {
	store, known map[string]string // what is retained, and what was when the display last had a connection
	connected    bool
	offline      map[string]bool
	value        string
	replayed     string // the last reading that came only as a replay
	storedIsOld  bool   // the retained reading is from before the sender was last offline
}

func (m *plugModel) hear(topic, message string) {
	if topic == plugReading {
		m.value = message
	} else if m.offline[topic] = message == "offline"; m.offline[topic] {
		m.value, m.storedIsOld = "", true
	}
}

func (m *plugModel) publish(topic, message string, retain bool) {
	if retain {
		m.store[topic] = message
	}
	if !m.connected {
		return
	}
	if message == "online" && m.offline[topic] && m.value != "" && m.value == m.replayed {
		m.value, m.storedIsOld = "", true
	}
	if m.hear(topic, message); topic == plugReading && m.store[topic] == message {
		m.storedIsOld, m.replayed = false, ""
	}
	m.known = maps.Clone(m.store)
}

// connect takes the reading first, as it may be older than an offline that comes with it.
func (m *plugModel) connect(restarted bool, availability []string) {
	changed := func(topic string) bool { return m.store[topic] != m.known[topic] }
	if changed(plugReading) {
		m.replayed = m.store[plugReading]
	}
	if restarted {
		m.value, m.offline = "", map[string]bool{}
	}
	if changed(plugReading) || restarted && !m.storedIsOld {
		m.value, m.storedIsOld = m.store[plugReading], false
	}
	for _, topic := range availability {
		if restarted || changed(topic) {
			m.hear(topic, m.store[topic])
		}
	}
	m.known, m.connected = maps.Clone(m.store), true
}

func (m *plugModel) text() string {
	switch {
	case slices.Contains(slices.Collect(maps.Values(m.offline)), true):
		return "offline"
	case m.value == "":
		return "--"
	}
	return m.value
}

func TestAvailabilityFollowsItsTableThroughAnything(t *testing.T) {
	t.Parallel()
	inEverySeededHouse(t, 12, func(t *testing.T, h *house, random *rand.Rand) {
		// The broker replays a filter's topics by name, so these come before and after the reading.
		availability := [][]string{{"plug/a", "plug/b"}, {"plug/z", "plug/a"}, {"plug/y", "plug/z"}}[random.IntN(3)]
		source := plugReading
		if !h.habits.noWildcardReplay && random.IntN(2) == 0 {
			source = "plug/+"
		}
		m := &plugModel{store: map[string]string{}}
		m.connect(true, availability)
		h.start(plugPage(random.IntN(4), source, availability...))
		watts := 0
		for range 60 {
			switch step := random.IntN(16); {
			case step < 10:
				topic, message := availability[random.IntN(2)], []string{"offline", "online", "online", "online"}[random.IntN(4)]
				payload, retain := message, random.IntN(4) > 0
				if step < 4 {
					// Only a retained reading comes again unchanged: of any other, oledbot cannot tell whether it was retained.
					if !retain || random.IntN(2) == 0 || m.store[plugReading] != fmt.Sprint(watts) {
						watts++
					}
					topic, message, payload = plugReading, fmt.Sprint(watts), fmt.Sprintf(`{"W": %d}`, watts)
				}
				t.Logf("%s %s, retained: %t", topic, payload, retain)
				h.locked(func() { h.route(topic, payload, retain) })
				m.publish(topic, message, retain)
				h.wait(learnTime)
			case step < 12 && m.connected:
				t.Log("an outage begins")
				h.setDown(errUnreachable)
				m.connected = false
			case step < 13 && !m.connected:
				t.Log("the outage ends")
				h.outage(func() {})
				m.connect(false, availability)
			case step < 14:
				t.Log("a reload")
				h.reload(plugPage(random.IntN(4), source, availability...))
			default:
				t.Log("a restart, with no goodbye if there is an outage")
				h.stop()
				h.setDown(nil)
				h.start(h.options...)
				m.connect(true, availability)
			}
			h.showsInTurn(m.text())
		}
		h.heard(base+"error", 0)
		h.heard(base+"warning", 0)
	})
}

func TestOnlyGoingOfflineAndTheFirstReadingAfterItAreWritten(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		report := func() {
			for i := range 100 {
				h.retain(plugReading, fmt.Sprintf(`{"W": %d}`, i))
				h.wait(2 * time.Second)
			}
		}
		h.start(plugPage(0, plugReading, "lwt")).retain("lwt", "online")
		report()
		h.heard(base+"lifetimes", 0)
		h.retain("lwt", "offline")
		h.wait(100 * time.Millisecond)
		h.heard(base+"lifetimes", 1)
		h.retain("lwt", "online")
		report()
		h.heard(base+"lifetimes", 2)
		h.kill().showsInTurn("99")
	})
}

func TestAnUnknownWordOnlyWarns(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.start(plugPage(0, "plug/+", "plug/lwt"), mqttbridge.WithMaxMessage(1000)).send(plugReading, `{"W": 7}`)
		for i, word := range []string{"asleep", `{"up": 1}`, `{"state": "onl`, fmt.Sprintf("%2000s", "x")} {
			h.send("plug/lwt", word)
			h.showsInTurn("7")
			h.heard(base+"warning", i+1)
		}
		h.heard(base+"error", 0)
	})
}

func TestAnAvailabilityTopicIsNeverTrustedNotToRetain(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.start(plugPage(0, plugReading, "lwt"))
		for _, word := range []string{"online", "online", "online", "offline", "online"} {
			h.send("lwt", word)
			h.wait(learnTime)
		}
		h.send(plugReading, `{"W": 7}`)
		h.outage(func() { h.retain("lwt", "offline") })
		h.showsInTurn("offline")
	})
}

func TestAReadingThatWasRetainedUnnoticedIsStillOutdated(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(_ *testing.T, h *house) {
		h.start(plugPage(0, plugReading, "lwt"))
		for watts := range 7 {
			h.locked(func() { h.route(plugReading, fmt.Sprintf(`{"W": %d}`, watts), watts == 5) })
			h.wait(learnTime)
		}
		h.retain("lwt", "offline")
		h.retain("lwt", "online")
		h.wait(learnTime)
		h.kill().showsInTurn("--")
	})
}

func TestMessagesInOneBurstKeepTheirOrderThroughARestart(t *testing.T) {
	t.Parallel()
	// A sender may put its readings and its last will on one topic.
	for _, will := range []string{"lwt", plugReading} {
		inEveryHouse(t, func(_ *testing.T, h *house) {
			h.start(plugPage(0, plugReading, will))
			h.retain(plugReading, `{"W": 1}`)
			h.retain(will, "offline")
			h.retain(will, "online")
			h.showsInTurn("--")
			h.restart().showsInTurn("--")
			h.retain(will, "offline")
			h.retain(will, "online")
			h.retain(plugReading, `{"W": 1}`)
			h.showsInTurn("1")
			h.restart().restart().showsInTurn("1")
		})
	}
}

func TestAnOfflineThatWasNotRetainedOutlastsARestart(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.start(plugPage(0, plugReading, "lwt")).retain(plugReading, `{"W": 1}`)
		h.wait(learnTime)
		h.send("lwt", "offline")
		h.send("lwt", "online")
		h.wait(learnTime)
		h.restart().showsInTurn("--")
		h.reload(plugPage(2, plugReading, "lwt")).showsInTurn("--")
	})
}

func TestAVisitWithinAnOutageLeavesNoReading(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.start(plugPage(0, plugReading, "lwt")).retain("lwt", "offline")
		h.wait(learnTime)
		h.outage(func() { h.retain(plugReading, `{"W": 1}`) })
		h.retain("lwt", "online")
		h.showsInTurn("--")
		h.restart().showsInTurn("--")
	})
}

func TestRefusalsDoNotCrowdAWarningOutOfTheLog(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.start(plugPage(0, plugReading, "lwt"))
		for range 20 {
			h.send(plugReading, `{"W": `)
		}
		h.send(plugReading, `{"V": 1}`)
		h.wait(time.Second)
		h.logged("refused a message", 10)
		h.logged("no message has had the key", 1)
	})
}

func TestOtherWarningsDoNotCrowdOutOneThatIsGivenOnce(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.start(plugPage(0, plugReading, "lwt"))
		for i := range 50 {
			h.send("lwt", fmt.Sprintf("word %c", 'A'+i))
			h.send(base+"text", fmt.Sprintf(`{"text": "Hi", "key %c": 1}`, 'A'+i))
			h.wait(10 * time.Millisecond)
		}
		h.send(plugReading, `{"V": 1}`)
		h.wait(time.Second)
		h.logged("left out a part", 11)
		h.logged("The fields are", 1)
	})
}

func TestAReadingSinceAnOfflineStaysThoughTheBrokerAnswersLate(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.start(plugPage(0, plugReading, "lwt")).retain("lwt", "offline")
		h.retain("lwt", "online")
		h.wait(learnTime)
		h.locked(func() { h.habits.replayDelay = 300 * time.Millisecond })
		h.retain(plugReading, `{"W": 1}`)
		h.wait(learnTime)
		h.locked(func() { h.habits.replayDelay = 0 })
		h.restart().showsInTurn("1")
	})
}
