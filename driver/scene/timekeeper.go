package scene

import (
	"context"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/moment"
	"github.com/oledbot/oledbot/internal/wake"
)

// timekeeper is what the player and keepTime tell each other.
type timekeeper struct {
	watch     *clock.Watch
	pagesDue  wake.Signal
	refreshed bool // the pages were refreshed since the player's last step; under the scene's lock
}

// keepTime refreshes the live pages when the player asks, and everything when the clock jumps. It also watches for the night.
func (s *Scene) keepTime(ctx context.Context) {
	for looks := time.Tick(clock.LookEvery); ; {
		var due bool
		select {
		case <-ctx.Done():
			return
		case <-s.time.pagesDue:
			due = true
		case <-looks:
		}
		if s.nightTurned() {
			s.nudge.Raise()
		}
		if jumped := s.time.watch.Jumped(); due || jumped {
			s.pages.refresh(s.isWatched(), jumped, func(now time.Time) {
				if s.time.refreshed = true; jumped {
					s.playlist.revive(now)
				}
			})
		}
	}
}

func (s *Scene) isWatched() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return !s.playlist.dark
}

// awaitPages asks for the pages that are due, and reports whether the player should wait for them, so as never to draw
// an outdated one. It does not wait to draw a notification, nor twice running. until is when the pages are next due.
func (s *Scene) awaitPages(now time.Time) (wait bool, until time.Time) {
	refreshed := s.time.refreshed
	s.time.refreshed = false
	for _, it := range s.playlist.turns {
		if it.live != nil {
			until = moment.Earlier(until, it.live.outdated(!s.playlist.dark))
		}
	}
	if !moment.Due(until, now) {
		return false, until
	}
	s.time.pagesDue.Raise() // it nudges the player when they are ready
	return !refreshed && len(s.playlist.notices) == 0, time.Time{}
}
