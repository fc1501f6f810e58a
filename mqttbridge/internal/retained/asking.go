package retained

import (
	"cmp"
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/moment"
)

// A page's topic on which the broker had nothing several times in a row belongs to a sensor that does not retain.
// In case that changes, it is still asked about once in many readings, and whenever it breaks its rhythm:
// when it falls silent, as its last reading then stays on screen, and when it speaks again.
const (
	emptyAsksToTrust = 3
	readingsPerAsk   = 100
	shortestSilence  = time.Second
)

// habit is how a topic's sender behaves.
type habit struct {
	emptyAsks int      // how often the broker has been asked since it last replayed the topic
	unasked   []Digest // the live messages since it was last asked, if it is trusted never to retain

	lastAt       time.Time     // when its last live message came
	pause        time.Duration // before that message; 0 if it was the first
	longestPause time.Duration // of late
	afterSilence bool          // that pause was a silence
}

// silence is how long a pause must be to break the rhythm.
func (h *habit) silence() time.Duration { return max(2*h.longestPause, shortestSilence) }

func (h *habit) note(message Digest, neverRetains bool) {
	if !h.lastAt.IsZero() {
		h.pause = max(time.Since(h.lastAt), time.Nanosecond)
	}
	h.lastAt, h.afterSilence = time.Now(), h.pause > h.silence()
	h.longestPause = max(h.longestPause, h.pause)
	if neverRetains && len(h.unasked) < readingsPerAsk {
		h.unasked = append(h.unasked, message)
	}
}

func (h *habit) noteAsked() {
	if len(h.unasked) == readingsPerAsk {
		h.longestPause = h.pause
	}
	h.emptyAsks, h.unasked = h.emptyAsks+1, nil
}

func (e *entry) neverRetains() bool {
	return e.kind == Value && !e.use.tellsAvailability && e.habit.emptyAsks >= emptyAsksToTrust
}

// askAt is when to ask the broker about a topic. It is zero if there is nothing to ask.
func (e *entry) askAt() time.Time {
	switch h := e.habit; {
	case e.kind == Event || e.contact != live || e.doubt == nil || e.doubt.asked:
		return time.Time{}
	case e.neverRetains() && len(h.unasked) < readingsPerAsk && !h.afterSilence:
		return h.lastAt.Add(h.silence())
	}
	return e.habit.lastAt
}

// NextAsk is when [Ledger.Ask] will have a topic, if no message comes first. It is zero for never.
func (l *Ledger) NextAsk() (next time.Time) {
	l.each(func(_ string, e *entry) { next = moment.Earlier(next, e.askAt()) })
	return next
}

// Ask returns some unsure topics, commands first, and notes that the broker is being asked about them.
func (l *Ledger) Ask(most int) (topics []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	for topic, e := range l.topics {
		if moment.Due(e.askAt(), now) {
			topics = append(topics, topic)
		}
	}
	slices.SortFunc(topics, func(a, b string) int { return cmp.Compare(l.topics[b].kind, l.topics[a].kind) })
	topics = topics[:min(most, len(topics))]
	for _, topic := range topics {
		e := l.topics[topic]
		e.doubt.asked = true
		e.habit.noteAsked()
	}
	return topics
}

// NoAnswer notes that the broker has had its time to replay these topics. Those that it did not, it does not retain.
func (l *Ledger) NoAnswer(topics []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, topic := range topics {
		if e := l.topics[topic]; e != nil && e.contact == live && e.doubt != nil && e.doubt.asked {
			l.learn(topic, e, aged{})
		}
	}
}
