//go:build linux

// Package linux wraps Gobot's Linux boards, and handles their traps.
package linux

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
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

// Board takes pin names and bus numbers from a platform, and holds each bus and
// pin by itself. Gobot's own hold lasts until Finalize, even on a device that
// has been unplugged or has failed to open.
type Board struct {
	Platform
	kind, pinAdvice string
	openNode        func(path string) (*node, error)
	openLine        func(at place, use mode) (line, device, error)

	mu        sync.Mutex
	nodes     map[string]*node // by path; nil until Connect
	pins      map[string]*heldPin
	chips     knownChips
	unplugged map[string]bool // paths that have been seen to go
	watcher   io.Closer
	lost      chan struct{}
}

// New wraps a platform. pinAdvice says how its pins are named.
func New(kind, pinAdvice string, platform Platform) *Board {
	platform.SetName(kind)
	return &Board{Platform: platform, kind: kind, pinAdvice: pinAdvice, openNode: openNode, openLine: openLine, chips: knownChips{}, lost: make(chan struct{})}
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
	b.nodes, b.pins, b.unplugged = map[string]*node{}, map[string]*heldPin{}, map[string]bool{}
	return nil
}

// Finalize closes the buses and lets go of the pins, at their present levels. It is safe before Connect.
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
	for _, pin := range b.pins {
		err = errors.Join(err, pin.Close())
	}
	if b.watcher != nil {
		err = errors.Join(err, b.watcher.Close())
	}
	b.nodes, b.pins, b.watcher = nil, nil, nil
	return errors.Join(err, b.Platform.Finalize())
}

func (b *Board) catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the %s adaptor panicked: check that this machine is such a board (%v)", b.kind, cause)
	}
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
	return n.connectSPI(bus, chip, mode, bits, speed)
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

// open returns the hold on a bus's device file, a new one if the file is new.
func (b *Board) open(path, group string) (*node, error) {
	b.dropUnplugged()
	fresh, err := b.openNode(path)
	old := b.nodes[path]
	if old != nil && err == nil && os.SameFile(old.file, fresh.file) { // not so once a device has been unplugged and has come back
		return old, nil
	}
	// A container keeps the file of a device that is gone, but cannot open it.
	if old != nil && !errors.Is(err, fs.ErrPermission) {
		_ = old.close() // nothing can be done for a device that is gone
		delete(b.nodes, path)
	}
	switch {
	case errors.Is(err, fs.ErrPermission):
		return nil, fmt.Errorf("may not open %s: %s", path, howToGetAccess(group))
	case errors.Is(err, fs.ErrNotExist) && b.unplugged[path]:
		return nil, errUnplugged(path)
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s does not exist: %s", path, howToEnable(group))
	case err != nil:
		return nil, fmt.Errorf("cannot open %s: %w", path, err)
	}
	b.nodes[path] = fresh
	b.watch(fresh.device)
	return fresh, nil
}
