// Package chip tracks what a controller is believed to hold, and sends it
// whatever differs from a wanted state, in the datasheets' power order.
//
// The chip cannot be read. So start, update, refresh and reset are one
// operation: each forgets some of what is believed, and then calls [Chip.Write].
package chip

import (
	"errors"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/internal/bus"
	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/plan"
	"github.com/oledbot/oledbot/driver/internal/roll"
)

// State is what the glass should show, in the chip's terms.
type State struct {
	Frame    []byte // the picture, packed as in RAM
	Contrast byte
	Inverted bool
	Asleep   bool
}

// Chip is one controller. Use it only while its pins are locked.
type Chip struct {
	set    *command.Set
	link   *bus.Meter
	ram    *plan.RAM
	roller *roll.Roller
	pins   Pins
	pump   pump

	registersKnown bool
	contrast       byte
	inverted       bool
	supplied       bool      // the glass has its supply; if not, the display is kept off
	suppliedAt     time.Time // the latest moment at which that supply may have come on
	lit            bool
	mayBeLit       bool // an earlier program may have left a picture, which a start must not blink

	commands []byte // reused, so that drawing allocates nothing
}

// New returns a chip of which nothing is known.
func New(set *command.Set, link *bus.Meter, pins Pins) *Chip {
	c := &Chip{link: link, pins: pins}
	c.Use(set)
	return c
}

// Use says which controller the chip has. Call it only while nothing is known of it, as after Restart.
func (c *Chip) Use(set *command.Set) {
	c.set, c.ram = set, plan.New(set, c.link)
	c.roller = roll.New(set, c.link, c.ram)
	c.pump = pump{set: set, leftOn: set.PumpNeedsDark && !c.pins.controlPower()}
}

// DoubtPump makes a start over a lit SH chip restore its pump at once. Call it after Use.
func (c *Chip) DoubtPump() { c.pump.doubted = true }

// Write sends what differs from wanted, or is not known.
func (c *Chip) Write(wanted *State) error {
	if c.mayBeLit && c.mayGoDark(wanted) {
		c.mayBeLit = false
		c.ForgetRegisters()
	}
	if wanted.Asleep && c.supplied {
		if err := c.switchOff(c.commands[:0]); err != nil {
			return err
		}
	}
	if err := c.writeRegisters(wanted); err != nil {
		return err
	}
	if err := c.roller.Update(wanted.Frame); err != nil || wanted.Asleep {
		return err
	}
	return c.switchOn()
}

// mayGoDark reports whether a start should switch the display off after all:
// because it is to sleep, or to set its pump while there is nothing to see.
func (c *Chip) mayGoDark(wanted *State) bool {
	return wanted.Asleep || c.set.PumpNeedsDark && !wanted.Inverted && slices.Max(wanted.Frame) == 0
}

func (c *Chip) writeRegisters(wanted *State) error {
	commands := c.commands[:0]
	restore := !c.registersKnown
	if restore {
		if err := c.pins.hold(); err != nil {
			return err
		}
		c.link.NoteController(string(c.set.Controller))
		commands = c.set.AppendRegisters(c.appendPowerState(c.set.AppendResync(commands)))
		commands = c.set.AppendStartLine(commands, c.roller.StartLine())
	}
	if restore || wanted.Contrast != c.contrast {
		commands = c.set.AppendContrast(commands, wanted.Contrast)
	}
	if restore || c.set.DimStep(wanted.Contrast) != c.set.DimStep(c.contrast) {
		commands = c.set.AppendDrive(commands, wanted.Contrast)
	}
	if restore || wanted.Inverted != c.inverted {
		commands = c.set.AppendInverted(commands, wanted.Inverted)
	}
	if err := c.send(commands); err != nil {
		return err
	}
	if restore {
		if c.set.Pumped {
			c.suppliedAt = time.Now() // a brown-out may have stopped the pump until now
		}
		if err := c.pins.switchVCC(c.supplied); err != nil {
			return err
		}
		c.pins.logicOn = true
	}
	c.registersKnown, c.contrast, c.inverted = true, wanted.Contrast, wanted.Inverted
	return nil
}

// appendPowerState restores the pump, and keeps a display without its supply off.
func (c *Chip) appendPowerState(to []byte) []byte {
	switch {
	case c.mayBeLit && c.set.Pumped:
		// A lit chip's pump runs already, and a cold one's must wait until RAM is written.
		return to
	case c.mayBeLit || c.supplied:
		return c.pump.appendWhileOn(to)
	}
	return c.pump.appendWhileOff(c.set.AppendDisplay(to, false), false)
}

