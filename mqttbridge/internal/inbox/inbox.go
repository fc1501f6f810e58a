// Package inbox is the bounded queue between the network and the scene. In a flood it skips what newer messages replace.
package inbox

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/oledbot/oledbot/internal/wake"
)

// A full inbox drops what newer messages replace. If that is not enough, the
// bridge stops reading, and the broker holds or drops the rest.
const (
	maxMessages = 4096
	maxBytes    = 8 << 20
)

// A message that has waited this long is skipped if a newer one replaces it.
const skipAfter = 200 * time.Millisecond

// Inbox takes messages off paho's goroutine, which must not wait for a slow decode.
type Inbox struct {
	filled, emptied wake.Signal
	most            int
	replaces        func(*Message) string // when it is full, older messages with the same name go, unless that is empty
	skipped         func()

	mu      sync.Mutex
	waiting []Message
	bytes   int
}

// New returns an empty inbox.
func New() *Inbox {
	return &Inbox{filled: wake.New(), emptied: wake.New(), most: maxMessages, replaces: (*Message).slot, skipped: func() {}}
}

// AwaitRoom returns once there is room for another message.
func (in *Inbox) AwaitRoom(ctx context.Context) {
	for ctx.Err() == nil && !in.hasRoom() {
		select {
		case <-in.emptied:
		case <-ctx.Done():
		}
	}
}

func (in *Inbox) hasRoom() bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return !in.full()
}

// Add never waits.
func (in *Inbox) Add(m Message) {
	in.mu.Lock()
	defer in.mu.Unlock()
	m.at = time.Now()
	in.waiting, in.bytes = append(in.waiting, m), in.bytes+m.Size()
	in.filled.Raise()
	// More than the newest is kept, in case that one is refused.
	for _, keep := range []int{16, 2} {
		if in.full() {
			in.keepNewest(keep)
		}
	}
}

// full leaves room for two of the largest messages, so that a third can replace the first.
func (in *Inbox) full() bool {
	return len(in.waiting) >= in.most || len(in.waiting) > 2 && in.bytes > maxBytes
}

func (in *Inbox) keepNewest(keep int) {
	left := map[string]int{}
	for _, m := range in.waiting {
		left[in.replaces(&m)]++
	}
	kept := in.waiting[:0]
	for _, m := range in.waiting {
		slot := in.replaces(&m)
		if left[slot]--; slot == "" || left[slot] < keep {
			kept = append(kept, m)
		} else {
			in.bytes -= m.Size()
		}
	}
	if len(kept) < len(in.waiting) {
		in.skipped()
	}
	in.waiting = slices.Delete(in.waiting, len(kept), len(in.waiting))
}

// take waits for messages, and returns all that there are.
func (in *Inbox) take(ctx context.Context) (batch []Message) {
	select {
	case <-in.filled:
	case <-ctx.Done():
		return nil
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	batch, in.waiting, in.bytes = in.waiting, nil, 0
	in.emptied.Raise()
	return batch
}

// Run gives each message to act, which reports whether it was taken. It returns when ctx ends.
func (in *Inbox) Run(ctx context.Context, act func(Message) (taken bool)) {
	for ctx.Err() == nil {
		workThrough(in.take(ctx), func(m Message) bool { return ctx.Err() != nil || act(m) })
	}
}

// workThrough acts on messages in order. When it falls behind, it sets aside
// those that a later one replaces, and goes back to them only if that one is refused.
func workThrough(batch []Message, act func(Message) bool) {
	last := map[string]int{}
	for i, m := range batch {
		last[m.slot()] = i
	}
	aside := map[string][]Message{}
	for i, m := range batch {
		slot := m.slot()
		if slot != "" && i < last[slot] && time.Since(m.at) > skipAfter {
			aside[slot] = append(aside[slot], m)
			continue
		}
		if m.clearsOtherSlots() || m.Deletion { // what was set aside must not come back after it
			for slot, older := range aside {
				tryNewest(older, act)
				delete(aside, slot)
			}
		}
		tryNewest(append(aside[slot], m), act)
		delete(aside, slot)
	}
}

func tryNewest(messages []Message, act func(Message) bool) {
	for _, m := range slices.Backward(messages) {
		if act(m) {
			return
		}
	}
}
