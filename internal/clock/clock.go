// Package clock keeps the calendar apart from elapsed time. A Raspberry Pi has no clock of
// its own: it boots days behind, and jumps when the network comes. Timers do not notice that.
//
// An instant, here, is a time that comes from [time.Now], and so measures elapsed time.
package clock

import (
	"sync/atomic"
	"time"
)

// LookEvery is how often to ask a [Watch], so as to be right within two seconds of a jump.
const LookEvery = time.Second

var shift atomic.Int64

// Jump sets the calendar forward or back, for this process alone. It is for tests, which must undo it and not run in parallel.
func Jump(by time.Duration) { shift.Add(int64(by)) }

// Calendar returns the date and time of an instant, by the clock as it is set now.
func Calendar(instant time.Time) time.Time {
	now := time.Now()
	date := now.Round(0).Add(time.Duration(shift.Load()))
	// Unless the clock has jumped since the instant, its own reading differs only by jitter, and is the same each time.
	own := instant.Round(0).Add(time.Duration(shift.Load()))
	if date = date.Add(instant.Sub(now)); date.Sub(own).Abs() < time.Millisecond {
		return own
	}
	return date
}

// Instant returns when the calendar shows a date and time, unless it jumps first.
func Instant(date time.Time) time.Time {
	now := time.Now()
	return now.Add(date.Round(0).Sub(Calendar(now)))
}

// Watch notices jumps. It is for one goroutine.
type Watch struct{ instant, date time.Time }

// NewWatch starts from the clock's present setting.
func NewWatch() *Watch {
	now := time.Now()
	return &Watch{now, Calendar(now)}
}

// Jumped reports whether the clock has been set since it last did so.
func (w *Watch) Jumped() bool {
	const smallest = 500 * time.Millisecond
	if Calendar(w.instant).Sub(w.date).Abs() < smallest {
		return false
	}
	*w = *NewWatch()
	return true
}
