package driver

import (
	"context"
	"time"

	"github.com/oledbot/oledbot/driver/internal/plan"
)

const (
	defaultRefresh = 5 * time.Second
	busShare       = 20 // the default refresh takes at most one part in this many
	sliceBytes     = 240
	slicePause     = time.Millisecond // lets other devices onto the bus
	never          = 24 * time.Hour
)

// schedule says when the keeper next has work.
type schedule struct {
	halted      bool
	refreshAt   time.Time
	restoreCost time.Duration // bus time of the last full restore
	resetAt     time.Time
	retryAt     time.Time
	backoff     time.Duration
	pulsedAt    time.Time
}

func (s *session) refreshPeriod() time.Duration {
	return valueOr(s.oled.settings.refresh, max(defaultRefresh, busShare*s.restoreCost))
}

// restored notes a full restore that began at the given time.
func (s *session) restored(began time.Time, cost time.Duration) {
	s.restoreCost = cost
	s.refreshAt = began.Add(s.refreshPeriod())
}

func (s *session) wakeKeeper() {
	select {
	case s.nudge <- struct{}{}:
	default:
	}
}

// keep does all that no caller asks for: refreshes, retries and scheduled resets.
func (s *session) keep(ctx context.Context) {
	lost := s.nextLinkLoss()
	for ctx.Err() == nil {
		wait, refreshDue := s.tend()
		if refreshDue {
			s.refresh(ctx)
			continue
		}
		select {
		case <-ctx.Done():
		case <-s.nudge:
		case <-time.After(wait):
		case <-lost:
			lost = s.nextLinkLoss()
			s.pins.Lock()
			s.chip.forgetRegisters()
			_ = s.settle() // a failure is in the status, and is retried
			s.pins.Unlock()
		}
	}
}

// nextLinkLoss lets a remote board say that it is gone before a write finds out.
func (s *session) nextLinkLoss() <-chan struct{} {
	if remote, ok := s.oled.board.(interface{ LinkLost() <-chan struct{} }); ok {
		return remote.LinkLost()
	}
	return nil
}

// tend does the job that is due, if any, and says how long to wait before asking again.
func (s *session) tend() (wait time.Duration, refreshDue bool) {
	s.pins.Lock()
	defer s.pins.Unlock()
	if s.problem != nil {
		if time.Until(s.retryAt) <= 0 {
			s.retry()
		}
		return time.Until(s.retryAt), false
	}
	if s.disturbed {
		_ = s.settle() // a failure is in the status, and is retried
		return 0, false
	}
	wait = never
	if s.oled.settings.resetEvery > 0 {
		if wait = time.Until(s.resetAt); wait <= 0 {
			_ = s.reset("scheduled")
			return 0, false
		}
	}
	if s.refreshPeriod() == 0 {
		return wait, false
	}
	untilRefresh := time.Until(s.refreshAt)
	return min(wait, untilRefresh), untilRefresh <= 0
}

// refresh doubts the chip a piece at a time, giving up the bus between pieces.
// Display-on comes last, so a chip that browned out shows nothing until its
// RAM is right and its pump has settled.
func (s *session) refresh(ctx context.Context) {
	began := time.Now()
	var cost, unsettled time.Duration
	step := func(wait time.Duration, doubt func()) bool {
		if !pause(ctx, wait) {
			return false
		}
		s.pins.Lock()
		defer s.pins.Unlock()
		busy := s.chip.link.Busy
		doubt()
		err := s.settle()
		cost, unsettled = cost+s.chip.link.Busy-busy, s.chip.unsettled()
		return err == nil
	}

	if !step(0, func() { s.pins.Forget(); s.chip.forgetRegisters() }) {
		return
	}
	rows := max(1, sliceBytes/s.chip.set.Columns)
	for row := 0; row < s.chip.set.Rows; row += rows {
		if !step(slicePause, func() { s.chip.ram.Doubt(plan.Span{First: row, End: row + rows}) }) {
			return
		}
	}
	if step(unsettled, func() { s.chip.lit = false }) {
		s.pins.Lock()
		defer s.pins.Unlock()
		s.restored(began, cost)
	}
}
