package engine

import (
	"time"

	"github.com/oledbot/oledbot/internal/wake"
)

const (
	defaultRefresh = 5 * time.Second
	refreshShare   = 20 // the default refresh takes at most one part in this many of the bus's time
	firstRetry     = 50 * time.Millisecond
	slowestRetry   = time.Second
	never          = 24 * time.Hour // a wait that stands for "not scheduled"
)

// schedule says when the next refresh, timed reset and reconnection are due.
type schedule struct {
	givenRefresh *time.Duration // nil for the default
	resetEvery   time.Duration
	changed      wake.Signal // tells upkeep to look again

	restoreTime time.Duration // what the last full restore took on the bus
	retryDelay  time.Duration

	refreshAt, resetAt, retryAt time.Time
}

func newSchedule(refresh *time.Duration, resetEvery time.Duration) *schedule {
	return &schedule{givenRefresh: refresh, resetEvery: resetEvery, changed: wake.New()}
}

// refreshPeriod is 0 if refreshing is off.
func (s *schedule) refreshPeriod() time.Duration {
	if s.givenRefresh != nil {
		return *s.givenRefresh
	}
	return max(defaultRefresh, refreshShare*s.restoreTime)
}

func (s *schedule) untilRefresh() time.Duration {
	if s.refreshPeriod() == 0 {
		return never
	}
	return time.Until(s.refreshAt)
}

func (s *schedule) untilReset() time.Duration {
	if s.resetEvery == 0 {
		return never
	}
	return time.Until(s.resetAt)
}

func (s *schedule) untilRetry() time.Duration { return time.Until(s.retryAt) }

// refreshDone notes a full restore: when it began, and what it took on the bus.
func (s *schedule) refreshDone(began time.Time, busTime time.Duration) {
	s.restoreTime = busTime
	s.refreshAt = began.Add(s.refreshPeriod())
}

// resetDone notes a reset, which does all that a refresh does.
func (s *schedule) resetDone(began time.Time, busTime time.Duration) {
	s.refreshDone(began, busTime)
	s.resetAt, s.retryDelay = time.Now().Add(s.resetEvery), 0
	s.changed.Raise()
}

// retryLater notes a failed attempt to reach the panel. The delay doubles with each.
func (s *schedule) retryLater(began time.Time) {
	s.retryDelay = min(max(2*s.retryDelay, firstRetry), slowestRetry)
	s.retryAt = began.Add(s.retryDelay)
	s.changed.Raise()
}

func (s *schedule) refreshNow() {
	s.refreshAt = time.Now()
	s.changed.Raise()
}
