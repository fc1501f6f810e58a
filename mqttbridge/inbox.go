package mqttbridge

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

// A full inbox drops what newer messages replace. If that is not enough, the
// bridge stops reading, and the broker holds or drops the rest.
const (
	inboxMessages = 4096
	inboxBytes    = 8 << 20
)

type arrival struct {
	link.Message
	slot string // names what it replaces; empty if nothing
	at   time.Time
}

func (a *arrival) size() int { return len(a.Topic) + len(a.Payload) }

// inbox takes messages off paho's goroutine, which must not wait for a slow decode.
type inbox struct {
	filled, emptied chan struct{}

	mu      sync.Mutex
	seen    history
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

// put returns once there is room for another message.
func (in *inbox) put(ctx context.Context, m link.Message, slot string) {
	if in.add(arrival{m, slot, time.Now()}) {
		return
	}
	select {
	case <-in.emptied:
	case <-ctx.Done():
	}
}

func (in *inbox) add(a arrival) (room bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.seen.note(a.Message) && a.Retained {
		return true
	}
	in.waiting, in.bytes = append(in.waiting, a), in.bytes+a.size()
	signal(in.filled)
	// More than the newest is kept, in case that one is refused.
	for _, keep := range []int{16, 2} {
		if in.full() {
			in.keepNewest(keep)
		}
	}
	select {
	case <-in.emptied: // a signal from before this message
	default:
	}
	return !in.full()
}

// full leaves room for two of the largest messages, so that a third can replace the first.
func (in *inbox) full() bool {
	return len(in.waiting) >= inboxMessages || len(in.waiting) > 2 && in.bytes > inboxBytes
}

func (in *inbox) keepNewest(keep int) {
	left := map[string]int{}
	for _, a := range in.waiting {
		left[a.slot]++
	}
	kept := in.waiting[:0]
	for _, a := range in.waiting {
		if left[a.slot]--; a.slot == "" || left[a.slot] < keep {
			kept = append(kept, a)
		} else {
			in.bytes -= a.size()
		}
	}
	in.waiting = slices.Delete(in.waiting, len(kept), len(in.waiting))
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
