package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/address"
)

const (
	highestBus     = 999
	otherAddress   = address.I2C + 1
	lastMuxChannel = 7
)

// Place says in words where on its bus the display is.
func (d *Display) Place() string {
	w := &d.Wiring
	switch {
	case w.BusNumber > highestBus:
		return fmt.Sprintf("simulated %s bus %d", strings.ToUpper(string(w.Bus)), w.BusNumber)
	case w.Bus == panel.I2C:
		return d.placeOnI2C()
	case w.Bus == panel.SPI:
		return fmt.Sprintf("chip select %d of SPI bus %d", w.ChipSelect, w.BusNumber)
	}
	return fmt.Sprintf("the %s bus with WR %q, RD %q and CS %q", w.Bus, w.WR, w.RD, w.CS)
}

func (d *Display) placeOnI2C() string {
	w := &d.Wiring
	place := fmt.Sprintf("address 0x%02X", w.Address)
	if d.eitherAddress {
		place += fmt.Sprintf(" or 0x%02X", otherAddress)
	}
	place += fmt.Sprintf(" of I2C bus %d", w.BusNumber)
	if w.MuxAddress != 0 {
		place += fmt.Sprintf(", behind channel %d of the multiplexer at 0x%02X", w.MuxChannel, w.MuxAddress)
	}
	return place
}

// Addresses lists the I2C addresses at which the display may be.
func (d *Display) Addresses() []int {
	if d.eitherAddress {
		return []int{address.I2C, otherAddress}
	}
	return []int{d.Wiring.Address}
}

// readPlace finds where on its bus the display is.
func (d *Display) readPlace(s *section, plan *wiringPlan) {
	w, problems := &d.Wiring, len(s.invalid)
	w.BusNumber = getOr(s, "bus_number", between(0, highestBus), plan.defaultBus(w.Bus))
	w.Address, w.ChipSelect = getOr(s, "address", i2cAddress, address.I2C), getOr(s, "chip_select", between(0, highestBus), 0)
	d.eitherAddress = d.Auto && !s.has("address")
	d.readMux(s)
	numbered := s.has("bus_number")
	if plan.platform == "sim" && !slices.ContainsFunc([]string{"bus_number", "address", "chip_select", "mux_channel"}, s.has) {
		plan.spare++
		w.BusNumber, numbered = highestBus+plan.spare, true
	}
	switch w.Bus {
	case panel.I2C:
		if len(s.invalid) == problems { // a place that was misread clashes with nothing
			plan.claimI2C(s, d)
		}
		if !d.eitherAddress {
			d.DriverOptions = append(d.DriverOptions, driver.WithAddress(w.Address))
		}
	case panel.SPI:
		plan.claim(s, "chip_select", d.Place())
		d.DriverOptions = append(d.DriverOptions, driver.WithChipSelect(w.ChipSelect))
	default:
		plan.claim(s, "cs_pin", d.Place())
		return
	}
	if numbered {
		d.DriverOptions = append(d.DriverOptions, driver.WithBusNumber(w.BusNumber))
	}
}

func (d *Display) readMux(s *section) {
	channel, behind := get(s, "mux_channel", between(0, lastMuxChannel))
	at := getOr(s, "mux_address", muxAddress, address.FirstMux)
	if s.has("mux_address") && !s.has("mux_channel") {
		s.failf("mux_address", "it needs mux_channel too: write the panel's channel, from 0 to %d", lastMuxChannel)
	}
	if !behind {
		return
	}
	if at == d.Wiring.Address {
		s.failf("address", "0x%02X is the multiplexer's: write the panel's own, 0x3C or 0x3D", at)
	}
	d.Wiring.MuxAddress, d.Wiring.MuxChannel = at, channel
	d.DriverOptions = append(d.DriverOptions, driver.WithMuxChannel(channel), driver.WithMuxAddress(at))
}

func muxAddress(text string) (int, error) {
	at, err := between(address.FirstMux, address.LastMux)(text)
	if err != nil {
		return 0, fmt.Errorf("%q is not a multiplexer's address: write 0x%02X to 0x%02X", text, address.FirstMux, address.LastMux)
	}
	return at, nil
}

// seat is what a display has taken of an I2C bus.
type seat struct {
	owner, place string
	wiring       sim.Wiring
	addresses    []int
}

// claimI2C refuses a display that would hear what is sent to an earlier one, or the reverse.
func (p *wiringPlan) claimI2C(s *section, d *Display) {
	mine := seat{strings.TrimSuffix(s.path, "."), d.Place(), d.Wiring, d.Addresses()}
	for _, other := range p.onI2C {
		if cure := mine.clash(other); cure != "" {
			s.failf("address", "%s already has %s: %s", other.owner, other.place, cure)
			break
		}
	}
	p.onI2C = append(p.onI2C, mine)
}

// clash says how to part two displays. It is empty if they are apart.
func (s seat) clash(other seat) (cure string) {
	a, b := s.wiring, other.wiring
	shared := slices.ContainsFunc(s.addresses, func(at int) bool { return slices.Contains(other.addresses, at) })
	sameChannel := a.MuxAddress == b.MuxAddress && a.MuxChannel == b.MuxChannel
	switch {
	case a.BusNumber != b.BusNumber || !shared || a.MuxAddress != 0 && b.MuxAddress != 0 && !sameChannel:
		return ""
	case len(s.addresses) > 1 || len(other.addresses) > 1:
		return "panel: auto tries both addresses, so give each display its own address or mux_channel"
	case !sameChannel:
		return "a panel that is not behind the multiplexer hears every channel, so give both a mux_channel, or each its own address"
	case a.MuxAddress != 0:
		return "give each display its own mux_channel or address"
	}
	return "give each display its own"
}
