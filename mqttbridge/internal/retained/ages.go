package retained

import (
	"cmp"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
)

// anyOther stands in the record for the messages that came before the broker could be asked which it retains.
const anyOther Digest = 0

// Age is what is known of when a message was sent.
type Age struct {
	Heard     clock.Stamp // when it first came, in this run or an earlier one
	NotBefore clock.Stamp // the earliest that it can have been sent; zero is long ago
}

// aged is one payload of a topic, with its age.
type aged struct {
	digest Digest
	Age
}

// stamp is now, but later than any stamp before it, so that stamps keep the order of messages.
func (l *Ledger) stamp() clock.Stamp {
	if now := time.Now(); now.After(l.latest) {
		l.latest = now
	} else {
		l.latest = l.latest.Add(time.Nanosecond)
	}
	return clock.Taken(l.latest)
}

// LastHeard is just after the last message. A connection that failed in silence may have been dead since then.
func (l *Ledger) LastHeard() clock.Stamp {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.latest.IsZero() {
		return l.stamp()
	}
	l.latest = l.latest.Add(time.Nanosecond)
	return clock.Taken(l.latest)
}

// ageOfReplay takes the entry as it was before the replay. In doubt, a message is as old as it can be.
func (l *Ledger) ageOfReplay(topic string, e *entry, message Digest, verdict Verdict, notBefore clock.Stamp) Age {
	switch {
	case e.doubt != nil && message == e.doubt.last.digest:
		return e.doubt.last.Age
	case message == e.held.digest && verdict == Changed && !e.use.guarded:
		return Age{e.held.Heard, notBefore}
	case message == e.held.digest:
		return e.held.Age
	}
	noted := l.absences.wasNoted(topic)
	if e.use.guarded = e.use.guarded || noted; noted && notBefore.IsZero() {
		notBefore = l.absences.notedUntil
	}
	age, recorded := ageInRecord(l.earlier[topic], message, notBefore)
	switch {
	case recorded && !noted:
		e.use.staleAfter = cmp.Or(e.use.staleAfter, 2*longestUnrecorded) // it stays in the record, whatever the pages are now
	case recorded:
	case verdict != Changed: // it came live, and others followed it or the broker answered late
		return Age{e.doubtBegan, e.doubtBegan}
	default:
		age.Heard = l.stamp()
	}
	return age
}

// ageInRecord is what an earlier run's notes on a topic tell of a message. recorded says that the run heard it, or may have.
func ageInRecord(notes []heard, message Digest, notBefore clock.Stamp) (age Age, recorded bool) {
	age.NotBefore = notBefore
	for _, h := range notes {
		switch h.Message {
		case message:
			return Age{clock.Dated(h.At), clock.Dated(h.NotBefore)}, true
		case anyOther:
			age.NotBefore = clock.Dated(h.NotBefore)
		}
		age.Heard = cmp.Or(age.Heard, clock.Dated(h.BusyAt))
	}
	return age, !age.Heard.IsZero()
}

// mayBeRetained lists a topic's messages that the broker may hold.
func (e *entry) mayBeRetained() (messages []aged) {
	var last aged
	unsure := e.doubt != nil && !e.neverRetains()
	if unsure {
		last = e.doubt.last
	}
	if last.digest != 0 {
		messages = append(messages, last)
	}
	if e.held.digest != 0 && e.held.digest != last.digest {
		messages = append(messages, e.held)
	}
	if unsure && e.use.guarded && e.doubtBegan != last.Heard {
		messages = append(messages, aged{anyOther, Age{e.doubtBegan, e.doubtBegan}})
	}
	return messages
}
