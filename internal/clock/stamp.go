package clock

import "time"

// Stamp is a moment that stays right through a jump, as it knows whether it is an instant or a date. The zero value is no moment.
type Stamp struct {
	at    time.Time
	dated bool
}

// Taken stamps an instant, such as when a message came.
func Taken(instant time.Time) Stamp { return Stamp{at: instant} }

// Dated stamps a date and time, such as a message or an earlier run gives. A time that was worked out from [time.Now] stays an instant.
func Dated(date time.Time) Stamp {
	if date.IsZero() {
		return Stamp{}
	}
	return Stamp{date, date == date.Round(0)} //nolint:staticcheck // == tells whether it has a monotonic reading
}

// IsZero reports whether there is no moment.
func (s Stamp) IsZero() bool { return s.at.IsZero() }

// IsDated reports whether a jump moves it nearer or further away.
func (s Stamp) IsDated() bool { return s.dated }

// Instant is for comparing with [time.Now]. It is zero if there is no moment.
func (s Stamp) Instant() time.Time {
	if s.dated {
		return Instant(s.at)
	}
	return s.at
}

// Date is for storing and showing. It is zero if there is no moment.
func (s Stamp) Date() time.Time {
	if s.dated || s.IsZero() {
		return s.at
	}
	return Calendar(s.at)
}

// Compare orders two stamps. No moment comes before any.
func (s Stamp) Compare(other Stamp) int {
	if s.dated == other.dated {
		return s.at.Compare(other.at)
	}
	return s.Instant().Compare(other.Instant())
}
