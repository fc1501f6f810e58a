package live

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/inbound"
	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/presence"
)

// Presence has the fields of scene.Presence.
type Presence struct{ Source, Field, Online, Offline string }

var errNoWord = errors.New("the message does not say it")

// witness follows one source that says whether a sender is there.
type witness struct {
	Presence
	rule presence.Rule

	last map[string]testimony // by topic, as the source may be a filter
	// offlineAt is the latest moment at which it may have said offline. A reading from before then is outdated.
	offlineAt clock.Stamp
}

// testimony is what a topic last said.
type testimony struct {
	offline bool
	heard   clock.Stamp
}

// newWitness takes the source of the readings that it is about.
func newWitness(p Presence, readings string) (*witness, error) {
	rule, err := presence.NewRule(p.Field, p.Online, p.Offline, p.Source == readings)
	switch {
	case p.Source == "":
		err = errors.New("it needs a topic")
	case p.Online != "" && lenient.SameWord(p.Online, p.Offline):
		err = errors.New("online and offline are the same word")
	}
	if err != nil {
		return nil, fmt.Errorf("availability: %w", err)
	}
	return &witness{Presence: p, rule: rule, last: map[string]testimony{}}, nil
}

func (w *witness) saysOffline() bool {
	for _, t := range w.last {
		if t.offline {
			return true
		}
	}
	return false
}

// hear takes a message of the witness's source, and reports whether it is news of the sender being offline.
func (w *witness) hear(m Message, now time.Time) (offline bool, warning error) {
	w.noteOffline(m.OfflineAt)
	if m.Fault != nil {
		return false, fmt.Errorf("availability: %w", m.Fault)
	}
	if last, spoke := w.last[m.Topic]; spoke && m.Origin == inbound.Repeated && m.Heard.Compare(last.heard) <= 0 {
		return false, nil
	}
	word, found := w.rule.Word(m.value)
	offline, known := w.rule.Meaning(word)
	switch {
	case known || m.isEmpty(): // an empty message takes its topic's word back
	case found:
		warning = fmt.Errorf("availability: %.40q means neither online nor offline: name it, as in availability: {topic: %s, online: %.40[1]q}, or with offline", word, w.Source)
	default:
		warning = fmt.Errorf("availability: %w in %s: write availability: {topic: %s, field: …}, with one of %s",
			errNoWord, cmp.Or(w.Field, "state or status"), w.Source, m.value.Fields(nil))
	}
	if _, settles := w.rule.Judge(m.value); settles || m.isEmpty() {
		w.record(m, offline, now)
	}
	return offline && m.Origin != inbound.Repeated, warning
}

func (w *witness) record(m Message, offline bool, now time.Time) {
	if _, spoke := w.last[m.Topic]; spoke || len(w.last) < mostTopics || offline && w.forgetOneOnline() {
		w.last[m.Topic] = testimony{offline, m.Heard}
	}
	switch {
	case !offline:
	case m.Origin == inbound.Live: // not now, as a later reading may already be queued behind it
		w.noteOffline(m.Heard)
	case m.Origin == inbound.Stored || w.offlineAt.IsZero(): // it may have been sent at any time up to now
		w.noteOffline(clock.Taken(now))
	}
}

// forgetOneOnline makes room for a topic that is offline, and reports whether it could.
func (w *witness) forgetOneOnline() bool {
	for topic, t := range w.last {
		if !t.offline {
			delete(w.last, topic)
			return true
		}
	}
	return false
}

func (w *witness) noteOffline(at clock.Stamp) {
	if inbound.IsSince(at, w.offlineAt) {
		w.offlineAt = at
	}
}

// inherit takes whatever an older witness of the same source has heard later.
func (w *witness) inherit(old *witness) {
	w.noteOffline(old.offlineAt)
	for topic, t := range old.last {
		if own, spoke := w.last[topic]; !spoke || t.heard.Compare(own.heard) > 0 {
			w.last[topic] = t
		}
	}
}
