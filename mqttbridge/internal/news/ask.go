package news

import (
	"context"
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge/internal/session"
)

const (
	// The broker is asked what it retains once messages have paused, or have kept coming for too long.
	quietBeforeAsking = 100 * time.Millisecond
	longestBeforeAsk  = 800 * time.Millisecond
	answerTime        = 200 * time.Millisecond
	restAfterAsking   = 300 * time.Millisecond
)

// KeepAsking keeps the ledger sure, by asking the broker what it retains on the
// topics that have had a live message. It returns when ctx ends or a request fails.
func (r *Receiver) KeepAsking(ctx context.Context) error {
	for r.awaitGap(ctx) == nil {
		for more := true; more; {
			topics := r.Ledger.Ask(session.MaxReplay)
			more = len(topics) == session.MaxReplay
			if err := r.ask(ctx, topics); err != nil {
				return err
			}
		}
		_ = wake.Sleep(ctx, restAfterAsking) // awaitGap fails too if ctx has ended
	}
	return ctx.Err()
}

// awaitGap waits for a live message, or for a sensor to fall silent, and then for a gap in the messages.
func (r *Receiver) awaitGap(ctx context.Context) error {
	var fellSilent <-chan time.Time
	if next := r.Ledger.NextAsk(); !next.IsZero() {
		fellSilent = time.After(time.Until(next))
	}
	select {
	case <-r.liveCame:
	case <-fellSilent:
	case <-ctx.Done():
	}
	for began := time.Now(); time.Since(began) < longestBeforeAsk && wake.Sleep(ctx, quietBeforeAsking) == nil; {
		select {
		case <-r.liveCame:
		default:
			return nil
		}
	}
	return ctx.Err()
}

// ask takes silence for "not retained". An answer that comes late is still entered in the ledger.
func (r *Receiver) ask(ctx context.Context, topics []string) error {
	if topics = slices.DeleteFunc(topics, func(name string) bool { return !r.conn.CanReplay(name) }); len(topics) == 0 {
		return nil
	}
	allowed, err := r.conn.Replay(ctx, topics, func() error { return wake.Sleep(ctx, answerTime) })
	if allowed {
		r.Ledger.NoAnswer(topics)
	}
	r.Learned()
	return err
}
