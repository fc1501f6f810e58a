package live

import (
	"cmp"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/formula"
	"github.com/oledbot/oledbot/internal/inbound"
)

// Message is a message with its payload read.
type Message struct {
	inbound.Message
	value formula.Value // NoMessage if the payload is empty, or has a fault
}

// Read reads a message that has come at a time.
func Read(m inbound.Message, now time.Time) Message {
	if m.Origin != inbound.Repeated {
		m.Heard = cmp.Or(m.Heard, clock.Taken(now))
	}
	if m.Origin == inbound.Live {
		m.NotBefore = m.Heard
	}
	value, given, err := formula.Read(m.Payload, cmp.Or(m.Heard, clock.Taken(now)))
	if m.Fault = cmp.Or(m.Fault, err); m.Fault != nil || !given {
		value = formula.NoMessage()
	}
	return Message{m, value}
}

func (m Message) isEmpty() bool { return m.value.Sent().IsZero() }
