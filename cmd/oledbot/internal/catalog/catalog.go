package catalog

import (
	"bytes"
	"slices"
	"strings"
	"sync"

	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/wildcard"
)

const (
	largestMessage = 256 << 10 // a page reads no more
	// Topics that nothing has announced share this room. Large messages get only a part, so that they crowd out no readings.
	room, roomForLarge = 32 << 20, 8 << 20
	largeMessage       = 8 << 10
	messageOverhead    = 128
	// A topic's last few messages are kept, as a page keeps the keys that the newest lacks.
	messagesKept = 4
)

// Catalog collects what a broker says. It is safe from any goroutine.
type Catalog struct {
	discoveryPrefix, ownPrefix string

	mu            sync.Mutex
	reader        reader
	announcements map[string]announcement // by topic
	tasmotas      map[string]tasmota      // by address
	wanted        map[string]bool         // the topics that an announcement has named
	messages      map[string][]message    // by topic, the newest last
	heard, used   int
	dropped       int
}

type message struct {
	payload  []byte
	order    int
	retained bool
}

// New starts an empty catalog. Home Assistant's announcements are under discoveryPrefix, and oledbot's topics under ownPrefix.
func New(discoveryPrefix, ownPrefix string) *Catalog {
	return &Catalog{
		discoveryPrefix: strings.TrimSuffix(discoveryPrefix, "/") + "/", ownPrefix: strings.TrimSuffix(ownPrefix, "/") + "/",
		reader: newReader(), announcements: map[string]announcement{}, tasmotas: map[string]tasmota{},
		wanted: map[string]bool{}, messages: map[string][]message{},
	}
}

// Hear takes a message. Announcements and values may come in any order, and an empty message takes back its topic's last.
func (c *Catalog) Hear(topic string, payload []byte, retained bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	kind, id, announces := c.announces(topic)
	switch {
	case strings.HasPrefix(topic, tasmotaPrefix):
		c.hearTasmota(topic, string(payload))
	case announces && len(bytes.TrimSpace(payload)) == 0:
		delete(c.announcements, topic)
	case announces:
		a := c.reader.read(kind, id, string(payload))
		c.announcements[topic] = a
		for _, e := range a.entities {
			c.want(e)
		}
	case !strings.HasPrefix(topic, c.ownPrefix):
		c.keep(topic, payload, retained)
	}
}

// announces takes apart <prefix>/<kind>/[<node>/]<id>/config.
func (c *Catalog) announces(topic string) (kind, id string, ok bool) {
	rest, under := strings.CutPrefix(topic, c.discoveryPrefix)
	rest, isConfig := strings.CutSuffix(rest, "/config")
	kind, id, ok = strings.Cut(rest, "/")
	return kind, id, ok && under && isConfig && strings.Count(id, "/") <= 1
}

func (c *Catalog) want(e Entity) {
	c.wanted[e.Topic] = true
	for _, presence := range e.Availability {
		c.wanted[presence.Source] = true
	}
}

func (c *Catalog) keep(topic string, payload []byte, retained bool) {
	kept := c.messages[topic]
	c.used -= weight(topic, kept)
	delete(c.messages, topic)
	if len(payload) > largestMessage {
		return
	}
	if text, err := lenient.CheckedText(payload); err != nil || text == "" {
		return
	}
	limit := room
	if len(payload) > largeMessage {
		kept, limit = nil, roomForLarge
	}
	if c.used+len(payload) > limit {
		if !c.wanted[topic] {
			c.dropped++
			return
		}
		kept = nil
	}
	if len(kept) == messagesKept {
		kept = slices.Delete(kept, 0, 1)
	}
	c.heard++
	kept = append(kept, message{bytes.Clone(payload), c.heard, retained})
	c.messages[topic] = kept
	c.used += weight(topic, kept)
}

func weight(topic string, messages []message) (total int) {
	for _, m := range messages {
		total += messageOverhead + len(topic) + len(m.payload)
	}
	return total
}

// Dropped counts the messages of unannounced topics for which there was no room.
func (c *Catalog) Dropped() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.dropped
}

// Said is a topic's newest message. Its payload must not be changed.
type Said struct {
	Topic   string
	Payload []byte
}

// Last gives the newest message of a topic, or of each topic that a filter matches, in the order in which they came.
func (c *Catalog) Last(source string) (last []Said) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, topic := range c.topicsOf(source) {
		last = append(last, Said{topic, c.newest(topic).payload})
	}
	return last
}

// topicsOf lists the topics of a source that have spoken, in the order of their last messages.
func (c *Catalog) topicsOf(source string) (topics []string) {
	if _, spoke := c.messages[source]; spoke {
		return []string{source}
	}
	if wildcard.In(source) {
		for topic := range c.messages {
			if wildcard.Matches(source, topic) {
				topics = append(topics, topic)
			}
		}
	}
	slices.SortFunc(topics, func(a, b string) int { return c.newest(a).order - c.newest(b).order })
	return topics
}

// newest is for a topic that has spoken.
func (c *Catalog) newest(topic string) message { return c.messages[topic][len(c.messages[topic])-1] }

// Devices lists the announced devices by name, and then the other topics.
func (c *Catalog) Devices() []Device {
	c.mu.Lock()
	defer c.mu.Unlock()
	all := c.allAnnouncements()
	devices := gather(all)
	for _, d := range devices {
		v := c.newViewer()
		for i, e := range d.Entities {
			d.Entities[i].Present = v.present(e)
		}
	}
	return append(devices, c.plainTopics(all)...)
}
