package sim

import (
	"errors"
	"slices"
)

// Fault is a kind of electrical trouble.
type Fault int

// The faults. [Wiring.Seed] decides their details.
const (
	// StrayCommands makes the chip see a few random command bytes.
	StrayCommands Fault = iota
	// HalfCommand leaves the chip waiting for a command's arguments.
	HalfCommand
	// FlippedBit changes one bit of the next write, with no error.
	FlippedBit
	// ScrambledRAM puts noise in part of the picture.
	ScrambledRAM
	// BrownOut restarts the chip, which goes on acknowledging.
	BrownOut
	// LatchUp makes the chip dark and deaf until RES# is pulsed or power is lost.
	LatchUp
	// FailedWrite makes the next write fail with nothing delivered.
	FailedWrite
	// TornWrite makes the next write fail after a part is delivered.
	TornWrite
	// LostChannel makes the panel's multiplexer, if it has one, close every channel.
	LostChannel
	// WrongChannels makes that multiplexer open a random set of channels.
	WrongChannels
)

var errWriteFailed = errors.New("input/output error")

type faults struct {
	unplugged, latched bool
	injecting          bool    // what noise does is not the driver's breach
	onWire             []Fault // one for each of the next writes
}

// Inject hits the panel with a fault.
func (p *Panel) Inject(fault Fault) {
	p.inject(func() {
		switch fault {
		case StrayCommands:
			for range 1 + p.random.IntN(8) {
				p.chip.Command(byte(p.random.Uint32()))
			}
		case HalfCommand:
			p.halfCommand()
		case ScrambledRAM:
			p.chip.Scramble(p.random, 1+p.random.IntN(8))
		case BrownOut:
			p.losePower()
		case LatchUp:
			p.latched = true
		case LostChannel:
			p.board.channels[p.wiring.mux()] = 0
		case WrongChannels:
			p.board.channels[p.wiring.mux()] = byte(1 + p.random.IntN(255))
		case FlippedBit, FailedWrite, TornWrite:
			p.onWire = append(p.onWire, fault)
		}
	})
}

// InjectCommands makes the chip see exactly these stray command bytes.
func (p *Panel) InjectCommands(commands ...byte) {
	p.inject(func() {
		for _, b := range commands {
			p.chip.Command(b)
		}
	})
}

// Unplug takes the panel off the bus and its power.
func (p *Panel) Unplug() {
	p.inject(func() {
		p.unplugged = true
		p.losePower()
	})
}

// Plug puts the panel back, freshly powered.
func (p *Panel) Plug() { p.inject(func() { p.unplugged = false }) }

func (p *Panel) inject(harm func()) {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	p.injecting = true
	harm()
	p.changed()
	p.injecting = false
}

func (p *Panel) halfCommand() {
	opcode := byte(p.random.Uint32())
	for p.chip.Arguments(opcode) == 0 {
		opcode = byte(p.random.Uint32())
	}
	p.chip.Command(opcode)
	for range p.random.IntN(p.chip.Arguments(opcode)) {
		p.chip.Command(byte(p.random.Uint32()))
	}
}

// damage applies the next wire fault, and returns what reaches the chip.
func (p *Panel) damage(data []byte) ([]byte, error) {
	if len(p.onWire) == 0 {
		return data, nil
	}
	fault := p.onWire[0]
	p.onWire = p.onWire[1:]
	if fault == FailedWrite {
		return nil, errWriteFailed
	}
	at := p.random.IntN(len(data))
	if fault == TornWrite {
		return data[:at], errWriteFailed
	}
	data = slices.Clone(data)
	data[at] ^= 1 << p.random.IntN(8)
	return data, nil
}
