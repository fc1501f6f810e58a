package bus

import (
	"errors"
	"time"
)

// Meter adds up the time for which the driver occupies a bus.
type Meter struct {
	Bus
	open bool
	Busy time.Duration
}

// Open opens the bus.
func (m *Meter) Open() error {
	err := m.Bus.Open()
	m.open = err == nil
	return err
}

// Send writes to the bus, and adds the time taken to Busy.
func (m *Meter) Send(commands, data []byte) error {
	if !m.open {
		return errors.New("the bus is not open")
	}
	start := time.Now()
	err := m.Bus.Send(commands, data)
	m.Busy += max(time.Since(start), m.Unit()*time.Duration(m.Cost(len(commands), len(data))))
	return err
}
