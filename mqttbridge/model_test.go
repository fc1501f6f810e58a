package mqttbridge_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/oledbot/oledbot/internal/check"
)

// A card's lifetime is longer than all the short steps of a run together, so only a long wait ends one.
const modelLifetime = 10 * time.Minute

// model is the rules of docs/outages.md, for a display that knows exactly what the broker retains.
type model struct {
	store, known map[string]string // what is retained, and what was when the display last had a connection
	connected    bool
	slots        map[string]shown
	ends         map[[2]string]time.Time // of lifetimes, by topic and payload
	recorded     map[[2]string]time.Time // those that the broker holds for a restart
}

type shown struct {
	topic, text string
	ends        time.Time
}

func (m *model) apply(topic, payload string) {
	slot := path.Base(topic)
	switch text, mortal := strings.CutSuffix(strings.TrimPrefix(payload, `{"text":"`), `","lifetime":"10m"}`); {
	case mortal:
		m.ends[[2]string{topic, payload}] = time.Now().Add(modelLifetime)
		m.slots[slot] = shown{topic, text, time.Now().Add(modelLifetime)}
	case payload != "":
		m.slots[slot] = shown{topic: topic, text: text}
	case slot != "contrast":
		delete(m.slots, slot)
	}
}

func (m *model) publish(topic, payload string, retain bool) {
	if retain && payload == "" {
		delete(m.store, topic)
	} else if retain {
		m.store[topic] = payload
	}
	if m.connected {
		m.apply(topic, payload)
	}
}

func (m *model) disconnect() {
	if m.connected {
		m.connected, m.known, m.recorded = false, maps.Clone(m.store), maps.Clone(m.ends)
		maps.DeleteFunc(m.recorded, func(card [2]string, _ time.Time) bool { return m.store[card[0]] != card[1] })
	}
}

func (m *model) loseStore() { m.store, m.known, m.recorded = map[string]string{}, nil, nil }

// reconnect goes through the topics in order, in which "all" comes before "desk".
func (m *model) reconnect() {
	for topic := range m.known {
		if m.store[topic] == "" && m.slots[path.Base(topic)].topic == topic {
			m.apply(topic, "")
		}
	}
	for _, topic := range slices.Sorted(maps.Keys(m.store)) {
		if m.store[topic] != m.known[topic] {
			m.apply(topic, m.store[topic])
		}
	}
	m.connected = true
}

func (m *model) restart() {
	m.disconnect()
	m.slots, m.ends, m.connected = map[string]shown{}, map[[2]string]time.Time{}, true
	for _, topic := range slices.Sorted(maps.Keys(m.store)) {
		card, slot := [2]string{topic, m.store[topic]}, path.Base(topic)
		ends, began := m.recorded[card]
		if !began || ends.After(time.Now()) {
			m.apply(topic, m.store[topic])
		}
		if began {
			m.ends[card] = ends
		}
		if began && m.slots[slot].topic == topic {
			m.slots[slot] = shown{topic, m.slots[slot].text, ends}
		}
	}
}

func (m *model) texts() (texts []string) {
	for slot, s := range m.slots {
		if slot != "contrast" && (s.ends.IsZero() || s.ends.After(time.Now())) {
			texts = append(texts, s.text)
		}
	}
	if _, fed := m.slots["sensor"]; !fed {
		texts = append(texts, "--")
	}
	return texts
}

func randomMessage(random *rand.Rand, topics []string) (topic, payload string) {
	topic = topics[random.IntN(len(topics))]
	// Few values, so that they come again.
	switch slot, value := path.Base(topic), random.IntN(2)+1; {
	case slot == "contrast":
		return topic, fmt.Sprint(value)
	case random.IntN(4) == 0:
		return topic, ""
	case slot != "sensor" && random.IntN(3) == 0:
		return topic, fmt.Sprintf(`{"text":"%s %d","lifetime":"10m"}`, slot, value)
	default:
		return topic, fmt.Sprint(slot, " ", value)
	}
}

func TestAnyMixOfMessagesOutagesAndRestartsFollowsTheModel(t *testing.T) {
	t.Parallel()
	inEverySeededHouse(t, 8, followModel)
}

func inEverySeededHouse(t *testing.T, seeds uint64, test func(*testing.T, *house, *rand.Rand)) {
	t.Helper()
	for name, habits := range everyHabit {
		for seed := range check.Repeats(seeds) {
			t.Run(fmt.Sprint(name, " ", seed), func(t *testing.T) {
				inHouse(t, habits, func(t *testing.T, h *house) { test(t, h, rand.New(rand.NewPCG(seed, uint64(len(name))))) })
			})
		}
	}
}

func followModel(t *testing.T, h *house, random *rand.Rand) {
	topics := []string{base + "text", "oledbot/all/text", base + "contrast", "oledbot/all/contrast", "home/sensor"}
	if !h.habits.noWildcardReplay {
		topics = append(topics, base+"page/a", "oledbot/all/page/a", base+"page/b")
	}
	m := &model{store: map[string]string{}}
	m.restart()
	h.start(page("home/sensor", "{{ . }}"))
	for range 40 {
		switch step := random.IntN(12); {
		case step < 6:
			for range 1 + random.IntN(4) {
				topic, payload := randomMessage(random, topics)
				retain := random.IntN(3) > 0
				t.Logf("%s %q, retained: %t", topic, payload, retain)
				h.locked(func() { h.route(topic, payload, retain) })
				m.publish(topic, payload, retain)
				h.wait(time.Duration(random.IntN(400)) * time.Millisecond)
			}
			h.wait(learnTime)
		case step < 10 && m.connected:
			t.Log("an outage begins")
			h.setDown(errUnreachable)
			if m.disconnect(); random.IntN(5) == 0 {
				t.Log("the store is lost")
				h.loseStore()
				m.loseStore()
			}
		case step < 9:
			t.Log("the outage ends")
			m.reconnect()
			h.outage(func() {})
		case step < 11:
			t.Log("a restart")
			h.stop()
			h.setDown(nil)
			m.restart()
			h.start(h.options...)
		default:
			t.Log("a long wait")
			h.wait(modelLifetime)
		}
		h.showsInTurn(m.texts()...)
		if want, set := m.slots["contrast"]; set && fmt.Sprint(h.glass.Contrast()) != want.text {
			t.Fatalf("the contrast is %d, want %s", h.glass.Contrast(), want.text)
		}
	}
	h.heard(base+"error", 0)
}
