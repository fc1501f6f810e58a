package retained

import (
	"encoding/json"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
)

// stored is the record as the broker holds it. Each kind of note has a key of its own, which other releases may lack or ignore.
type stored struct {
	Lifetimes []lifetime `json:"lifetimes"` // first, as bridges know the record by how it starts
	ages
}

type ages struct {
	Heard   []heard   `json:"heard,omitempty"`
	Offline []offline `json:"offline,omitempty"`
	Written time.Time `json:"written,omitzero"` // only beside Offline
}

type offline struct {
	Topic  string    `json:"topic"`
	At     time.Time `json:"at"`
	Guards []string  `json:"guards"`
}

type lifetime struct {
	Topic string    `json:"topic"`
	Card  Digest    `json:"digest,string"`
	Ends  time.Time `json:"ends"`
}

type heard struct {
	Topic     string    `json:"topic"`
	Message   Digest    `json:"digest,string"`
	At        time.Time `json:"at"`
	NotBefore time.Time `json:"not_before,omitzero"`
	BusyAt    time.Time `json:"busy_at,omitzero"` // the run may have heard other messages on the topic from then on
}

// exact keeps the order of messages that came within a millisecond.
func exact(s clock.Stamp) time.Time { return s.Date().UTC() }

func written(s clock.Stamp) time.Time { return s.Date().UTC().Truncate(time.Millisecond) }

// Record is what a display leaves on the broker for its next run: when retained
// cards run out, when retained values were heard, and when senders were offline. Only Load is safe beside its other methods.
type Record struct {
	lifetimes *Lifetimes
	ledger    *Ledger
	watch     *clock.Watch
	ages      ages // as last taken, since they change with each message
	outdated  bool // they must be taken again
}

// NewRecord returns the record for a new connection.
func NewRecord(ledger *Ledger, lifetimes *Lifetimes) *Record {
	return &Record{lifetimes: lifetimes, ledger: ledger, watch: clock.NewWatch(), outdated: true}
}

// Load adds what the broker's record has, and is not known yet.
func (r *Record) Load(payload []byte) error {
	var s stored
	if err := json.Unmarshal(payload, &s); err != nil {
		return err
	}
	r.lifetimes.load(s.Lifetimes)
	r.ledger.loadAges(s.ages)
	return nil
}

// Due reports whether time alone calls for a new payload. Ask every [clock.LookEvery].
func (r *Record) Due() bool {
	r.outdated = r.watch.Jumped() || r.outdated || r.ledger.agesAreDue()
	return r.outdated
}

// Payload is empty if there is nothing to note. The last of a run leaves nothing for later.
func (r *Record) Payload(last bool) ([]byte, error) {
	if r.outdated || last || r.ledger.isUrgent() {
		r.ages, r.outdated = r.ledger.takeAges(last), false
	}
	s := stored{r.lifetimes.list(last), r.ages}
	if len(s.Lifetimes)+len(s.Heard)+len(s.Offline) == 0 {
		return nil, nil
	}
	return json.Marshal(s)
}
