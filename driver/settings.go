package driver

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver/internal/bus"
	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/engine"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/address"
)

const (
	defaultSPISpeed = 4_000_000 // the fastest clock that every controller takes
	defaultMaxWrite = 256
	leastMaxWrite   = 8
	defaultBusShare = 25 // percent
)

// settings is what the options chose. A nil pointer is an option not given.
type settings struct {
	name   string
	panel  panel.Panel
	supply panel.Supply

	bus                            panel.Bus
	address, busNumber, chipSelect *int
	spiSpeed                       *int64
	maxWrite                       int
	separateCommands               bool
	noHardwareScroll               bool
	busShare                       int
	pins                           ParallelPins
	resetPin, vccPin, vddPin       string

	rotation int
	mirror   bool
	contrast *byte
	font     *render.Font
	icons    *render.IconFont

	refresh       *time.Duration
	resetEvery    time.Duration
	wait, keepLit bool

	deepDim                bool
	topBand                int
	muxChannel, muxAddress *int
	columnOffset           *int
}

func newSettings(p panel.Panel, options []Option) settings {
	s := settings{name: p.Name, panel: p, bus: panel.I2C, maxWrite: defaultMaxWrite, busShare: defaultBusShare}
	if len(p.Supplies) > 0 {
		s.supply = p.Supplies[0]
	}
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	s.panel.ColumnOffset = valueOr(s.columnOffset, p.ColumnOffset)
	return s
}

