package clock_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
)

func TestAJumpMovesDatesAndLeavesInstants(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const jump = 72 * time.Hour
		start, watch := time.Now(), clock.NewWatch()
		taken, dated := clock.Taken(start), clock.Dated(start.Round(0))
		if time.Sleep(time.Hour); watch.Jumped() {
			t.Error("time passing was taken for a jump")
		}
		clock.Jump(jump)
		defer clock.Jump(-jump)
		if !watch.Jumped() || watch.Jumped() {
			t.Error("the jump was not reported exactly once")
		}
		if time.Since(taken.Instant()) != time.Hour || !taken.Date().Equal(start.Add(jump)) {
			t.Errorf("the instant is %v old, and dated %v", time.Since(taken.Instant()), taken.Date())
		}
		if time.Since(dated.Instant()) != time.Hour+jump || !dated.Date().Equal(start) || dated.Compare(taken) >= 0 {
			t.Errorf("the date is %v old, and dated %v", time.Since(dated.Instant()), dated.Date())
		}
	})
}
