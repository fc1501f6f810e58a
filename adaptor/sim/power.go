package sim

import (
	"time"

	"github.com/oledbot/oledbot/driver/panel"
)

const (
	supplySettle  = 100 * time.Millisecond
	shortestReset = 3 * time.Microsecond
	// The SSD1327 is slower than the rest.
	shortestGreyReset = 100 * time.Microsecond
)

// power follows the supplies, to check their order.
type power struct {
	supplied, displayOn bool
	supplyChanged       time.Time
	resetFell           time.Time
}

func (p *Panel) logicOn() bool {
	return !p.unplugged && p.board.level(p.wiring.VDD, p.wiring.VDD == "")
}

func (p *Panel) vccOn() bool { return p.board.level(p.wiring.VCC, p.wiring.VCC == "") }

func (p *Panel) glassSupplied() bool {
	return p.vccOn() && (p.wiring.Supply != panel.ChargePump || p.chip.Pumping())
}

func (p *Panel) isLit() bool { return p.logicOn() && !p.latched && p.chip.On() && p.glassSupplied() }

func (p *Panel) listening() bool {
	return p.logicOn() && !p.latched && p.board.level(p.wiring.Reset, true)
}

// changed checks the power order after anything that may have altered the glass.
func (p *Panel) changed() {
	if supplied := p.glassSupplied(); supplied != p.supplied {
		p.supplied, p.supplyChanged = supplied, time.Now()
		if p.displayOn && p.chip.On() {
			p.breach("the panel supply was switched while the display was on")
		}
	}
	if on := p.chip.On(); on != p.displayOn {
		if p.displayOn = on; on {
			p.checkSwitchOn()
		}
	}
	if p.watch != nil {
		p.watch(p.image())
	}
}

func (p *Panel) checkSwitchOn() {
	switch {
	case !p.supplied:
		p.breach("the display was switched on without its supply")
	case time.Since(p.supplyChanged) < supplySettle:
		p.breach("the display was switched on less than 100 ms after its supply")
	case p.wiring.Supply == panel.External && p.chip.Pumping():
		p.breach("the charge pump runs against an external supply")
	}
	if p.glass.ShowsLeftovers(p.chip) {
		p.breach("the display was switched on over RAM that was never written")
	}
}

func (p *Panel) resetChanged(high bool) {
	if !high {
		p.resetFell, p.latched = time.Now(), false
		p.chip.Reset()
		return
	}
	shortest := shortestReset
	if p.controller == panel.SSD1327 {
		shortest = shortestGreyReset
	}
	if time.Since(p.resetFell) < shortest {
		p.breach("RES# was low for less than %v", shortest)
	}
}

func (p *Panel) vccChanged(high bool) {
	if high && !p.unplugged && !p.logicOn() {
		p.breach("VCC was switched on before VDD")
	}
}

func (p *Panel) vddChanged(high, wasDriven bool) {
	switchable := p.wiring.VCC != "" || p.wiring.Supply == panel.ChargePump
	if !high && wasDriven && switchable && (p.supplied || time.Since(p.supplyChanged) < supplySettle) {
		p.breach("VDD was switched off less than 100 ms after the panel supply")
	}
	p.losePower()
}

func (p *Panel) losePower() {
	p.latched = false
	p.chip.PowerOn(p.random)
}
