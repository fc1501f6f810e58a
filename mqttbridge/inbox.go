package mqttbridge

import (
	"context"
	"sync"
	"time"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

// With the inbox full, the bridge stops reading, and the broker holds or drops the rest.
const (
	inboxMessages = 4096
	inboxBytes    = 8 << 20
)

type arrival struct {
	link.Message
	at time.Time
}

// inbox takes messages off paho's goroutine, which must not wait for a slow decode.
type inbox struct {
	filled, emptied chan struct{}

	mu      sync.Mutex
	waiting []arrival
	bytes   int
}

func newInbox() *inbox {
	return &inbox{filled: make(chan struct{}, 1), emptied: make(chan struct{}, 1)}
}

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (in *inbox) put(ctx context.Context, m link.Message) {
	for !in.offer(m) {
		select {
		case <-in.emptied:
		case <-ctx.Done():
			return
		}
	}
	signal(in.filled)
}

func (in *inbox) offer(m link.Message) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	if len(in.waiting) >= inboxMessages || in.bytes >= inboxBytes {
		return false
	}
	in.waiting, in.bytes = append(in.waiting, arrival{m, time.Now()}), in.bytes+len(m.Topic)+len(m.Payload)
	return true
}

// take waits for messages, and returns all that there are.
func (in *inbox) take(ctx context.Context) (batch []arrival) {
	select {
	case <-in.filled:
	case <-ctx.Done():
		return nil
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	batch, in.waiting, in.bytes = in.waiting, nil, 0
	signal(in.emptied)
	return batch
}
