package firmata

import (
	"fmt"
	"slices"
	"strconv"

	"gobot.io/x/gobot/v2/platforms/firmata/client"
)

// inputPullUp is a pin mode that Gobot has no name for.
const inputPullUp = 0x0B

// forgetPins starts a link with every output low, as on a board that has restarted.
// Gobot's old levels would go out with the first write to a port, and switch VCC on with VDD.
func (b *Board) forgetPins() {
	b.modes = map[int]int{}
	pins := b.client.Pins()
	for i := range pins {
		pins[i].Value = 0
	}
}

// findPin checks that a name is one of the first count pins, and can have a mode.
func (b *Board) findPin(name, job string, count, mode int) (int, error) {
	pin, err := strconv.Atoi(name)
	if err != nil || pin < 0 || pin >= count {
		return 0, fmt.Errorf("this Firmata board has no such %s: use a number from 0 to %d", job, count-1)
	}
	if !slices.Contains(b.client.Pins()[pin].SupportedModes, mode) {
		return 0, fmt.Errorf("this Firmata board does not offer pin %d as an %s: use another", pin, job)
	}
	return pin, nil
}

// DigitalWrite drives a pin. Firmata writes eight at once, so unused neighbours go low.
func (b *Board) DigitalWrite(name string, level byte) error {
	return b.use(nil, func() error {
		// Gobot panics on a pin in the last port unless that port is full.
		pins := b.client.Pins()
		pin, err := b.findPin(name, "output", len(pins)/pinsPerPort*pinsPerPort, client.Output)
		if err != nil {
			return err
		}
		if mode, known := b.modes[pin]; !known || mode != client.Output { // Gobot assumes so, but analog pins start as inputs
			if err := b.client.SetPinMode(pin, client.Output); err != nil {
				return err
			}
			b.modes[pin] = client.Output
		} else if pins[pin].Value == int(level) {
			// A board that is restarting unnoticed would take the whole port at once.
			return nil
		}
		return b.client.DigitalWrite(pin, int(level))
	})
}

// DigitalRead makes a pin an input with its pull-up on, and gives the level that
// the board last reported. That is 1, as for an open button, until it has reported and on an error.
func (b *Board) DigitalRead(name string) (int, error) {
	level := 1
	err := b.use(nil, func() error {
		pin, err := b.findPin(name, "input", min(len(b.client.Pins()), ports*pinsPerPort), client.Input)
		if err != nil {
			return err
		}
		if b.modes[pin] != inputPullUp {
			b.listenTo(pin)
			b.modes[pin] = inputPullUp
		}
		level = b.link.inputs.level(pin)
		return nil
	})
	if err != nil {
		return 1, err
	}
	return level, nil
}

// listenTo has the board pull a pin up, and report it from now on.
func (b *Board) listenTo(pin int) {
	port, pins := pin/pinsPerPort, b.client.Pins()
	if b.link.speaks(2, 5) {
		b.link.write([]byte{client.PinMode, byte(pin), inputPullUp})
	} else {
		// In older versions, a pull-up was an input that is written high.
		pins[pin].Value = 1
		var levels byte
		for i, neighbour := range pins[port*pinsPerPort : min(len(pins), (port+1)*pinsPerPort)] {
			levels |= byte(min(neighbour.Value, 1)) << i
		}
		b.link.write([]byte{client.PinMode, byte(pin), client.Input, client.DigitalMessage | byte(port), levels & 0x7F, levels >> 7})
	}
	b.link.write([]byte{client.ReportDigital | byte(port), 1})
	b.link.inputs.doubt(pin)
	b.link.ping()
}
