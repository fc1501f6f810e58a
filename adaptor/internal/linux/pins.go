//go:build linux

package linux

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/warthog618/go-gpiocdev"
)

// mode is what a pin is opened as.
type mode int

const (
	outputLow mode = iota
	outputHigh
	input
)

// line is a pin in the kernel. Close leaves its direction and level as they are.
type line interface {
	SetValue(level int) error
	Value() (int, error)
	Close() error
}

func openLine(at place, use mode) (line, device, error) {
	if at.chip == "" {
		l, err := openSysfsLine(sysfsGPIO, at.number, use)
		return l, device{}, err
	}
	return openChipLine(at, use)
}

type heldPin struct {
	line
	chip    device
	isInput bool
}

// DigitalWrite drives a pin.
func (b *Board) DigitalWrite(name string, level byte) (err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	defer b.catch(&err)
	level = min(level, 1)
	pin, err := b.hold(name, mode(level), func() error { return b.Platform.DigitalWrite(name, level) })
	if pin == nil {
		return err
	}
	return b.dropIfFailed(name, pin.SetValue(int(level)))
}

// DigitalRead makes a pin an input, with its pull-up on where the kernel can
// do that. A pin that cannot be read gives 1, as an open button does, and an error.
func (b *Board) DigitalRead(name string) (level int, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	defer func() {
		if err != nil {
			level = 1
		}
	}()
	defer b.catch(&err)
	pin, err := b.hold(name, input, func() (err error) {
		level, err = b.Platform.DigitalRead(name)
		return err
	})
	if pin == nil {
		return level, err
	}
	level, err = pin.Value()
	return level, b.dropIfFailed(name, err)
}

// hold returns an open pin. To open one, it calls askPlatform, which reports where the pin is.
// A platform without [LocatePins] does the read or write itself instead, and then the pin is nil.
func (b *Board) hold(name string, use mode, askPlatform func() error) (*heldPin, error) {
	if b.pins == nil {
		return nil, errNotConnected
	}
	if pin := b.pins[name]; pin != nil {
		if pin.isInput == (use == input) {
			return pin, nil
		}
		_ = pin.Close() // opening it again reports any trouble
		delete(b.pins, name)
	}
	err := askPlatform()
	located, ok := errors.AsType[*locatedError](err)
	if !ok {
		return nil, b.explainPin(place{}, err)
	}
	at := located.place
	if at.chip != "" {
		// Until udev has handed a replugged chip over, it counts as gone.
		if at.chip, ok = b.chips.find(at.chip, chipLabels()); !ok {
			return nil, errUnplugged(chipPath(at.chip))
		}
	}
	l, chip, err := b.openLine(at, use)
	if err != nil {
		return nil, b.explainPin(at, err)
	}
	b.pins[name] = &heldPin{l, chip, use == input}
	b.watch(chip)
	return b.pins[name], nil
}

// dropIfFailed has the pin opened afresh next time, as its chip may have been replugged.
func (b *Board) dropIfFailed(name string, err error) error {
	if err == nil {
		return nil
	}
	pin := b.pins[name]
	if b.dropUnplugged(); b.pins[name] == nil {
		return errUnplugged(pin.chip.path)
	}
	_ = pin.Close() // err is the one that explains
	delete(b.pins, name)
	return fmt.Errorf("GPIO failed: %w", err)
}

func (b *Board) explainPin(at place, err error) error {
	if err == nil {
		return nil
	}
	otherBoard := fmt.Sprintf(`check that this machine is a %s, or use platform linux with a pin such as "gpiochip4:23"`, b.kind)
	if _, anyMachine := b.Platform.(*generic); anyMachine {
		otherBoard = "run gpioinfo to list the chips and their lines"
	}
	// Gobot flattens its own errors to text.
	switch text := err.Error(); {
	case strings.Contains(text, "permission denied"):
		return fmt.Errorf("may not use GPIO: %s (%w)", howToGetAccess("gpio"), err)
	case strings.Contains(text, "busy"):
		return fmt.Errorf("another program or overlay holds the pin: free it, or use another (%w)", err)
	case strings.Contains(text, "not a valid"):
		return fmt.Errorf("%s has no such pin: %s (%w)", b.kind, b.pinAdvice, err)
	case at.chip != "" && b.unplugged[chipPath(at.chip)]:
		return errUnplugged(chipPath(at.chip))
	case at.chip != "" && errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s does not exist: %s", chipPath(at.chip), otherBoard)
	case errors.Is(err, gpiocdev.ErrInvalidOffset):
		return fmt.Errorf("%s has no line %d: %s", at.chip, at.number, otherBoard)
	}
	return fmt.Errorf("GPIO failed: %s (%w)", otherBoard, err)
}
