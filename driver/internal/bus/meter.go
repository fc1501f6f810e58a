package bus

import (
	"errors"
	"time"
)

// Meter adds up the driver's use of a bus.
type Meter struct {
	Bus
	open  bool
	Busy  time.Duration
	Bytes int64
}

// Open opens the bus.
func (m *Meter) Open() error {
	err := m.Bus.Open()
	m.open = err == nil
	return err
}

// Send writes to the bus, and counts the bytes and the time taken.
func (m *Meter) Send(commands, data []byte) error {
	if !m.open {
		return errors.New("the bus is not open")
	}
	start := time.Now()
	err := m.Bus.Send(commands, data)
	m.Bytes += int64(len(commands) + len(data))
	if unit := m.Unit(); unit > 0 && err == nil {
		// Bytes that queue up in a serial port would swallow the waits between them.
		time.Sleep(unit*time.Duration(m.Cost(len(commands), len(data))) - time.Since(start))
	}
	m.Busy += time.Since(start)
	return err
}
