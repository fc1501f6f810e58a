//go:build linux

// Package linux wraps Gobot's Linux boards, and handles their traps.
package linux

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"sync"

	"gobot.io/x/gobot/v2"
	"gobot.io/x/gobot/v2/drivers/i2c"
	"gobot.io/x/gobot/v2/drivers/spi"
)

// Platform is what every one of Gobot's Linux adaptors offers.
type Platform interface {
	gobot.Adaptor
	i2c.Connector
	DigitalRead(pin string) (int, error)
	DigitalWrite(pin string, level byte) error
}

// Board takes pins and bus numbers from a platform, and opens each bus through
// a Gobot bus adaptor of its own. One failed open spoils such an adaptor for
// good, and this way it can be replaced without letting go of the pins.
type Board struct {
	Platform
	kind, pinAdvice string
	openNode        func(path string) (*node, error)

	mu    sync.Mutex
	nodes map[string]*node // nil until Connect
}

// New wraps a platform. pinAdvice says how its pins are named.
func New(kind, pinAdvice string, platform Platform) *Board {
	platform.SetName(kind)
	return &Board{Platform: platform, kind: kind, pinAdvice: pinAdvice, openNode: openNode}
}

// Connect is safe to call twice.
func (b *Board) Connect() (err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.nodes != nil {
		return nil
	}
	defer b.catch(&err)
	if err := b.Platform.Connect(); err != nil {
		return fmt.Errorf("cannot set up the %s board: check that this machine is one (%w)", b.kind, err)
	}
	b.nodes = map[string]*node{}
	return nil
}

// Finalize closes the buses and lets go of the pins. It is safe before Connect.
func (b *Board) Finalize() (err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.nodes == nil {
		return nil
	}
	defer b.catch(&err)
	for _, n := range b.nodes {
		err = errors.Join(err, n.close())
	}
	b.nodes = nil
	return errors.Join(err, b.Platform.Finalize())
}

func (b *Board) catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the %s adaptor panicked: check that this machine is such a board (%v)", b.kind, cause)
	}
}

// DigitalWrite drives a pin.
func (b *Board) DigitalWrite(pin string, level byte) (err error) {
	defer b.catch(&err)
	if err = b.Platform.DigitalWrite(pin, level); err == nil {
		return nil
	}
	// Gobot flattens most of these to text.
	switch text := err.Error(); {
	case strings.Contains(text, "permission denied"):
		return fmt.Errorf("may not use GPIO: join the gpio group, and log in again (%w)", err)
	case strings.Contains(text, "busy"):
		return fmt.Errorf("another program or overlay holds the pin: free it, or use another (%w)", err)
	case strings.Contains(text, "not a valid"):
		return fmt.Errorf("%s has no such pin: %s (%w)", b.kind, b.pinAdvice, err)
	}
	return fmt.Errorf(`GPIO failed: check that this machine is a %s, or use platform linux with a pin such as "gpiochip4:23" (%w)`, b.kind, err)
}

// DigitalRead serves Gobot's other drivers.
func (b *Board) DigitalRead(pin string) (_ int, err error) {
	defer b.catch(&err)
	return b.Platform.DigitalRead(pin)
}

// AnalogRead serves Gobot's other drivers, where the platform has such inputs.
func (b *Board) AnalogRead(pin string) (_ int, err error) {
	defer b.catch(&err)
	if reader, ok := b.Platform.(interface{ AnalogRead(pin string) (int, error) }); ok {
		return reader.AnalogRead(pin)
	}
	return 0, fmt.Errorf("%s has no analog inputs", b.kind)
}

// GetI2cConnection checks the device node first.
func (b *Board) GetI2cConnection(address, bus int) (_ i2c.Connection, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	defer b.catch(&err)
	if b.nodes == nil {
		return nil, errNotConnected
	}
	// This opens nothing, but checks the number, and routes the pins on an Edison.
	if _, err := b.Platform.GetI2cConnection(address, bus); err != nil {
		return nil, fmt.Errorf("%s does not offer this bus: use platform linux for any /dev/i2c-N (%w)", b.kind, err)
	}
	n, err := b.open(fmt.Sprintf("/dev/i2c-%d", bus), "i2c")
	if err != nil {
		return nil, err
	}
	return n.i2c.GetI2cConnection(address, bus)
}

// GetSpiConnection checks the device node first.
func (b *Board) GetSpiConnection(bus, chip, mode, bits int, speed int64) (_ spi.Connection, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	defer b.catch(&err)
	if b.nodes == nil {
		return nil, errNotConnected
	}
	n, err := b.open(fmt.Sprintf("/dev/spidev%d.%d", bus, chip), "spi")
	if err != nil {
		return nil, err
	}
	return n.spi.GetSpiConnection(bus, chip, mode, bits, speed)
}

// SpiDefaultBusNumber is the platform's, or 0.
func (b *Board) SpiDefaultBusNumber() int {
	if connector, ok := b.Platform.(spi.Connector); ok {
		return connector.SpiDefaultBusNumber()
	}
	return 0
}

// SpiDefaultChipNumber is 0 on every platform.
func (b *Board) SpiDefaultChipNumber() int { return 0 }

var errNotConnected = errors.New("the board is not connected")

// open returns the adaptors for a device node, new ones if the node is new.
func (b *Board) open(path, group string) (*node, error) {
	fresh, err := b.openNode(path)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return nil, fmt.Errorf("may not open %s: join the %s group (sudo adduser $USER %[2]s), and log in again", path, group)
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s does not exist: enable %s (with raspi-config on a Raspberry Pi), or choose another bus", path, strings.ToUpper(group))
	case err != nil:
		return nil, fmt.Errorf("cannot open %s: %w", path, err)
	}
	if old := b.nodes[path]; old != nil {
		if old.same(fresh) {
			return old, nil
		}
		_ = old.close() // its device is gone
	}
	b.nodes[path] = fresh
	return fresh, nil
}
