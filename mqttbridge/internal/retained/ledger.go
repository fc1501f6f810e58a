// Package retained keeps track of what a broker retains, so that after an outage a bridge can tell what changed.
//
// In MQTT 3.1.1 a live message does not say whether it was retained too. But a
// broker replays what it retains to each new subscription. So after a live
// message the topic is unsure until the bridge has asked, by subscribing to it again.
//
// The [Ledger] is what one run knows. The [Record] is what it leaves on the broker for the next.
package retained

import (
	"hash/crc64"
	"slices"
	"sync"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
)

const maxTopics = 4096

// Digest stands for a payload, and is the same in every run. The zero value stands for an empty one, or none.
type Digest uint64

// DigestOf takes a payload, or the length of one that was too long to read.
func DigestOf(payload []byte, skipped int) Digest {
	if len(payload)+skipped == 0 {
		return 0
	}
	return max(1, Digest(crc64.Checksum(payload, crc64.MakeTable(crc64.ECMA))+uint64(skipped)))
}

// Kind is what a topic is for. In a full ledger, a later kind takes the place of an earlier one.
type Kind int

const (
	// Event is a topic whose retained messages are refused. It is never asked about.
	Event Kind = iota
	// Value is a topic that a page follows.
	Value
	// Command is one of the display's own topics, for content or a setting.
	Command
)

// Verdict says what a replayed message is.
type Verdict int

const (
	// Changed was published while the bridge was away, or may have been.
	Changed Verdict = iota
	// Unchanged has been acted on, or a live message has overridden it.
	Unchanged
	// SameAsLive equals the topic's last live message, and may or may not have been sent again since.
	SameAsLive
	// Doubtful equals an earlier live message that was not asked about. It may be older than the last one, or newer.
	Doubtful
)

// contact is what has come on a topic since the bridge last subscribed to it.
type contact int

const (
	lapsed   contact = iota - 1 // nothing, as a reload has dropped its filter
	unheard                     // nothing yet
	replayed                    // only what the broker retains
	live                        // a live message
)

// entry is what is known of one topic.
type entry struct {
	kind       Kind
	contact    contact
	held       aged        // what the broker retained, when last known
	doubt      *doubt      // nil unless a live message may have replaced that
	doubtBegan clock.Stamp // kept when the doubt ends, as the broker's answer may still come
	habit      habit
	use        use
}

// doubt is the live messages that have come on a topic since the broker last said what it retains there.
type doubt struct {
	last      aged
	emptied   bool // one was empty, and so may have been a deletion
	asked     bool // none has come since the bridge asked
	restarted bool // none has come since the bridge was started
}

// Ledger holds what is known of each topic. A topic that finds no room counts
// as changed at each replay. The zero value is ready, and safe from any goroutine.
type Ledger struct {
	mu     sync.Mutex
	topics map[string]*entry

	latest   time.Time          // of the stamps given out
	earlier  map[string][]heard // from the last run's record, by topic
	schedule schedule
	absences absences
}

// entry finds a topic's entry, or makes it.
func (l *Ledger) entry(topic string, kind Kind) *entry {
	if e := l.topics[topic]; e != nil {
		e.kind = kind // a reload may have changed it
		return e
	}
	if l.topics == nil {
		l.topics = map[string]*entry{}
	}
	e := &entry{kind: kind}
	if len(l.topics) < maxTopics || l.makeRoom(kind) {
		l.topics[topic] = e
	}
	return e
}

// makeRoom forgets the topics that retain nothing, or else one of a lesser kind.
func (l *Ledger) makeRoom(kind Kind) bool {
	lesser := ""
	for topic, e := range l.topics {
		if e.held.digest == 0 && (e.doubt == nil || e.kind == Event || e.neverRetains()) {
			delete(l.topics, topic)
		} else if e.kind < kind {
			lesser = topic
		}
	}
	if len(l.topics) == maxTopics {
		delete(l.topics, lesser)
	}
	return len(l.topics) < maxTopics
}

// learn ends the doubt about a topic: the broker retains this message, or none.
func (l *Ledger) learn(topic string, e *entry, held aged) {
	isNews := e.held.digest != held.digest || e.doubt != nil && held.digest != 0
	e.held, e.doubt, e.habit.unasked, e.contact = held, nil, nil, max(e.contact, unheard)
	delete(l.earlier, topic)
	if isNews {
		l.schedule.noteChange(e)
	}
	if l.absences.countOutdated(e.mayBeRetained()...) < e.use.outdatedInRecord {
		l.schedule.urgent = true
	}
}

// Live notes a live message, and reports whether it looks like the deletion of a retained one.
func (l *Ledger) Live(topic string, kind Kind, message Digest) (age Age, deletes bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	e, now := l.entry(topic, kind), l.stamp()
	if e.doubt == nil {
		e.doubt, e.doubtBegan = &doubt{}, now
	}
	age, deletes = Age{now, now}, message == 0 && e.held.digest != 0 && !e.doubt.emptied
	e.contact, *e.doubt = live, doubt{last: aged{message, age}, emptied: e.doubt.emptied || message == 0}
	e.habit.note(message, e.neverRetains())
	l.schedule.noteDoubt(e)
	return age, deletes
}

// Replay notes a message that the broker sent from its store. If it has changed, that was not before a given moment.
func (l *Ledger) Replay(topic string, kind Kind, message Digest, notBefore clock.Stamp) (Verdict, Age) {
	l.mu.Lock()
	defer l.mu.Unlock()
	e := l.entry(topic, kind)
	verdict := e.judge(message)
	held := aged{message, l.ageOfReplay(topic, e, message, verdict, notBefore)}
	if e.contact == live && e.doubt != nil && !e.doubt.asked {
		e.held = held // the doubt stays, as a live message that crossed with the replay may be newer than it
	} else {
		l.learn(topic, e, held)
	}
	e.contact, e.habit.emptyAsks = max(e.contact, replayed), 0
	return verdict, held.Age
}

func (e *entry) judge(replay Digest) Verdict {
	switch {
	case e.contact == live, replay == e.held.digest && (e.doubt == nil || e.kind == Event):
		return Unchanged
	case e.doubt != nil && !e.doubt.restarted && replay == e.doubt.last.digest:
		return SameAsLive
	case slices.Contains(e.habit.unasked, replay):
		return Doubtful
	}
	return Changed
}

// Absent notes that the broker does not retain a topic, and reports whether that is a deletion which the bridge missed.
func (l *Ledger) Absent(topic string) (deleted bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	e := l.topics[topic]
	if e == nil {
		return false
	}
	deleted = e.held.digest != 0 && (e.doubt == nil || !e.doubt.emptied)
	l.learn(topic, e, aged{})
	return deleted
}

// Held returns what the broker was last known to retain on a topic, and whether a live message may have changed that.
func (l *Ledger) Held(topic string) (held Digest, unsure bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if e := l.topics[topic]; e != nil {
		return e.held.digest, e.doubt != nil
	}
	return 0, false
}
