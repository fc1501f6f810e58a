package chip

import (
	"errors"
	"time"

	"github.com/oledbot/oledbot/driver/internal/bus"
)

const (
	// The datasheets ask for 100 ms after the glass's supply goes on or off. The rest is for a link that delays bytes.
	supplyDelay = 110 * time.Millisecond
	resetLow    = 10 * time.Millisecond // the longest that any controller asks for
	resetDelay  = 100 * time.Millisecond
	logicDelay  = time.Millisecond
)

// Pins are D/C, RES#, and the switches of the glass's supply (VCC) and the
// logic supply (VDD). Each is nil where it is not wired.
type Pins struct {
	DC, Reset, VCC, VDD *bus.Pin

	// logicOn is false until VDD is known to have stayed on since a power-up.
	logicOn bool
}

// controlPower reports whether a start resets the chip or switches a supply.
func (p *Pins) controlPower() bool { return p.Reset != nil || p.VCC != nil || p.VDD != nil }

// Restart powers the logic if need be, and pulses RES#. It drives every pin, starting with D/C,
// which does no harm. So if another program holds the pins, it fails before the panel is sent a byte.
func (p *Pins) Restart(powerOnWait time.Duration) error {
	err := p.DC.Set(false)
	if err == nil && p.Reset == nil {
		err = p.powerLogic(powerOnWait)
	} else if err == nil {
		err = p.pulseReset(powerOnWait)
	}
	p.logicOn = err == nil
	return err
}

func (p *Pins) pulseReset(powerOnWait time.Duration) error {
	if err := p.Reset.Set(false); err != nil {
		return err
	}
	p.Reset.Disturb()
	// RES# has switched the display off, even on a chip that no longer listens, so VCC may go.
	err := p.VCC.Enable(false)
	if err == nil {
		err = p.powerLogic(powerOnWait)
	}
	time.Sleep(resetLow)
	if err := errors.Join(err, p.Reset.Set(true)); err != nil {
		return err
	}
	time.Sleep(resetDelay)
	return nil
}

// powerLogic switches VDD on, with VCC off, and waits for the chip to start.
func (p *Pins) powerLogic(wait time.Duration) error {
	if p.logicOn {
		return p.VDD.Enable(true)
	}
	if err := p.VCC.Enable(false); err != nil || p.VDD == nil {
		return err
	}
	if err := p.VDD.Enable(true); err != nil {
		return err
	}
	time.Sleep(max(wait, logicDelay))
	return nil
}

// hold drives VDD and RES# at their running levels, which finds out whether they still can be driven.
func (p *Pins) hold() error {
	err := p.VDD.Enable(true)
	if err == nil {
		err = p.Reset.Set(true)
	}
	return p.note(err)
}

func (p *Pins) switchVCC(on bool) error { return p.note(p.VCC.Enable(on)) }

// note passes a pin's error on. After one, the next restart powers up from cold, as the board may have let go of all its pins.
func (p *Pins) note(err error) error {
	p.logicOn = p.logicOn && err == nil
	return err
}

// cutSupplies switches VCC off and then, once it has drained, VDD.
func (p *Pins) cutSupplies() error {
	err := p.VCC.Enable(false)
	time.Sleep(supplyDelay)
	return errors.Join(err, p.VDD.Enable(false))
}
