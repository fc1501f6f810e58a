package engine

import (
	"context"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/plan"
	"github.com/oledbot/oledbot/internal/wake"
)

const (
	sliceBytes = 240              // of RAM, in one step of a refresh
	slicePause = time.Millisecond // lets other devices onto the bus
)

// upkeep is the goroutine that refreshes, reconnects and resets on schedule.
// It drops errors, because recovery has put them in the health and planned a retry.
type upkeep struct {
	*recovery // use it only while the pins are locked
	board     gobot.Adaptor
	set       *command.Set
}

func (u *upkeep) run(ctx context.Context) {
	linkLost := u.nextLinkLoss()
	for ctx.Err() == nil {
		wait, refreshDue := u.doDueJob()
		if refreshDue {
			u.refresh(ctx)
			continue
		}
		select {
		case <-ctx.Done():
		case <-u.schedule.changed:
		case <-time.After(wait):
		case <-linkLost:
			linkLost = u.nextLinkLoss()
			u.pins.Lock()
			u.pins.Forget()
			u.chip.ForgetBoard()
			_ = u.apply()
			u.pins.Unlock()
		}
	}
}

// nextLinkLoss lets a remote board say that it is gone before a write finds out.
func (u *upkeep) nextLinkLoss() <-chan struct{} {
	if remote, ok := u.board.(interface{ LinkLost() <-chan struct{} }); ok {
		return remote.LinkLost()
	}
	return nil
}

// doDueJob does the job that is due, if any, and says how long to wait before
// asking again. A refresh is left to the caller, as it must not hold the lock throughout.
func (u *upkeep) doDueJob() (wait time.Duration, refreshDue bool) {
	u.pins.Lock()
	defer u.pins.Unlock()
	switch {
	case u.monitor.Err != nil:
		if u.schedule.untilRetry() <= 0 {
			u.reconnect()
		}
		return u.schedule.untilRetry(), false
	case u.resetByOther:
		_ = u.apply()
		return 0, false
	case u.schedule.untilReset() <= 0:
		_ = u.reset("scheduled")
		return 0, false
	}
	untilRefresh := u.schedule.untilRefresh()
	return min(u.schedule.untilReset(), untilRefresh), untilRefresh <= 0
}

// refresh sends everything again, a piece at a time, and gives up the bus
// between pieces. Display-on comes last, so a chip that browned out shows
// nothing until its RAM is right and its supply is steady.
func (u *upkeep) refresh(ctx context.Context) {
	began := time.Now()
	var busTime, supplyWait time.Duration
	resend := func(after time.Duration, forget func()) (ok bool) {
		if wake.Sleep(ctx, after) != nil {
			return false
		}
		u.pins.Lock()
		defer u.pins.Unlock()
		forget()
		took, err := u.applyGently()
		busTime, supplyWait = busTime+took, u.chip.SupplyWait()
		return err == nil
	}

	if !resend(0, func() { u.pins.Forget(); u.chip.ForgetRegisters() }) {
		return
	}
	rows := max(1, sliceBytes/u.set.Columns)
	for row := 0; row < u.set.RAMRows; row += rows {
		if !resend(slicePause, func() { u.chip.ForgetRows(plan.Span{First: row, End: row + rows}) }) {
			return
		}
	}
	if resend(supplyWait, u.chip.ForgetDisplayOn) {
		u.pins.Lock()
		defer u.pins.Unlock()
		u.schedule.refreshDone(began, busTime)
	}
}
