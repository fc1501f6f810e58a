package retained

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/moment"
)

// A retained reading that can go stale is written into the record at once, so that it is not new after a power cut.
// That would cost too many writes on a busy topic. The record then says that the topic is busy, and is brought
// up to date only now and then. The next run takes a reading that it lacks to be as old as the record.
const (
	longestUnrecorded = 2 * time.Minute
	// Slow topics add up: with this many readings between them in that time, all count as busy.
	manySlowReadings = 6
)

// schedule says when the record needs the ledger's ages again.
type schedule struct {
	urgent bool      // without them, a restart would show a wrong screen
	due    time.Time // zero while the record has all

	slowReadings [manySlowReadings]time.Time // when the latest came, oldest first
}

// noteReading is for each message that the pages have had.
func (s *schedule) noteReading(e *entry) {
	if e.use.staleAfter > 0 && e.held.digest != 0 && !e.speaksOften() {
		s.slowReadings = [manySlowReadings]time.Time(append(s.slowReadings[1:], time.Now()))
	}
}

func (s *schedule) isBusy(e *entry) bool {
	return e.speaksOften() || time.Since(s.slowReadings[0]) < e.unrecordedFor()
}

// noteChange is for a topic whose retained message, or its age, is not what the record says.
func (s *schedule) noteChange(e *entry) {
	switch {
	case e.use.staleAfter == 0:
	case e.use.busyInRecord:
		s.writeLater(e)
	default:
		s.urgent = true
	}
}

// noteDoubt is for a message that may be retained. A broker's rules can keep the bridge from ever finding out.
func (s *schedule) noteDoubt(e *entry) {
	if e.use.staleAfter > 0 && e.doubt != nil && !e.neverRetains() {
		s.writeLater(e)
	}
}

func (s *schedule) writeLater(e *entry) {
	s.due = moment.Earlier(s.due, time.Now().Add(e.unrecordedFor()))
}

// unrecordedFor is how long a busy topic's readings may wait to be written. They must not look stale for the wait alone.
func (e *entry) unrecordedFor() time.Duration { return min(e.use.staleAfter/2, longestUnrecorded) }

func (e *entry) speaksOften() bool {
	often := e.unrecordedFor() / 2
	return e.habit.pause > 0 && e.habit.pause < often && time.Since(e.habit.lastAt) < often
}

func (l *Ledger) isUrgent() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.schedule.urgent
}

func (l *Ledger) agesAreDue() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.schedule.urgent || moment.Due(l.schedule.due, time.Now())
}

// loadAges keeps what an earlier run heard on each topic, until the broker says what it holds there now.
func (l *Ledger) loadAges(last ages) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.earlier != nil {
		return
	}
	l.earlier = map[string][]heard{}
	for _, gone := range last.Offline {
		l.absences.note(gone.Topic, absence{clock.Dated(gone.At), gone.Guards})
	}
	l.absences.written, l.absences.read = clock.Dated(last.Written), l.stamp()
	l.absences.endRun(l.absences.written)
	for _, h := range last.Heard {
		if len(l.earlier) < maxTopics && l.topics[h.Topic] == nil {
			l.earlier[h.Topic] = append(l.earlier[h.Topic], h)
		}
	}
}

// takeAges lists the age of each message that the broker may retain, if it goes stale or its sender may have been offline.
// In the last record of a run, no topic is busy.
func (l *Ledger) takeAges(last bool) ages {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.earlier == nil {
		l.earlier = map[string][]heard{} // any record that comes from now on is this run's own
	}
	l.schedule.urgent, l.schedule.due = false, time.Time{}
	taken := ages{Heard: slices.Concat(slices.Collect(maps.Values(l.earlier))...), Offline: l.absences.list()}
	for i, h := range taken.Heard {
		taken.Heard[i].NotBefore = l.absences.inOrder(clock.Dated(h.NotBefore))
	}
	anyOffline, now := len(taken.Offline) > 0, exact(l.stamp())
	if anyOffline {
		taken.Written = now
	}
	for topic, e := range l.topics {
		notes := l.notesOn(topic, e, anyOffline)
		e.use.busyInRecord = !last && len(notes) > 0 && e.use.staleAfter > 0 && l.schedule.isBusy(e)
		if e.use.busyInRecord {
			notes[0].BusyAt = now
			l.schedule.writeLater(e) // to take that back if the topic falls quiet
		}
		taken.Heard = append(taken.Heard, notes...)
	}
	slices.SortStableFunc(taken.Heard, func(a, b heard) int { return cmp.Compare(a.Topic, b.Topic) })
	return taken
}

// notesOn also gives the order of the messages, once that matters because a sender has been offline.
func (l *Ledger) notesOn(topic string, e *entry, anyOffline bool) (notes []heard) {
	messages, ordered := e.mayBeRetained(), anyOffline && e.use.guarded
	if ordered {
		e.use.outdatedInRecord = l.absences.countOutdated(messages...)
	}
	for _, m := range messages {
		if ordered {
			notes = append(notes, heard{Topic: topic, Message: m.digest, At: exact(m.Heard), NotBefore: l.absences.inOrder(m.NotBefore)})
		} else if e.use.staleAfter > 0 && m.digest != anyOther {
			notes = append(notes, heard{Topic: topic, Message: m.digest, At: written(m.Heard)})
		}
	}
	return notes
}
