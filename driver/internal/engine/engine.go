// Package engine keeps one panel's glass equal to a wanted state.
//
// The wanted state goes in through [Engine.Want], and health comes out through
// the callbacks in [Config]. Inside, each part has one job:
//
//   - inbox holds the newest wanted state until the bus is free;
//   - recovery writes it, and answers a failure with a retry and then a reset;
//   - upkeep does what nobody asks for: refreshes, reconnections and timed resets;
//   - schedule says when each of those is due;
//   - monitor counts what happened, and reports it.
package engine

import (
	"context"
	"sync"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver/internal/bus"
	"github.com/oledbot/oledbot/driver/internal/chip"
	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/motion"
)

// Config describes a panel and its wiring.
type Config struct {
	Board    gobot.Adaptor
	Commands *command.Set
	NewBus   func(*bus.Pins) (bus.Bus, error)
	BusName  string // the same for all displays on one physical bus of the board
	// Detect, if not nil, finds the chip on an I2C bus at the start and at each reset, and gives its commands.
	// They must have the frame of Commands.
	Detect func(*bus.I2C) (*command.Set, error)

	Pins                            []string // every pin, with the four below; empty names are skipped
	DCPin, ResetPin, VCCPin, VDDPin string

	Orientation Orientation
	Refresh     *time.Duration // nil for the default, and 0 for never
	ResetEvery  time.Duration  // 0 for never

	// Both are called with the bus held, so they must not wait for the engine.
	OnHealth func(Health)
	OnEvent  func(name, cause string)
}

// Engine runs one display from Start to Stop. It is safe from any goroutine.
type Engine struct {
	*recovery // but for its inbox, use it only while the pins are locked

	upkeep  *upkeep
	cancel  context.CancelFunc
	running sync.WaitGroup
}

// New reserves the pins, and sends nothing yet.
func New(config Config) (*Engine, error) {
	e := &Engine{recovery: &recovery{
		schedule: newSchedule(config.Refresh, config.ResetEvery),
		inbox:    newInbox(config.Commands, config.Orientation),
		monitor:  &monitor{Health: Health{Err: ErrNotStarted}, onHealth: config.OnHealth, onEvent: config.OnEvent},
	}}

	var err error
	if e.pins, err = bus.Claim(config.Board, config.Pins, e.noteSharedReset); err != nil {
		return nil, err
	}
	e.pins.Lock()
	defer e.pins.Unlock()
	link, err := config.NewBus(e.pins)
	if err != nil {
		e.pins.Release()
		return nil, err
	}
	if i2c, ok := link.(*bus.I2C); ok && config.Detect != nil {
		e.detect = func() (*command.Set, error) { return config.Detect(i2c) }
	}
	e.meter = bus.NewMeter(link, e.pins, config.BusName)
	e.chip = chip.New(config.Commands, e.meter, chip.Pins{
		DC: e.pins.Pin(config.DCPin), Reset: e.pins.Pin(config.ResetPin),
		VCC: e.pins.Pin(config.VCCPin), VDD: e.pins.Pin(config.VDDPin),
	})
	e.upkeep = &upkeep{recovery: e.recovery, board: config.Board, set: config.Commands}
	return e, nil
}

// Want replaces the wanted state, and never waits for the bus. Apply sends it.
func (e *Engine) Want(wanted Wanted) { e.inbox.put(wanted) }

// Start powers the panel up and shows the wanted state. If that fails and wait
// is set, it keeps trying in the background and returns nil. After an error it
// has given up its pins and sends nothing more: the panel may be another program's.
func (e *Engine) Start(wait bool) error {
	e.pins.Lock()
	defer e.pins.Unlock()
	if err := e.reset("start"); err != nil && !wait {
		e.monitor.stop()
		e.pins.Release()
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	e.cancel = cancel
	e.running.Go(func() { e.upkeep.run(ctx) })
	return nil
}

// Apply waits for the bus, and brings the glass to the newest wanted state.
func (e *Engine) Apply() error {
	e.pins.Lock()
	defer e.pins.Unlock()
	return e.apply()
}

// ApplyStep is Apply for a step of motion: it uses short writes, and charges them to a share of the bus, in percent.
func (e *Engine) ApplyStep(share int) (motion.Charge, error) {
	e.pins.Lock()
	defer e.pins.Unlock()
	busTime, err := e.applyGently()
	return e.meter.Charge(busTime, share), err
}

// Reset restarts the chip and restores the wanted state. Calls that overlap share one reset.
func (e *Engine) Reset() error {
	begun := e.resetsBegun.Load()
	e.pins.Lock()
	defer e.pins.Unlock()
	if e.monitor.stopped || e.resetsBegun.Load() != begun {
		return e.apply()
	}
	return e.reset("requested")
}

// Stop powers the panel down, unless keepLit, and gives up the pins. Call it once, after a Start that succeeded.
func (e *Engine) Stop(keepLit bool) error {
	e.cancel()
	e.running.Wait()
	e.pins.Lock()
	defer e.pins.Unlock()
	defer e.pins.Release()
	e.readyForDetection() // at the next start
	online := e.monitor.Err == nil
	e.monitor.stop()
	// A panel that is offline has been reported already, so its errors are dropped.
	switch {
	case keepLit:
	case online:
		return e.chip.PowerDown()
	case e.monitor.everOnline:
		_ = e.chip.PowerDown()
	default: // it was never reached, and may be another program's
		_ = e.chip.CutSupplies()
	}
	return nil
}
