package engine

import (
	"sync/atomic"
	"time"

	"github.com/oledbot/oledbot/driver/internal/bus"
	"github.com/oledbot/oledbot/driver/internal/chip"
	"github.com/oledbot/oledbot/driver/internal/command"
)

// Pulsing a shared RES# blinks the healthy panels on it, so an absent one does it seldom.
const sharedResetInterval = time.Minute

// recovery writes the wanted state to the chip. It answers a failed write with
// a retry, a failed retry with a reset, and a failed reset by going offline.
// Use it only while the pins are locked.
type recovery struct {
	pins     *bus.Pins
	meter    *bus.Meter
	chip     *chip.Chip
	inbox    *inbox
	monitor  *monitor
	schedule *schedule
	detect   func() (*command.Set, error) // nil for a panel that was named

	wanted       chip.State
	resetByOther bool // another display pulsed the shared RES#
	lastReset    time.Time
	resetsBegun  atomic.Uint64 // read without the lock, by a request that waits for it
}

// apply brings the glass to the newest wanted state, unless the panel is offline.
func (r *recovery) apply() error {
	if r.monitor.Err != nil {
		return r.monitor.Err
	}
	if r.resetByOther {
		r.resetByOther = false
		r.chip.ForgetEverything()
		r.monitor.countReset("another display pulsed the shared reset pin")
	}
	err := r.write()
	if err == nil {
		return nil
	}
	r.monitor.countBusError(err)
	// The write may have stopped in the middle of a command.
	r.chip.ForgetRegisters()
	if err = r.write(); err == nil {
		// Whatever broke the write may have upset the chip too.
		r.schedule.refreshNow()
		return nil
	}
	r.monitor.countBusError(err)
	return r.reset("a write failed twice")
}

// applyGently is apply for what is not urgent. It uses short writes, and says what they took on the bus.
func (r *recovery) applyGently() (busTime time.Duration, err error) {
	busyBefore := r.meter.Busy
	r.meter.ShortWrites = true
	err = r.apply()
	r.meter.ShortWrites = false
	return r.meter.Busy - busyBefore, err
}

// write makes one attempt to send the newest wanted state.
func (r *recovery) write() error {
	wasAsleep, bytesBefore := r.wanted.Asleep, r.meter.Bytes
	newPicture := r.inbox.take(&r.wanted)
	if wasAsleep && !r.wanted.Asleep && r.schedule.refreshPeriod() > 0 {
		// Noise during sleep must not be the first thing that waking shows.
		r.chip.ForgetEverything()
	}
	err := r.chip.Write(&r.wanted)
	if newPicture {
		r.monitor.countUpdate(r.meter.Bytes - bytesBefore)
	}
	return err
}

// reset restarts the chip and restores the wanted state, or goes offline.
func (r *recovery) reset(reason string) error {
	r.resetsBegun.Add(1)
	began, busyBefore := time.Now(), r.meter.Busy
	r.lastReset = began
	if err := r.restart(); err != nil {
		r.goOffline(err, began)
		return r.monitor.Err
	}
	r.schedule.resetDone(began, r.meter.Busy-busyBefore)
	r.monitor.countReset(reason)
	if r.monitor.Err == nil {
		return nil
	}
	r.monitor.goOnline()
	// A call made during the reset saw the panel offline, and left its change in the inbox.
	return r.apply()
}

func (r *recovery) restart() error {
	r.resetByOther = false
	r.pins.Forget()
	r.readyForDetection()
	if err := r.chip.Restart(!r.monitor.everOnline); err != nil {
		return err
	}
	if r.detect != nil { // it may be another module by now
		set, err := r.detect()
		if err != nil {
			return err
		}
		r.chip.Use(set)
		r.chip.DoubtPump() // an SH1106 that was first tried as an SSD1306 has had it stopped
	}
	err := r.write()
	if err == nil {
		return nil
	}
	r.chip.ForgetRegisters()
	if r.write() != nil {
		return err // Gobot hides the cause in every error after the first
	}
	r.monitor.countBusError(err)
	return nil
}

// readyForDetection does nothing for a panel that was named, or one that has been away and may be another chip.
func (r *recovery) readyForDetection() {
	if r.detect != nil && r.monitor.Err == nil {
		r.chip.ReadyForDetection()
	}
}

// reconnect looks for an offline panel. A failure shows in the health, and is tried again.
func (r *recovery) reconnect() {
	if began := time.Now(); r.chip.SharesReset() && began.Sub(r.lastReset) < sharedResetInterval {
		if err := r.probe(); err != nil {
			r.goOffline(err, began)
			return
		}
	}
	_ = r.reset("the panel came back")
}

// probe finds out whether the chip answers, without resetting it.
func (r *recovery) probe() error {
	if r.detect == nil {
		return r.chip.Probe()
	}
	_, err := r.detect()
	return err
}

func (r *recovery) goOffline(cause error, began time.Time) {
	r.schedule.retryLater(began)
	r.monitor.goOffline(cause)
}

// noteSharedReset is called by the display that pulsed RES#, which holds that pin's lock.
func (r *recovery) noteSharedReset() {
	r.resetByOther = true
	r.schedule.changed.Raise()
}
