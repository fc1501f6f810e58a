package driver

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver/internal/bus"
	"github.com/oledbot/oledbot/driver/internal/chip"
	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/probe"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/address"
)

// wakeUpTime is the longest that any chip needs after VDD has risen.
const wakeUpTime = 300 * time.Millisecond

// ErrCannotRead means that an SSD1306 cannot be told from an SH1106 on this bus, as on SPI and over Firmata.
var ErrCannotRead = probe.ErrCannotRead

// NewAuto drives a 128x64 I2C module, whether it has an SSD1306 or an SH1106. It finds out as
// [Detect] does, at Start, at each reset and when the panel comes back. Until then, its panel is named "auto".
// Each Start switches an SH1106 off for two bytes, to restore its pump.
// Give [WithAddress] if another device on the bus is at 0x3C or 0x3D.
func NewAuto(board gobot.Adaptor, options ...Option) *OLED {
	unknown := panel.Custom(panel.SSD1306, 128, 64)
	unknown.Name, unknown.Part = "auto", "SSD1306 or SH1106"
	o := New(board, unknown, options...)
	o.finder = &probe.Finder{Addresses: []int{address.I2C, address.I2C + 1}}
	if o.settings.address != nil {
		o.finder.Addresses = []int{o.settings.i2cAddress()}
	}
	if o.settings.bus != panel.I2C {
		o.invalid = fmt.Errorf("%w (the %s bus only writes)", ErrCannotRead, busName(o.settings.bus))
	} else if o.invalid == nil {
		_, _, o.invalid = o.settings.forPanel(probe.SH1106)
	}
	return o
}

// Detect tells a 128x64 SSD1306 module from an SH1106, which gives back what is written
// to its RAM. It cannot tell the size of the glass, and takes other chips for one of those two.
// The board must be connected. Call it before Start, as it pulses RES# and overwrites a few pixels.
//
// It takes the options of [New], and tries 0x3C and then 0x3D unless they give an address.
// The error is [ErrOffline] if nothing answers, and [ErrCannotRead] on a bus that cannot read.
func Detect(board gobot.Adaptor, options ...Option) (found panel.Panel, address int, err error) {
	anyOffset := func(s *settings) { s.columnOffset = nil } // one that suits only an SH1106 is no reason not to look
	o := NewAuto(board, append(slices.Clip(options), anyOffset)...)
	err = o.ask(func(link *bus.I2C) error {
		_, err := o.detect(link)
		if err != nil && !errors.Is(err, ErrCannotRead) {
			return fmt.Errorf("%w: %w", ErrOffline, err)
		}
		return err
	})
	if err != nil {
		return panel.Panel{}, 0, err
	}
	return o.Panel(), o.Address(), nil
}

// Scan says at which of the display's I2C addresses a chip answers: its own and, if that is 0x3C or 0x3D, the other.
// It is for use before Start: it powers the chip and pulses RES#, where those pins are wired, and sends no command.
// Silence is no error. Over Firmata, every address seems to answer.
func (o *OLED) Scan() (answering []int, err error) {
	addresses := []int{o.settings.i2cAddress()}
	if addresses[0]&^1 == address.I2C {
		addresses = []int{address.I2C, address.I2C + 1}
	}
	err = o.ask(func(link *bus.I2C) error {
		answering, err = link.Scan(addresses)
		return err
	})
	return answering, err
}

// ask restarts the chip, which may have latched up, and puts a question to it outside the engine.
func (o *OLED) ask(question func(*bus.I2C) error) error {
	s := &o.settings
	switch {
	case o.invalid != nil:
		return o.invalid
	case o.board == nil:
		return errNoAdaptor
	case s.bus != panel.I2C:
		return fmt.Errorf("nothing answers on the %s bus, which only writes", busName(s.bus))
	}
	pins, err := bus.Claim(o.board, s.pinNames(), func() {})
	if err != nil {
		return err
	}
	pins.Lock()
	defer pins.Unlock()
	defer pins.Release()
	link, err := s.newI2C(o.board, pins)
	if err != nil {
		return err
	}
	power := chip.Pins{Reset: pins.Pin(s.resetPin), VCC: pins.Pin(s.vccPin), VDD: pins.Pin(s.vddPin)}
	if err := power.Restart(wakeUpTime); err != nil {
		return err
	}
	return question(link)
}

// detect finds the module, leaves the link open at its address, and gives its commands.
func (o *OLED) detect(link *bus.I2C) (*command.Set, error) {
	name, err := o.finder.Find(link)
	if err != nil {
		return nil, err
	}
	found, set, err := o.settings.forPanel(name)
	if err == nil {
		o.update(func() { o.panel, o.address, o.set = found, link.Address, set })
	}
	return set, err
}