func valueOr[T int | int64 | byte | time.Duration](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

// check returns the panel's command set, or the first thing wrong with the settings.
func (s *settings) check() (*command.Set, error) {
	set, err := command.For(s.panel, s.supply)
	switch {
	case !slices.Contains(s.panel.Supplies, s.supply) && len(s.panel.Supplies) > 0:
		return nil, fmt.Errorf("panel %s has no %q supply: it has %v", s.panel.Name, s.supply, s.panel.Supplies)
	case err != nil:
		return nil, err
	case !slices.Contains(s.panel.Buses, s.bus):
		return nil, fmt.Errorf("panel %s has no %s bus: it has %v", s.panel.Name, busName(s.bus), busNames(s.panel.Buses))
	case s.rotation%90 != 0:
		return nil, fmt.Errorf("cannot rotate by %d degrees: use 0, 90, 180 or 270", s.rotation)
	case valueOr(s.refresh, 0) < 0 || s.resetEvery < 0:
		return nil, errors.New("a refresh or reset period cannot be negative: use 0 for never")
	case s.maxWrite < leastMaxWrite || s.maxWrite > bus.MaxTransfer:
		return nil, fmt.Errorf("cannot cap writes at %d bytes: use %d to %d", s.maxWrite, leastMaxWrite, bus.MaxTransfer)
	case s.busShare < 1 || s.busShare > 100:
		return nil, fmt.Errorf("cannot give motion %d%% of the bus: use 1 to 100", s.busShare)
	}
	if !s.noHardwareScroll {
		set.AllowRolling()
	}
	return set, errors.Join(s.checkBus(set), s.checkMux(), s.checkPins(), s.allowDeepDim(set))
}

// forPanel is check for a listed panel in place of the settings' own.
func (s *settings) forPanel(name string) (panel.Panel, *command.Set, error) {
	listed, err := panel.Lookup(name)
	if err != nil {
		return listed, nil, err
	}
	listed.ColumnOffset = valueOr(s.columnOffset, listed.ColumnOffset)
	other := *s
	other.panel = listed
	set, err := other.check()
	return listed, set, err
}

func (s *settings) checkBus(set *command.Set) error {
	switch speed := valueOr(s.spiSpeed, defaultSPISpeed); {
	case s.bus != panel.I2C && (s.address != nil || s.separateCommands):
		return fmt.Errorf("an address and separate commands are for I2C, but the bus is %s", busName(s.bus))
	case s.bus != panel.SPI && (s.chipSelect != nil || s.spiSpeed != nil):
		return fmt.Errorf("a chip select and a clock speed are for SPI, but the bus is %s", busName(s.bus))
	case s.bus != panel.I2C && s.bus != panel.SPI && s.busNumber != nil:
		return errors.New("a parallel bus has no bus number")
	case s.i2cAddress() < 0x08 || s.i2cAddress() > 0x77:
		return fmt.Errorf("%#x is not an I2C address: these panels answer at 0x3C or 0x3D", s.i2cAddress())
	case speed < 1 || speed > set.MaxSPI:
		return fmt.Errorf("the %s takes an SPI clock of up to %d Hz, not %d", s.panel.Controller, set.MaxSPI, speed)
	}
	return nil
}

func (s *settings) checkPins() error {
	noData := slices.Contains(s.pins.Data[:], "")
	switch {
	case s.bus != panel.I2C && s.pins.DC == "":
		return fmt.Errorf("the %s bus needs a D/C pin", busName(s.bus))
	case s.bus == panel.Parallel8080 && (noData || s.pins.WR == ""):
		return errors.New("the 8080 bus needs eight data pins and a WR pin")
	case s.bus == panel.Parallel6800 && (noData || s.pins.RD == ""):
		return errors.New("the 6800 bus needs eight data pins and an RD pin, which is E")
	}
	names := s.pinNames()
	for i, name := range names {
		if name != "" && slices.Contains(names[:i], name) {
			return fmt.Errorf("pin %q is given two jobs: use a pin for each", name)
		}
	}
	return nil
}

func (s *settings) pinNames() []string {
	return append([]string{s.resetPin, s.vccPin, s.vddPin, s.pins.DC, s.pins.WR, s.pins.RD, s.pins.CS}, s.pins.Data[:]...)
}

func (s *settings) i2cAddress() int { return address.Unshifted(valueOr(s.address, address.I2C)) }

// quarters is the clockwise rotation in quarter turns, from 0 to 3.
func (s *settings) quarters() int { return (s.rotation/90%4 + 4) % 4 }

func (s *settings) engineConfig(board gobot.Adaptor, set *command.Set) engine.Config {
	orientation := engine.Orientation{Size: image.Pt(s.panel.Width, s.panel.Height), Quarters: s.quarters(), Mirror: s.mirror}
	if s.panel.Sideways {
		orientation.Size = image.Pt(s.panel.Height, s.panel.Width)
		orientation.Quarters++
	}
	return engine.Config{
		Board: board, Commands: set, BusName: s.physicalBus(board),
		NewBus: func(pins *bus.Pins) (bus.Bus, error) { return s.newBus(board, pins) },
		Pins:   s.pinNames(), DCPin: s.pins.DC, ResetPin: s.resetPin, VCCPin: s.vccPin, VDDPin: s.vddPin,
		Orientation: orientation, Refresh: s.refresh, ResetEvery: s.resetEvery,
	}
}

// physicalBus names the wires that this display may share with others on its board.
func (s *settings) physicalBus(board gobot.Adaptor) string {
	number := 0
	if i2c, ok := board.(interface{ DefaultI2cBus() int }); ok && s.bus == panel.I2C {
		number = bus.DefaultNumber(i2c.DefaultI2cBus)
	}
	if spi, ok := board.(interface{ SpiDefaultBusNumber() int }); ok && s.bus == panel.SPI {
		number = bus.DefaultNumber(spi.SpiDefaultBusNumber)
	}
	return fmt.Sprint(s.bus, valueOr(s.busNumber, number), s.pins.Data)
}

func (s *settings) newI2C(board gobot.Adaptor, pins *bus.Pins) (*bus.I2C, error) {
	name := s.physicalBus(board)
	route, err := bus.NewRoute(pins, name, s.mux(), muxesOn(board, name))
	if err != nil {
		return nil, err
	}
	return bus.NewI2C(board, bus.I2CConfig{Number: s.busNumber, Address: s.i2cAddress(), MaxWrite: s.maxWrite, Chain: !s.separateCommands, Route: route})
}

func (s *settings) newBus(board gobot.Adaptor, pins *bus.Pins) (bus.Bus, error) {
	if s.bus == panel.I2C {
		return s.newI2C(board, pins)
	}
	if s.bus == panel.SPI {
		return bus.NewSPI(board, bus.SPIConfig{
			Number: s.busNumber, Chip: s.chipSelect, Speed: valueOr(s.spiSpeed, defaultSPISpeed),
			MaxWrite: s.maxWrite, DC: pins.Pin(s.pins.DC),
		})
	}
	parallel := &bus.Parallel{
		DC: pins.Pin(s.pins.DC), CS: pins.Pin(s.pins.CS),
		Strobe: pins.Pin(s.pins.WR), Direction: pins.Pin(s.pins.RD), StrobeIdle: true,
	}
	if s.bus == panel.Parallel6800 {
		parallel.Strobe, parallel.Direction, parallel.StrobeIdle = parallel.Direction, parallel.Strobe, false
	}
	for bit, name := range s.pins.Data {
		parallel.Data[bit] = pins.Pin(name)
	}
	return parallel, nil
}

func busName(b panel.Bus) string { return strings.ToUpper(string(b)) }

func busNames(buses []panel.Bus) string { return strings.ToUpper(fmt.Sprint(buses)) }
