package daemon

import (
	"context"
	"errors"
	"fmt"

	"github.com/oledbot/oledbot/driver"
)

// Detect asks the connected board which chip a display has, and returns a new display that is made for it.
// It is for `doctor`, which also checks a panel that is named. With `panel: auto`, the driver detects by itself.
func (d *Daemon) Detect(display *Display) (*Display, error) {
	found, address, err := driver.Detect(d.Board, display.DriverOptions...)
	if errors.Is(err, driver.ErrCannotRead) {
		return nil, fmt.Errorf("%s: %w", display.Place(), err)
	}
	if err != nil {
		return nil, err
	}
	known, err := d.newDisplay(display.Detected(found, address))
	if err != nil {
		return nil, err
	}
	known.Glass = display.Glass
	return known, nil
}

// nothingToServe is an error if every display is a `panel: auto` on a bus that cannot be read.
func (d *Daemon) nothingToServe() (problems error) {
	for _, display := range d.Displays {
		err := display.OLED.Status().Err
		if !errors.Is(err, driver.ErrCannotRead) {
			return nil
		}
		problems = errors.Join(problems, fmt.Errorf("%s: %w", display.Place(), err))
	}
	return problems
}

// logDetection says what a `panel: auto` is each time that it answers or changes, or why that cannot be told.
func (d *Daemon) logDetection(ctx context.Context, display *Display) {
	var wasOnline, wasUnreadable bool
	var lastChip string
	for {
		changed, status := display.OLED.Changed(), display.OLED.Status()
		known, unreadable := display.OLED.Panel(), errors.Is(status.Err, driver.ErrCannotRead)
		if status.Online && (!wasOnline || known.Name != lastChip) {
			lastChip = known.Name
			found := display.Detected(known, display.OLED.Address())
			d.log.Info("found a panel", "display", display.Name, "panel", found.Panel.Name, "place", found.Place())
		} else if unreadable && !wasUnreadable {
			d.log.Error("panel: auto cannot tell the chip", "display", display.Name, "place", display.Place(), "error", status.Err)
		}
		wasOnline, wasUnreadable = status.Online, unreadable
		select {
		case <-changed:
		case <-ctx.Done():
			return
		}
	}
}
