// Package sim is a Gobot adaptor with simulated OLED panels on its I2C and SPI
// buses and GPIO pins.
//
// A panel decodes the bytes and pin changes that it is sent, whichever driver
// sends them. It starts with random RAM, gives the picture that a person would
// see, records what the datasheets forbid, and can be hit with faults. It
// starts no goroutine, so it works under testing/synctest.
//
// The model is digital. Clock, precharge and voltage registers are kept and can
// be compared through [Panel.Registers], but do not change the picture.
package sim

import (
	"errors"
	"fmt"
	"sync"

	"github.com/oledbot/oledbot/adaptor/internal/buses"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/gobotbus"
)

// Linux's limits on one write.
const (
	maxI2CWrite = 8192
	maxSPIWrite = 4096
)

var (
	errNoAck      = errors.New("no acknowledgement")
	errUnnamedPin = errors.New("a pin needs a name")
)

// Adaptor is a simulated board. Any string names one of its pins, and any
// number one of its buses; the default buses are number 0.
type Adaptor struct {
	wire chan struct{} // held while a timed I2C write is on the wire

	mu        sync.Mutex // guards the panels too
	name      string
	panels    []*Panel
	levels    map[string]bool
	pulledLow map[string]bool // inputs
	channels  map[mux]byte    // a bit for each that is open
	i2cClock  int
	problem   error // from Attach
}

// NewAdaptor returns a board with no panels.
func NewAdaptor() *Adaptor {
	return &Adaptor{
		name: "sim", wire: make(chan struct{}, 1),
		levels: map[string]bool{}, pulledLow: map[string]bool{}, channels: map[mux]byte{},
	}
}

// Name returns the adaptor's name.
func (a *Adaptor) Name() string {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.name
}

// SetName renames the adaptor.
func (a *Adaptor) SetName(name string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.name = name
}

// Connect reports any panel that could not be attached.
func (a *Adaptor) Connect() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.problem
}

// Finalize leaves the panels as they are, for a test to look at.
func (a *Adaptor) Finalize() error { return nil }

// SetI2CClock makes I2C writes take as long as at this many hertz. At 0, the default, they take no time.
func (a *Adaptor) SetI2CClock(hertz int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.i2cClock = hertz
}

// SpiDefaultBusNumber is 0.
func (a *Adaptor) SpiDefaultBusNumber() int { return 0 }

// SpiDefaultChipNumber is 0.
func (a *Adaptor) SpiDefaultChipNumber() int { return 0 }

// SpiDefaultMode is 0.
func (a *Adaptor) SpiDefaultMode() int { return 0 }

// SpiDefaultBitCount is 8.
func (a *Adaptor) SpiDefaultBitCount() int { return 8 }

// SpiDefaultMaxSpeed is 500 kHz, as on Gobot's Raspberry Pi adaptor.
func (a *Adaptor) SpiDefaultMaxSpeed() int64 { return 500_000 }

// GetSpiConnection returns a connection whose writes succeed with or without a panel.
func (a *Adaptor) GetSpiConnection(bus, chip, mode, bits int, speed int64) (gobotbus.SPI, error) {
	if mode != 0 && mode != 3 || bits != 8 {
		return nil, fmt.Errorf("the panels take SPI mode 0 or 3 with 8 bits, not mode %d with %d", mode, bits)
	}
	return buses.Writer(func(data []byte) error {
		a.mu.Lock()
		defer a.mu.Unlock()
		for _, p := range a.panels {
			if p.wiring.Bus == panel.SPI && p.wiring.BusNumber == bus && p.wiring.ChipSelect == chip {
				return p.receiveSPI(data, speed)
			}
		}
		return nil
	}), nil
}

// DigitalWrite drives a pin, which every panel wired to it sees.
func (a *Adaptor) DigitalWrite(pin string, level byte) error {
	if pin == "" {
		return errUnnamedPin
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	was, driven := a.levels[pin]
	high := level != 0
	if driven && was == high {
		return nil
	}
	a.levels[pin] = high
	var err error
	for _, p := range a.panels {
		err = errors.Join(err, p.pinChanged(pin, high, driven))
	}
	return err
}

// DigitalRead reads an input pin. It is 1 until SetInput says otherwise, as with a pull-up.
func (a *Adaptor) DigitalRead(pin string) (int, error) {
	if pin == "" {
		return 0, errUnnamedPin
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.pulledLow[pin] {
		return 0, nil
	}
	return 1, nil
}

// SetInput sets what DigitalRead gives: 0 for a pressed button to ground, and 1 for a released one.
func (a *Adaptor) SetInput(pin string, level int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.pulledLow[pin] = level == 0
}

// level reads a pin, which rests at idle until it is driven or if it is not wired.
func (a *Adaptor) level(pin string, idle bool) bool {
	if high, driven := a.levels[pin]; driven {
		return high
	}
	return idle
}
