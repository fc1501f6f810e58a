package dispatch

import (
	"maps"
	"strings"
	"sync"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

// Above this many origins, those that can no longer matter are dropped.
const manyOrigins = 1024

// origins knows which topic filled each slot, so that the deletion of a
// retained message does not remove what has since taken its place.
type origins struct {
	scene  *scene.Scene
	ledger *retained.Ledger

	mu       sync.Mutex
	topics   map[string]string // by slot
	mainText string            // tells when a program has replaced the text through the scene
}

// note records a command that was acted on. The topic is empty if it did not come from the broker.
func (o *origins) note(c topic.Command, name string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	switch {
	case c.Name == "line":
		delete(o.topics, topic.MainSlot)
	case c.Name == topic.Log:
		o.topics[topic.MainSlot] = "" // taken, and by nothing that can be deleted
	case c.Slot() == topic.MainSlot:
		o.mainText = o.scene.Status().Text
	}
	if len(o.topics) > manyOrigins {
		maps.DeleteFunc(o.topics, func(_, name string) bool {
			held, unsure := o.ledger.Held(name)
			return held == 0 && !unsure
		})
	}
	o.topics[c.Slot()] = name
}

// cleared records that all content has been removed.
func (o *origins) cleared() {
	o.mu.Lock()
	defer o.mu.Unlock()
	maps.DeleteFunc(o.topics, func(slot, _ string) bool {
		c, _ := topic.ParseCommand(slot)
		return c.Effect == topic.Content
	})
}

// vacant reports whether no message has put anything where a command would.
func (o *origins) vacant(c topic.Command) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	for slot := range o.topics {
		if slot == c.Slot() || c.Slot() == topic.MainSlot && strings.HasPrefix(slot, "line/") {
			return false
		}
	}
	return c.Slot() != topic.MainSlot || o.scene.Status().Text == ""
}

// filled reports whether a topic was the last to fill a command's slot.
func (o *origins) filled(c topic.Command, name string) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	if text := o.scene.Status().Text; c.Slot() == topic.MainSlot && text != "" && text != o.mainText {
		return false
	}
	return o.topics[c.Slot()] == name
}
