package inbox

import (
	"time"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

// Cause is why a message has come.
type Cause int

// The causes.
const (
	Published        Cause = iota // live, or retained during an outage
	Submitted                     // by a program, and not through the broker
	RetainedAtStart               // its lifetime may have begun in an earlier run
	PerhapsResent                 // the broker retains the last live message, which may have been sent again during an outage
	DeletedMeanwhile              // an empty message that stands for a deletion during an outage
)

// Message is a message that has come, and whom it is for.
type Message struct {
	link.Message
	Cause    Cause
	Digest   retained.Digest
	Deletion bool // it is empty because a retained message was deleted
	retained.Age

	IsCommand   bool
	Rest        string                   // the topic after the display's name
	PageFilters []string                 // of the pages to feed
	IsReport    bool                     // a bridge published it
	IsRepeat    bool                     // the broker has replayed it before, but a changed page may need it
	MayBeWord   bool                     // it may say that a sender is offline, so only an equal message replaces it
	For         func(filter string) bool // whether a page with any such filter would get it

	at time.Time
}

// Size is about how much memory the message holds.
func (m *Message) Size() int { return len(m.Topic) + len(m.Payload) }

// slot names what the message replaces, so that in a flood an older one can be skipped. It is empty if
// the message must not be skipped: a page may need a key that only this one has, or pick it by `when`.
func (m *Message) slot() string {
	if !m.IsCommand || len(m.PageFilters) > 0 || m.clearsOtherSlots() || m.Deletion || m.Cause == PerhapsResent {
		return ""
	}
	c, _ := topic.ParseCommand(m.Rest)
	return c.Slot()
}

// clearsOtherSlots is true for a clear, and for an empty text or bitmap, which takes the lines with it.
func (m *Message) clearsOtherSlots() bool {
	c, _ := topic.ParseCommand(m.Rest)
	return c.Name == "clear" || c.Slot() == topic.MainSlot && len(m.Payload)+m.Skipped == 0
}
