package news

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/session"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

const (
	// With no marker to end it, a replay is taken to be over once nothing has come for replayQuiet.
	replayQuiet = 400 * time.Millisecond
	// Some brokers replay beside their other work, so a marker can overtake.
	afterMarker      = 150 * time.Millisecond
	markerPatience   = 5 * time.Second
	longestReplay    = time.Minute
	replayCheckEvery = 50 * time.Millisecond
	maxReplayed      = 8192
)

// progress is what one connection has seen of the broker's store.
type progress struct {
	replays       int
	toWildcard    bool // one of the display's topics was replayed that no lasting filter names
	stateReplayed bool // the broker still has the state that the bridge retained, so it has kept its store
	stateEchoed   bool // it has been given one
}

// noteProgress follows the broker's replay of its store, and the bridge's own messages as they come back.
func (r *Receiver) noteProgress(m link.Message) {
	switch p := &r.progress; m.Topic {
	case r.Tree.Of(topic.Sync):
		if _, sent := r.markers[string(m.Payload)]; sent {
			r.markers[string(m.Payload)]++
			r.markerCame.Raise()
		}
	case r.Tree.Of(topic.State):
		p.stateReplayed, p.stateEchoed = p.stateReplayed || m.Retained, p.stateEchoed || !m.Retained
	}
	if m.Retained && r.replayed != nil {
		r.progress.replays++
		if _, ours := r.Tree.Rest(m.Topic); ours && !r.conn.HasFilter(m.Topic) {
			r.progress.toWildcard = true
		}
		if len(r.replayed) < maxReplayed {
			r.replayed[m.Topic] = true
		}
	}
}

func (r *Receiver) seen() progress {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.progress
}

func (r *Receiver) copiesOf(marker string) int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.markers[marker]
}

func (r *Receiver) isMissing(name string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return !r.replayed[name] && r.conn.CanReplay(name)
}

// CatchUp gets all that the broker retains for the display, at the start of a connection, and delivers
// what has changed. If the broker has kept its store, what it has not replayed was deleted.
func (r *Receiver) CatchUp(ctx context.Context) error {
	// The first marker matches two subscriptions, which shows whether the broker sends a copy for each.
	// The second shows that all those copies are in.
	syncTopic, first := r.Tree.Of(topic.Sync), newMarker()
	overlapped, err := r.conn.Replay(ctx, []string{syncTopic}, func() error { return r.awaitReplay(ctx, first) })
	if err != nil {
		return err
	}
	if r.returnsMarker = r.copiesOf(first) > 0; r.returnsMarker {
		if err := r.awaitReplay(ctx, newMarker()); err != nil {
			return err
		}
	}
	if err := r.askForTheRest(ctx); err != nil {
		return err
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	switch copies := r.markers[first]; {
	case copies > 1:
		r.copies.habit = copyEach
	case copies == 1 && overlapped && r.conn.Follows(syncTopic):
		r.copies.habit = copyOnce
	}
	storeKept := r.progress.stateReplayed
	if r.holdsState && !storeKept {
		r.Ledger.StoreLost()
	}
	r.caughtUp, r.holdsState, r.replayed = true, storeKept, nil
	news := r.judgeHeld()
	if storeKept {
		news = append(news, r.deletions(r.Ledger.Unheard(false))...)
	}
	r.upToDate = slices.DeleteFunc(slices.Clone(r.Pages.Filters()), func(filter string) bool { return !r.conn.HasFilter(filter) })
	r.gaps.end(r.upToDate)
	r.recallOffline()
	r.release(news)
	return nil
}

// askForTheRest names the topics that a wildcard may not have brought. RabbitMQ and AWS IoT replay nothing to one.
func (r *Receiver) askForTheRest(ctx context.Context) error {
	wildcardsReplay := r.seen().toWildcard
	if !wildcardsReplay {
		if err := r.askByName(ctx, r.fixedTopics()); err != nil {
			return err
		}
	}
	if err := r.awaitQuiet(ctx, "", afterMarker); err != nil {
		return err
	}
	if seen := r.seen(); seen.stateReplayed || !wildcardsReplay && seen.replays > 0 {
		if err := r.askByName(ctx, r.Ledger.Unheard(wildcardsReplay)); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(r.Ledger.Unheard(true), r.isMissing) { // wait longer before anything is taken for deleted
		return r.awaitQuiet(ctx, "", replayQuiet)
	}
	return nil
}

func (t *Tracker) fixedTopics() []string {
	topics := []string{t.Tree.Of(topic.Lifetimes), t.Tree.Of(topic.State)}
	for _, tree := range []topic.Tree{t.Tree.Shared(), t.Tree} {
		for line := range t.Lines {
			topics = append(topics, tree.Of(fmt.Sprint("line/", line+1)))
		}
		for _, c := range slices.Backward(topic.Commands) { // so that text comes last, and wins
			if c.Effect != topic.Event && c.Argument == "" {
				topics = append(topics, tree.Of(c.Name))
			}
		}
	}
	return topics
}

func (r *Receiver) askByName(ctx context.Context, topics []string) error {
	topics = slices.DeleteFunc(topics, func(name string) bool { return !r.isMissing(name) })
	for round := range slices.Chunk(topics, session.MaxReplay) {
		if _, err := r.conn.Replay(ctx, round, func() error { return r.awaitReplay(ctx, newMarker()) }); err != nil {
			return err
		}
	}
	return nil
}

func newMarker() string { return fmt.Sprintf(`{"sync":%q}`, rand.Text()) }

// awaitReplay publishes a marker, which the broker queues behind what it is replaying, and waits for it to come back.
func (r *Receiver) awaitReplay(ctx context.Context, marker string) error {
	r.mu.Lock()
	r.markers[marker] = 0
	r.mu.Unlock()
	err := r.conn.Publish(ctx, link.Message{Topic: r.Tree.Of(topic.Sync), Payload: []byte(marker)})
	switch {
	case err == nil && r.returnsMarker:
		return r.awaitQuiet(ctx, marker, markerPatience)
	case err == nil || errors.Is(err, session.ErrDenied):
		return r.awaitQuiet(ctx, marker, replayQuiet)
	}
	return err
}

// awaitQuiet returns when the marker is back, or when nothing has been replayed for some time.
func (r *Receiver) awaitQuiet(ctx context.Context, marker string, quiet time.Duration) error {
	replays := r.seen().replays
	for began, idle := time.Now(), time.Duration(0); r.copiesOf(marker) == 0 && idle < quiet && time.Since(began) < longestReplay; {
		select {
		case <-r.markerCame:
		case <-time.After(replayCheckEvery):
			if now := r.seen().replays; now != replays {
				replays, idle = now, 0
			} else if !r.conn.Receiving() {
				idle += replayCheckEvery
			}
		case <-r.conn.Ended():
			return r.conn.Err()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}
