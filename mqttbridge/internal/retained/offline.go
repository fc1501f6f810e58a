package retained

import (
	"maps"
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/inbound"
	"github.com/oledbot/oledbot/internal/wildcard"
)

// absence is when an availability topic last said offline, and the filters whose readings that outdated.
type absence struct {
	at     clock.Stamp
	guards []string
}

// absences is what tells a reading from before its sender went offline from a new one.
type absences struct {
	byTopic map[string]absence
	latest  clock.Stamp // of them all

	// The last run noted all that was retained under these filters, up to a moment.
	noted      []string
	notedUntil clock.Stamp

	// When the last run wrote its record, and when this one read it.
	written, read clock.Stamp
}

// inOrder gives the date to record for a moment that is only compared with others. If the clock
// is behind the last run's, that run's moments are put back, so that they stay before this run's.
func (a *absences) inOrder(s clock.Stamp) time.Time {
	if !s.IsDated() || a.written.IsZero() || a.written.Date().Before(a.read.Date()) {
		return exact(s)
	}
	return exact(s).Add(a.read.Date().Sub(a.written.Date()) - time.Nanosecond)
}

// note reports whether it was news.
func (a *absences) note(topic string, news absence) bool {
	old, known := a.byTopic[topic]
	if !inbound.IsSince(news.at, old.at) {
		news.at = old.at
	}
	if news.at.IsZero() || !known && len(a.byTopic) >= maxTopics {
		return false
	}
	if a.byTopic == nil {
		a.byTopic = map[string]absence{}
	}
	if a.byTopic[topic] = news; inbound.IsSince(news.at, a.latest) {
		a.latest = news.at
	}
	return news.at != old.at || !slices.Equal(news.guards, old.guards)
}

func (a *absences) endRun(at clock.Stamp) {
	a.noted, a.notedUntil = nil, at
	for _, gone := range a.byTopic {
		a.noted = append(a.noted, gone.guards...)
	}
	slices.Sort(a.noted)
	a.noted = slices.Compact(a.noted)
}

func (a *absences) wasNoted(topic string) bool {
	return slices.ContainsFunc(a.noted, func(filter string) bool { return wildcard.Matches(filter, topic) })
}

// countOutdated counts the messages that may have been sent before some sender went offline.
func (a *absences) countOutdated(messages ...aged) (count int) {
	for _, m := range messages {
		if !a.latest.IsZero() && !inbound.IsSince(m.NotBefore, a.latest) {
			count++
		}
	}
	return count
}

func (a *absences) list() (list []offline) {
	for _, topic := range slices.Sorted(maps.Keys(a.byTopic)) {
		list = append(list, offline{topic, a.inOrder(a.byTopic[topic].at), a.byTopic[topic].guards})
	}
	return list
}

// wentOffline is for a sender that has just been noted in the absences.
func (l *Ledger) wentOffline(at clock.Stamp) {
	l.schedule.urgent = true
	if !at.IsDated() && at.Instant().After(l.latest) {
		l.latest = at.Instant().Add(time.Nanosecond) // so that each later stamp is later than it
	}
	// A sensor that seems never to retain is asked about once more, in case it has left a reading behind.
	for _, e := range l.topics {
		if e.use.guarded {
			e.habit.emptyAsks = min(e.habit.emptyAsks, emptyAsksToTrust-1)
		}
	}
}

// OfflineAt is when a topic last said offline, in this run or an earlier one. It is zero if it never has.
func (l *Ledger) OfflineAt(topic string) clock.Stamp {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.absences.byTopic[topic].at
}

// OnceOffline lists the topics that have said offline.
func (l *Ledger) OnceOffline() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Sorted(maps.Keys(l.absences.byTopic))
}
