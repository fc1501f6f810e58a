package driver

import (
	"errors"
	"time"

	"github.com/oledbot/oledbot/driver/internal/bus"
	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/plan"
)

const (
	// The datasheets ask for 100 ms after the glass's supply goes on or off. The rest is for a link that delays bytes.
	supplySettle = 110 * time.Millisecond
	resetLow     = 10 * time.Millisecond // the longest that any controller asks for
	resetSettle  = 100 * time.Millisecond
	logicSettle  = time.Millisecond
)

// target is the wanted state in the chip's terms.
type target struct {
	ram      []byte
	contrast byte
	inverted bool
	asleep   bool
}

// chip is what the driver believes about the controller. Start, update, refresh
// and reset each forget part of it, and converge sends whatever is not known.
type chip struct {
	set             *command.Set
	link            *bus.Meter
	ram             *plan.RAM
	reset, vcc, vdd *bus.Pin

	registersKnown bool
	contrast       byte
	inverted       bool
	supplied       bool      // false also means that the display is meant to be off
	suppliedAt     time.Time // the latest moment at which the supply may have come on
	lit            bool

	commands []byte
}

// converge makes the chip equal t, in the datasheets' power order.
func (c *chip) converge(t *target) error {
	if t.asleep && c.supplied {
		if err := c.darken(c.commands[:0]); err != nil {
			return err
		}
	}
	if err := c.sendRegisters(t); err != nil {
		return err
	}
	if err := c.ram.Update(t.ram); err != nil || t.asleep {
		return err
	}
	return c.light()
}

func (c *chip) sendRegisters(t *target) error {
	commands := c.commands[:0]
	restore := !c.registersKnown
	if restore {
		commands = c.set.AppendResync(commands)
		if !c.supplied {
			commands = c.set.AppendDisplay(commands, false)
		}
		commands = c.set.AppendRegisters(c.set.AppendPump(commands, c.supplied))
	}
	if restore || t.contrast != c.contrast {
		commands = c.set.AppendContrast(commands, t.contrast)
	}
	if restore || t.inverted != c.inverted {
		commands = c.set.AppendInverted(commands, t.inverted)
	}
	if err := c.send(commands); err != nil {
		return err
	}
	if restore {
		if c.set.Pumped {
			c.suppliedAt = time.Now() // a brown-out may have stopped the pump
		}
		if err := c.vcc.Enable(c.supplied); err != nil {
			return err
		}
	}
	c.registersKnown, c.contrast, c.inverted = true, t.contrast, t.inverted
	return nil
}

func (c *chip) light() error {
	if !c.supplied {
		if err := c.vcc.Enable(true); err != nil {
			return err
		}
		if c.set.Pumped {
			if err := c.send(c.set.AppendPump(c.commands[:0], true)); err != nil {
				return err
			}
		}
		c.supplied, c.suppliedAt = true, time.Now()
	}
	if c.lit {
		return nil
	}
	time.Sleep(c.unsettled())
	err := c.send(c.set.AppendDisplay(c.commands[:0], true))
	c.lit = err == nil
	return err
}

// unsettled is how long the supply still needs before the display may go on.
func (c *chip) unsettled() time.Duration { return supplySettle - time.Since(c.suppliedAt) }

// darken sends lead, and switches the display and then its supply off.
func (c *chip) darken(lead []byte) error {
	c.supplied, c.lit = false, false
	if err := c.send(c.set.AppendPump(c.set.AppendDisplay(lead, false), false)); err != nil {
		return err
	}
	return c.vcc.Enable(false)
}

func (c *chip) send(commands []byte) error {
	if c.commands = commands; len(commands) == 0 {
		return nil
	}
	return c.link.Send(commands, nil)
}

func (c *chip) forgetRegisters() {
	c.registersKnown = false
	c.ram.ForgetPointer()
}

func (c *chip) forgetEverything() {
	c.forgetRegisters()
	c.ram.Doubt(plan.Span{End: c.set.Rows})
	c.supplied, c.lit = false, false
}

// powerLogic switches VDD on, with the glass's supply off.
func (c *chip) powerLogic() error {
	if c.vdd.Enabled() {
		return c.vdd.Enable(true)
	}
	if err := errors.Join(c.vcc.Enable(false), c.vdd.Enable(true)); err != nil {
		return err
	}
	time.Sleep(max(c.set.PowerOnWait, logicSettle))
	return nil
}

func (c *chip) pulseReset() error {
	if c.reset == nil {
		return nil
	}
	if err := c.reset.Set(false); err != nil {
		return err
	}
	c.reset.Disturb()
	// RES# has switched the display off, even on a chip that no longer listens.
	supplyErr := c.vcc.Enable(false)
	time.Sleep(resetLow)
	if err := errors.Join(supplyErr, c.reset.Set(true)); err != nil {
		return err
	}
	time.Sleep(resetSettle)
	return nil
}

// powerDown cuts the supplies in order, even if the chip does not answer.
func (c *chip) powerDown() error {
	err := errors.Join(c.darken(c.set.AppendResync(c.commands[:0])), c.vcc.Enable(false))
	time.Sleep(supplySettle)
	return errors.Join(err, c.vdd.Enable(false))
}
