package bus

import (
	"sync"
	"time"

	"github.com/oledbot/oledbot/driver/internal/motion"
)

const (
	// Unused share is saved for this long, which lets cheap steps pay for a dear one.
	shareSavedFor = time.Second
	// A display keeps its part of the share through a pause this long.
	longestPause = 3 * time.Second
)

// wire is one physical bus. It keeps the accounts of all the displays on it.
type wire struct {
	muxes muxes

	mu          sync.Mutex
	lastWrite   time.Time            // when it ended
	paidUntil   time.Time            // when the share will have covered all motion so far
	movingUntil map[*Meter]time.Time // the displays that divide the share
	controllers map[string]bool      // the kinds of chip that commands have been sent for
}

func newWire() *wire {
	return &wire{muxes: muxes{turn: make(chan struct{}, 1)}, movingUntil: map[*Meter]time.Time{}, controllers: map[string]bool{}}
}

// timeSince is the bus time of a write that has just ended. It leaves out the
// time that the write spent waiting for another display's.
func (w *wire) timeSince(start time.Time) time.Duration {
	w.mu.Lock()
	defer w.mu.Unlock()
	now := time.Now()
	took := min(now.Sub(start), now.Sub(w.lastWrite))
	w.lastWrite = now
	return took
}

// charge books the bus time of a step of motion that has just ended.
func (w *wire) charge(display *Meter, busTime time.Duration, percent int) motion.Charge {
	w.mu.Lock()
	defer w.mu.Unlock()
	now, covered := time.Now(), busTime*100/time.Duration(percent)
	if oldest := now.Add(-busTime - shareSavedFor); w.paidUntil.Before(oldest) {
		w.paidUntil = oldest
	}
	// A tenth more makes up for the saved share, which may be spent in any stretch that is measured.
	w.paidUntil = w.paidUntil.Add(covered + covered/10)

	movers := 1
	for other, until := range w.movingUntil {
		if until.Before(now) {
			delete(w.movingUntil, other)
		} else if other != display {
			movers++
		}
	}
	period := covered * time.Duration(movers)
	w.movingUntil[display] = now.Add(2*period + longestPause)
	return motion.Charge{Period: period, NotBefore: w.paidUntil}
}
