package retained

import (
	"cmp"
	"slices"
	"sync"

	"github.com/oledbot/oledbot/internal/clock"
)

const maxLifetimes = 512

type card struct {
	topic  string
	digest Digest
	ends   clock.Stamp
}

// Lifetimes remembers when the lifetime of each retained card ends. That goes
// into the [Record], so that a restart does not begin them again.
type Lifetimes struct {
	ledger *Ledger
	mu     sync.Mutex
	cards  []card // oldest first
}

// NewLifetimes returns an empty list, which asks a ledger which cards are retained.
func NewLifetimes(ledger *Ledger) *Lifetimes { return &Lifetimes{ledger: ledger} }

func (l *Lifetimes) index(topic string, digest Digest) int {
	return slices.IndexFunc(l.cards, func(c card) bool { return c.topic == topic && c.digest == digest })
}

// Note sets when a card's lifetime ends.
func (l *Lifetimes) Note(topic string, digest Digest, ends clock.Stamp) {
	l.mu.Lock()
	defer l.mu.Unlock()
	spare := l.index(topic, digest)
	if spare < 0 && len(l.cards) >= maxLifetimes {
		spare = max(0, slices.IndexFunc(l.cards, func(c card) bool {
			held, _ := l.ledger.Held(c.topic)
			return held != c.digest
		}))
	}
	if spare >= 0 {
		l.cards = slices.Delete(l.cards, spare, spare+1)
	}
	l.cards = append(l.cards, card{topic, digest, ends})
}

// Ends returns what was noted for a card, or zero.
func (l *Lifetimes) Ends(topic string, digest Digest) clock.Stamp {
	l.mu.Lock()
	defer l.mu.Unlock()
	if i := l.index(topic, digest); i >= 0 {
		return l.cards[i].ends
	}
	return clock.Stamp{}
}

func (l *Lifetimes) load(list []lifetime) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, c := range list {
		if len(l.cards) < maxLifetimes && l.index(c.Topic, c.Card) < 0 {
			l.cards = append(l.cards, card{c.Topic, c.Card, clock.Dated(c.Ends)})
		}
	}
}

// list has the cards that the broker retains. The last of a run also has those that there was no time to ask about.
func (l *Lifetimes) list(last bool) []lifetime {
	l.mu.Lock()
	defer l.mu.Unlock()
	list := []lifetime{}
	for _, c := range l.cards {
		if held, unsure := l.ledger.Held(c.topic); held == c.digest || last && unsure {
			list = append(list, lifetime{c.topic, c.digest, written(c.ends)})
		}
	}
	slices.SortStableFunc(list, func(a, b lifetime) int { return cmp.Compare(a.Topic, b.Topic) })
	return list
}
