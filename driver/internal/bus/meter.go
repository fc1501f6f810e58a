package bus

import (
	"errors"
	"time"

	"github.com/oledbot/oledbot/driver/internal/motion"
)

const (
	// shortWrite is half the period of a sensor that is read at 100 Hz.
	shortWrite = 5 * time.Millisecond
	// A write of fewer bytes is mostly overhead: it is not cut, and says little of the bus's speed.
	fewestBytes = 32
)

// Meter is one display's way onto a bus. It paces the writes, and adds them up.
type Meter struct {
	Bus
	Busy  time.Duration
	Bytes int64
	// ShortWrites cuts data into pieces that let another device onto a slow bus every few milliseconds.
	ShortWrites bool

	link    *link
	wire    *wire
	open    bool
	perByte time.Duration // as last measured
}

// NewMeter meters a bus on the pins' board. Displays that give the same name share a physical bus.
func NewMeter(b Bus, pins *Pins, name string) *Meter {
	return &Meter{Bus: b, link: pins.link, wire: pins.link.wire(name)}
}

// Open opens the bus.
func (m *Meter) Open() error {
	err := m.Bus.Open()
	m.open = err == nil
	if m.Unit() > 0 {
		m.link.queues.Store(true)
	}
	return err
}

// Send writes to the bus, and counts the bytes and the time taken.
func (m *Meter) Send(commands, data []byte) error {
	if !m.open {
		return errors.New("the bus is not open")
	}
	for m.ShortWrites {
		piece := m.pieceLength(len(commands))
		if piece >= len(data) || m.busCuts(piece) {
			break
		}
		if err := m.send(commands, data[:piece]); err != nil {
			return err
		}
		commands, data = nil, data[piece:]
	}
	return m.send(commands, data)
}

// pieceLength is the data that fits a short write. On I2C, a command in the same write takes two bytes.
func (m *Meter) pieceLength(commands int) int {
	return max(fewestBytes, int(shortWrite/max(m.perByte, 1))-2*commands)
}

// busCuts reports whether the bus already cuts data of this length, which shows as an extra cost.
func (m *Meter) busCuts(length int) bool {
	first, further := m.Cost(0, 1), m.Cost(0, 2)-m.Cost(0, 1)
	return m.Cost(0, length) > first+(length-1)*further
}

// Charge books a step of motion that has just taken so long, against a share of the bus in percent.
func (m *Meter) Charge(busTime time.Duration, percent int) motion.Charge {
	return m.wire.charge(m, busTime, percent)
}

// NoteController says which kind of chip this display's commands are for.
func (m *Meter) NoteController(name string) {
	m.wire.mu.Lock()
	defer m.wire.mu.Unlock()
	m.wire.controllers[name] = true
}

// MayOverhear reports whether noise on a multiplexer could pass a chip commands that are for another kind.
func (m *Meter) MayOverhear() bool {
	m.wire.mu.Lock()
	defer m.wire.mu.Unlock()
	return len(m.wire.controllers) > 1 && m.wire.muxes.count.Load() > 0
}

func (m *Meter) send(commands, data []byte) error {
	unit := m.Unit()
	if unit > 0 {
		m.link.turn <- struct{}{}
		defer func() { <-m.link.turn }()
	}
	start := time.Now()
	err := m.Bus.Send(commands, data)
	if unit > 0 && err == nil {
		time.Sleep(unit*time.Duration(m.Cost(len(commands), len(data))) - time.Since(start))
	}
	length, took := len(commands)+len(data), m.wire.timeSince(start)
	m.Bytes += int64(length)
	m.Busy += took
	if length >= fewestBytes && err == nil {
		m.perByte = took / time.Duration(length)
	}
	return err
}
