package report

import (
	"context"
	"errors"
	"sync"

	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/session"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

const outboxBytes = 1 << 20

// Outbox holds errors, warnings and button presses on their way to the broker.
// It drops them while there is no connection, as they would be stale by the next.
type Outbox struct {
	filled wake.Signal

	mu      sync.Mutex
	isOpen  bool
	waiting []link.Message // their topics lack the display's base
	bytes   int
}

// Open begins to keep messages, for a new connection.
func (o *Outbox) Open() { o.reset(true) }

func (o *Outbox) reset(open bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.isOpen, o.waiting, o.bytes = open, nil, 0
}

// Post never waits.
func (o *Outbox) Post(rest string, payload []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.isOpen && o.bytes < outboxBytes {
		o.waiting, o.bytes = append(o.waiting, link.Message{Topic: rest, Payload: payload}), o.bytes+len(payload)
		o.filled.Raise()
	}
}

func (o *Outbox) take() (batch []link.Message) {
	o.mu.Lock()
	defer o.mu.Unlock()
	batch, o.waiting, o.bytes = o.waiting, nil, 0
	return batch
}

// Send publishes until the connection ends. Only the first message on each
// topic waits for an acknowledgement, which shows whether the topic is allowed.
func (o *Outbox) Send(ctx context.Context, conn *session.Conn, tree topic.Tree) error {
	allowed := map[string]bool{}
	for {
		for _, m := range o.take() {
			var err error
			if m.Topic = tree.Of(m.Topic); allowed[m.Topic] {
				err = conn.Post(ctx, m)
			} else {
				err = conn.Publish(ctx, m)
			}
			if allowed[m.Topic] = err == nil; err != nil && !errors.Is(err, session.ErrDenied) {
				return err
			}
		}
		select {
		case <-o.filled:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
