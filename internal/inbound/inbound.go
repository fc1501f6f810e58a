// Package inbound is how the bridge hands a message to the scene's live pages, with all that it knows of the message's age.
package inbound

import (
	"time"

	"github.com/oledbot/oledbot/internal/clock"
)

// Grace is how long a page that a reload has removed keeps its values and its chart, in case the file was only half written.
const Grace = time.Minute

// Origin says how a message came.
type Origin int

const (
	// Live was sent just now.
	Live Origin = iota
	// Stored comes from the broker's store. The scene has not had it, so it is the newest word of its topic.
	Stored
	// Repeated comes from the broker's store again, for a page that has changed. It never replaces a later message.
	Repeated
)

// Message is a payload for the live pages.
type Message struct {
	Topic   string
	Payload []byte // in UTF-8. The scene keeps it, so it must not change.
	// Fault is why there is no payload, such as that it was too long to read.
	Fault error
	// For reports whether the message is for a source. It is also asked about sources that a later reload brings.
	For func(source string) bool

	Origin Origin
	// Heard is when the message first came, in this run or an earlier one. Its age counts from then. Zero is now.
	Heard clock.Stamp
	// NotBefore is the earliest that a message from the store can have been sent, which orders it among those of other topics.
	// That is when it came, if it came live, and the start of the outage, if it was sent during one. Zero is long ago.
	// For one that was sent while oledbot was not running, it is when the last run last wrote its record.
	NotBefore clock.Stamp
	// OfflineAt is what the topic's last [Receipt] said, in this run or an earlier one, whatever the topic says now.
	OfflineAt clock.Stamp
}

// Receipt is what became of a message.
type Receipt struct {
	Warnings []error // each names a part that a page left out
	Err      error   // no page could read it
	// StaleAfter is the soonest that it goes stale on any page. Zero is never.
	StaleAfter time.Duration
	// Guarded says that it is shown only if it was sent since its sender was last offline, so the next run needs its NotBefore.
	Guarded bool
	// Guards lists the sources whose availability the topic tells.
	Guards []string
	// OfflineAt is when the topic last said that its sender is offline. It is zero if it never has, or tells no availability.
	OfflineAt clock.Stamp
}

// IsSince reports whether one moment is known to be later than another. Whatever the
// clock says, a moment of this run is later than any that an earlier run has dated.
func IsSince(a, b clock.Stamp) bool {
	if !a.IsZero() && !b.IsZero() && a.IsDated() != b.IsDated() {
		return b.IsDated()
	}
	return a.Compare(b) > 0
}