// switchOn starts the glass's supply, waits for it, and switches the display on.
func (c *Chip) switchOn() error {
	if !c.supplied {
		if err := c.startSupply(); err != nil {
			return err
		}
	}
	if c.lit {
		return nil
	}
	time.Sleep(c.SupplyWait())
	if err := c.send(c.set.AppendDisplay(c.pump.appendCycle(c.commands[:0]), true)); err != nil {
		return err
	}
	if c.pump.cycleDue() {
		c.pump.restored()
	}
	c.lit = true
	return nil
}

func (c *Chip) startSupply() error {
	if err := c.pins.switchVCC(true); err != nil {
		return err
	}
	commands := c.commands[:0]
	switch {
	case c.set.Pumped && c.mayBeLit:
		commands = c.pump.appendWhileOn(commands)
	case c.set.Pumped:
		commands = c.pump.appendWhileOff(commands, true)
	}
	if err := c.send(commands); err != nil {
		return err
	}
	if c.mayBeLit {
		c.pump.unknown()
	} else {
		c.pump.restored()
	}
	c.supplied, c.suppliedAt, c.mayBeLit = true, time.Now(), false
	return nil
}

// SupplyWait is how long the supply still needs before the display may go on.
func (c *Chip) SupplyWait() time.Duration { return supplyDelay - time.Since(c.suppliedAt) }

// switchOff sends the commands in first, and switches the display and then its supply off.
func (c *Chip) switchOff(first []byte) error {
	c.supplied, c.lit = false, false
	if err := c.send(c.pump.appendWhileOff(c.set.AppendDisplay(first, false), false)); err != nil {
		return err
	}
	return c.pins.switchVCC(false)
}

func (c *Chip) send(commands []byte) error {
	if c.commands = commands; len(commands) == 0 {
		return nil
	}
	return c.link.Send(commands, nil)
}

// ForgetRegisters makes the next Write restore every register.
func (c *Chip) ForgetRegisters() {
	c.registersKnown = false
	c.ram.ForgetPointer()
}

// ForgetRows makes the next Write send these rows of RAM again. What is hidden waits until it comes into view.
func (c *Chip) ForgetRows(rows plan.Span) { c.ram.Doubt(rows) }

// ForgetDisplayOn ends a refresh: the next Write switches the display on again, unless it should sleep.
func (c *Chip) ForgetDisplayOn() {
	c.lit = false
	c.pump.countRefresh()
	if c.link.MayOverhear() { // each refresh of an SSD1306 has a command that stops an SH chip's pump
		c.pump.refreshesLeft = 0
	}
	c.roller.CountRefresh()
}

// ForgetBoard is for a board that may have restarted. The next Write finds out
// whether it is still there, and if not, the next Restart powers up from cold.
func (c *Chip) ForgetBoard() {
	c.ForgetRegisters()
	c.pins.logicOn = false
}

// ForgetEverything makes the next Write set the chip up afresh, with the display off until that is done.
func (c *Chip) ForgetEverything() {
	c.ForgetRegisters()
	c.ram.Doubt(plan.Span{End: c.set.RAMRows})
	c.roller.Rewind()
	c.supplied, c.lit, c.mayBeLit = false, false, false
}

// Restart opens the bus, powers the chip and pulses RES#, where those pins are wired.
// Where none is, the first start leaves a lit panel lit, and a cold one stays off by itself.
func (c *Chip) Restart(first bool) error {
	c.ForgetEverything()
	c.mayBeLit = first && !c.pins.controlPower()
	if err := c.link.Open(); err != nil {
		return err
	}
	return c.pins.Restart(c.set.PowerOnWait)
}

// Probe finds out whether the chip answers, without resetting it.
func (c *Chip) Probe() error {
	if err := c.link.Open(); err != nil {
		return err
	}
	return c.send(c.set.AppendResync(c.commands[:0]))
}

// ReadyForDetection selects page mode, as the commands that both chips have for their pointer are specified only there.
// Detection works without it, so a failure is dropped.
func (c *Chip) ReadyForDetection() {
	_ = c.send(c.set.AppendPageMode(c.set.AppendResync(c.commands[:0])))
	c.ForgetRegisters()
}

// SharesReset reports whether a Restart would reset another display too.
func (c *Chip) SharesReset() bool { return c.pins.Reset.Shared() }

// PowerDown switches the display off and cuts the supplies in order, even if the chip does not answer.
func (c *Chip) PowerDown() error {
	return errors.Join(c.switchOff(c.set.AppendResync(c.commands[:0])), c.pins.cutSupplies())
}

// CutSupplies switches the supply pins off, if they were switched on, and sends the chip nothing.
func (c *Chip) CutSupplies() error {
	if !c.pins.logicOn || c.pins.VCC == nil && c.pins.VDD == nil {
		return nil
	}
	return c.pins.cutSupplies()
}
