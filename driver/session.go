package driver

import (
	"context"
	"image"
	"sync"
	"sync/atomic"
	"time"

	"github.com/oledbot/oledbot/driver/internal/bus"
	"github.com/oledbot/oledbot/driver/internal/frame"
	"github.com/oledbot/oledbot/driver/internal/plan"
)

// session is a display from Start to Halt.
type session struct {
	oled   *OLED
	pins   *bus.Pins // its lock guards chip and all below it
	cancel context.CancelFunc
	keeper sync.WaitGroup
	nudge  chan struct{} // makes the keeper look at its schedule again
	// resetsBegun lets a request tell that a reset began while it waited.
	resetsBegun atomic.Uint64

	chip     chip
	target   target
	revision uint64      // of the picture in target
	oriented *image.Gray // scratch, where the picture is turned or mirrored
	quarters int

	problem   error // nil while the panel is online
	wasOnline bool
	disturbed bool // another display pulsed the shared reset line
	schedule
}

func newSession(o *OLED) (*session, error) {
	s := &session{oled: o, nudge: make(chan struct{}, 1), problem: ErrNotStarted, quarters: o.settings.quarters()}
	var err error
	s.pins, err = bus.Claim(o.board, o.settings.pinNames(), func() {
		s.disturbed = true
		s.wakeKeeper()
	})
	if err != nil {
		return nil, err
	}
	s.pins.Lock()
	defer s.pins.Unlock()
	link, err := o.settings.newBus(o.board, s.pins)
	if err != nil {
		s.pins.Release()
		return nil, err
	}
	meter := &bus.Meter{Bus: link}
	s.chip = chip{
		set: o.set, link: meter, ram: plan.New(o.set, meter),
		reset: s.pins.Pin(o.settings.resetPin), vcc: s.pins.Pin(o.settings.vccPin), vdd: s.pins.Pin(o.settings.vddPin),
	}
	s.target.ram = make([]byte, o.set.Columns*o.set.Rows)

	width, height := o.settings.panel.Width, o.settings.panel.Height
	if o.settings.panel.Sideways {
		width, height, s.quarters = height, width, s.quarters+1
	}
	if s.quarters != 0 || o.settings.mirror {
		s.oriented = image.NewGray(image.Rect(0, 0, width, height))
	}
	return s, nil
}

func (s *session) start() error {
	ctx, cancel := context.WithCancel(context.Background())
	s.cancel = cancel
	defer s.keeper.Go(func() { s.keep(ctx) })
	s.pins.Lock()
	defer s.pins.Unlock()
	return s.reset("start")
}

func (s *session) halt(keepLit bool) error {
	s.cancel()
	s.keeper.Wait()
	s.pins.Lock()
	defer s.pins.Unlock()
	defer s.pins.Release()
	online := s.problem == nil
	s.problem, s.halted = ErrNotStarted, true
	if keepLit {
		return nil
	}
	if err := s.chip.powerDown(); online {
		return err
	}
	return nil
}

// sync takes a turn on the bus and brings the glass to the wanted state.
func (s *session) sync() error {
	s.pins.Lock()
	defer s.pins.Unlock()
	return s.settle()
}

// converge reads the newest wanted state, so callers that queue up behind a
// slow bus skip straight to it.
func (s *session) converge() error {
	wasAsleep, revision, sent := s.target.asleep, s.revision, s.chip.link.Bytes
	s.readTarget()
	if wasAsleep && !s.target.asleep && s.refreshPeriod() > 0 {
		// Noise during sleep must not be the first thing that waking shows.
		s.chip.forgetEverything()
	}
	err := s.chip.converge(&s.target)
	if s.revision != revision {
		s.oled.mu.Lock()
		defer s.oled.mu.Unlock()
		s.oled.status.Updates++
		s.oled.status.UpdateBytes += s.chip.link.Bytes - sent
	}
	return err
}

func (s *session) readTarget() {
	o := s.oled
	o.mu.Lock()
	defer o.mu.Unlock()
	s.target.contrast, s.target.inverted, s.target.asleep = o.status.Contrast, o.status.Inverted, o.status.Asleep
	if s.revision == o.revision {
		return
	}
	s.revision = o.revision
	picture := o.picture
	if s.oriented != nil {
		frame.Orient(s.oriented, picture, s.quarters, o.settings.mirror)
		picture = s.oriented
	}
	if o.set.Grey {
		frame.PackNibbles(s.target.ram, picture)
	} else {
		frame.PackPages(s.target.ram, picture)
	}
}

// pause waits, and reports false if the session ended meanwhile.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
