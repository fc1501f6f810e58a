// Package moment compares times of which the zero value is never.
package moment

import "time"

// Due reports whether a time has come.
func Due(at, now time.Time) bool { return !at.IsZero() && !at.After(now) }

// Earlier returns the time that comes first.
func Earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}
