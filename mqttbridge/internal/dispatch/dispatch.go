// Package dispatch turns a topic and a payload into a call on the scene. It knows no connection.
package dispatch

import (
	"fmt"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/charset"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/inbound"
	"github.com/oledbot/oledbot/internal/payload"
	"github.com/oledbot/oledbot/mqttbridge/internal/inbox"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

// Dispatcher gives each message to the command and the pages that it is for. It is safe from any goroutine.
type Dispatcher struct {
	scene     *scene.Scene
	screen    render.Screen
	charset   charset.Charset
	maxLength int
	ledger    *retained.Ledger
	lifetimes *retained.Lifetimes
	origins   origins
}

// New returns a dispatcher that reads text in a charset, and refuses a payload above maxLength.
func New(s *scene.Scene, screen render.Screen, text charset.Charset, maxLength int, ledger *retained.Ledger, lifetimes *retained.Lifetimes) *Dispatcher {
	return &Dispatcher{s, screen, text, maxLength, ledger, lifetimes, origins{scene: s, ledger: ledger, topics: map[string]string{}}}
}

func (d *Dispatcher) checkLength(m inbox.Message) error {
	if length := max(len(m.Payload), m.Skipped); length > d.maxLength {
		return fmt.Errorf("a message of %d bytes is above the limit of %d", length, d.maxLength)
	}
	return nil
}

// Feed gives a message to the pages. An error means that none could read it.
func (d *Dispatcher) Feed(m inbox.Message) (warnings []error, err error) {
	defer refuseOnPanic(&err)
	in := inbound.Message{Topic: m.Topic, Fault: d.checkLength(m), For: m.For, Heard: m.Heard, NotBefore: m.NotBefore, OfflineAt: d.ledger.OfflineAt(m.Topic)}
	if in.Fault == nil {
		in.Payload = d.charset.ToUTF8(m.Payload)
	}
	if m.IsRepeat {
		in.Origin = inbound.Repeated
	} else if m.Retained || m.Cause == inbox.DeletedMeanwhile {
		in.Origin = inbound.Stored
	}
	receipt := d.scene.Receive(in)
	d.ledger.NoteReceipt(m.Topic, receipt)
	switch {
	case m.IsCommand && in.Fault != nil: // the command's refusal says so
		return nil, nil
	case m.IsCommand && receipt.Err != nil: // the command may have changed the screen, so it is no error
		return append(receipt.Warnings, receipt.Err), nil
	}
	return receipt.Warnings, receipt.Err
}

// Deliver acts on a command. An error means that it was refused, and each warning names a part that was left out.
func (d *Dispatcher) Deliver(m inbox.Message) (warnings []error, err error) {
	if err := d.checkLength(m); err != nil {
		return nil, err
	}
	c, known := topic.ParseCommand(m.Rest)
	switch {
	case m.Deletion && c.Effect != topic.Content:
		return nil, nil // a setting stays as it is
	case !known:
		return nil, topic.UnknownCommand(m.Rest)
	case c.Name == topic.Log && (m.Retained || len(m.Payload) == 0):
		return nil, nil // an old line would pass for a new one, and an empty message may be a deletion
	case m.Retained && c.Effect == topic.Event:
		return nil, fmt.Errorf("a retained %s is never acted on: publish it without retain", c.Name)
	case m.Cause == inbox.DeletedMeanwhile && !d.origins.filled(c, m.Topic):
		return nil, nil
	case m.Cause == inbox.PerhapsResent && c.Name != "line" && d.origins.filled(c, m.Topic): // a line may lie hidden under text
		return nil, nil
	}
	if warnings, err = d.act(c, m); err != nil {
		return nil, err
	}
	switch {
	case c.Name == "clear" && payload.Pressed(m.Payload):
		d.origins.cleared()
	case m.Cause == inbox.Submitted:
		d.origins.note(c, "")
	default:
		d.origins.note(c, m.Topic)
	}
	return warnings, nil
}

// resume goes on with a lifetime that began before a restart, and notes any other for the next restart.
func (d *Dispatcher) resume(m inbox.Message, card render.Card) (resumed render.Card, over bool) {
	ends := d.lifetimes.Ends(m.Topic, m.Digest)
	if ends.IsZero() || m.Cause != inbox.RetainedAtStart {
		if m.Cause != inbox.Submitted {
			d.lifetimes.Note(m.Topic, m.Digest, clock.Taken(time.Now().Add(card.Lifetime)))
		}
		return card, false
	}
	left := time.Until(ends.Instant())
	if !ends.IsDated() {
		card.Lifetime = min(card.Lifetime, left)
	} else if card.Expires.IsZero() || ends.Date().Before(card.Expires) {
		card.Expires = ends.Date() // the scene keeps a date right when the clock is set
	}
	return card, left <= 0
}
