package retained

import (
	"time"

	"github.com/oledbot/oledbot/internal/inbound"
)

// use is what the pages make of a topic, and so what the record must say of it.
type use struct {
	known             bool          // the pages have had a message of it
	staleAfter        time.Duration // 0 if no page lets it go stale
	tellsAvailability bool
	guarded           bool // a page shows it only if it was sent since its sender was offline

	busyInRecord     bool // the record warns that it may lack the latest readings
	outdatedInRecord int  // how many of its messages the record dates before some sender went offline
}

// NoteReceipt takes what the pages have made of a topic's message.
func (l *Ledger) NoteReceipt(topic string, r inbound.Receipt) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if e := l.topics[topic]; e != nil {
		l.noteUse(e, r)
		l.schedule.noteReading(e)
	}
	if len(r.Guards) > 0 && l.absences.note(topic, absence{r.OfflineAt, r.Guards}) {
		l.wentOffline(r.OfflineAt)
	}
}

func (l *Ledger) noteUse(e *entry, r inbound.Receipt) {
	u := &e.use
	if r.Guarded && !u.guarded && !l.absences.latest.IsZero() {
		l.schedule.urgent = true
	}
	if r.StaleAfter > 0 && r.StaleAfter != u.staleAfter {
		if u.staleAfter = r.StaleAfter; e.held.digest != 0 {
			l.schedule.noteChange(e)
		}
		l.schedule.noteDoubt(e)
	}
	u.known, u.guarded, u.tellsAvailability = true, u.guarded || r.Guarded, len(r.Guards) > 0
}

// MayTellAvailability is true for an availability topic, and for a short message on one that the pages have yet to see.
func (l *Ledger) MayTellAvailability(topic string, length int) bool {
	const short = 1024
	l.mu.Lock()
	defer l.mu.Unlock()
	e := l.topics[topic]
	return e != nil && (e.use.tellsAvailability || !e.use.known && length <= short)
}
