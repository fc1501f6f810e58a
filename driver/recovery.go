package driver

import (
	"errors"
	"time"
)

const (
	firstRetry   = 50 * time.Millisecond
	slowestRetry = time.Second
	// Pulsing a shared line blinks the healthy panels on it, so an absent one does it seldom.
	sharedPulseInterval = time.Minute
)

// offlineError reads as its cause, and matches [ErrOffline] too.
type offlineError struct{ cause error }

func (e *offlineError) Error() string   { return e.cause.Error() }
func (e *offlineError) Unwrap() []error { return []error{ErrOffline, e.cause} }

// settle converges, answering a failed write with one retry and then a reset.
func (s *session) settle() error {
	if s.problem != nil {
		return s.problem
	}
	if s.disturbed {
		s.disturbed = false
		s.chip.forgetEverything()
		s.countReset("another display pulsed the shared reset pin")
	}
	err := s.converge()
	if err == nil {
		return nil
	}
	s.countBusError(err)
	// The write may have stopped in the middle of a command.
	s.chip.forgetRegisters()
	if err = s.converge(); err == nil {
		// Whatever broke the write may have upset the chip too.
		s.refreshAt = time.Now()
		s.wakeKeeper()
		return nil
	}
	s.countBusError(err)
	return s.reset("a write failed twice")
}

func (s *session) resetOnRequest() error {
	begun := s.resetsBegun.Load()
	s.pins.Lock()
	defer s.pins.Unlock()
	if s.halted || s.resetsBegun.Load() != begun {
		return s.settle()
	}
	return s.reset("requested")
}

// reset restarts the chip and restores the wanted state, or goes offline.
func (s *session) reset(reason string) error {
	defer s.wakeKeeper()
	s.resetsBegun.Add(1)
	began, busy := time.Now(), s.chip.link.Busy
	s.pulsedAt = began
	if err := s.restart(); err != nil {
		s.goOffline(err, began)
		return s.problem
	}
	s.restored(began, s.chip.link.Busy-busy)
	s.resetAt = time.Now().Add(s.oled.settings.resetEvery)
	if s.wasOnline {
		s.countReset(reason)
	}
	s.wasOnline = true
	if s.problem == nil {
		return nil
	}
	returned := errors.Is(s.problem, ErrOffline)
	s.problem = nil
	s.oled.update(func() { s.oled.status.Online, s.oled.status.Err = true, nil })
	if returned {
		s.oled.Publish(EventOnline, "the panel answers")
	}
	// Calls that found the panel offline a moment ago did not wait for a turn.
	return s.settle()
}

func (s *session) restart() error {
	s.disturbed = false
	s.pins.Forget()
	s.chip.forgetEverything()
	if err := s.chip.link.Open(); err != nil {
		return err
	}
	if err := s.chip.powerLogic(); err != nil {
		return err
	}
	if err := s.chip.pulseReset(); err != nil {
		return err
	}
	err := s.converge()
	if err == nil {
		return nil
	}
	s.chip.forgetRegisters()
	if s.converge() != nil {
		return err // Gobot hides the cause in every error after the first
	}
	s.countBusError(err)
	return nil
}

// retry looks for an absent panel.
func (s *session) retry() {
	if began := time.Now(); s.chip.reset.Shared() && began.Sub(s.pulsedAt) < sharedPulseInterval {
		if err := s.probe(); err != nil {
			s.goOffline(err, began)
			return
		}
	}
	_ = s.reset("the panel came back") // a failure is in the status, and is retried
}

func (s *session) probe() error {
	if err := s.chip.link.Open(); err != nil {
		return err
	}
	return s.chip.send(s.chip.set.AppendResync(nil))
}

func (s *session) goOffline(cause error, began time.Time) {
	first := !errors.Is(s.problem, ErrOffline)
	if first {
		s.backoff = firstRetry
		s.countBusError(cause)
	} else {
		s.backoff = min(2*s.backoff, slowestRetry)
	}
	s.retryAt = began.Add(s.backoff)
	if !first && cause.Error() == s.problem.Error() {
		return
	}
	s.problem = &offlineError{cause}
	s.oled.update(func() { s.oled.status.Online, s.oled.status.Err = false, s.problem })
	if first {
		s.oled.Publish(EventOffline, cause.Error())
	}
}

func (s *session) countBusError(err error) {
	s.oled.update(func() { s.oled.status.BusErrors++ })
	s.oled.Publish(EventError, err.Error())
}

func (s *session) countReset(reason string) {
	s.oled.update(func() { s.oled.status.Resets++ })
	s.oled.Publish(EventReset, reason)
}
