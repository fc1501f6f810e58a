package sim

import (
	"time"

	"github.com/oledbot/oledbot/adaptor/internal/buses"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/gobotbus"
)

// mux is the place of a multiplexer.
type mux struct{ bus, address int }

func (w *Wiring) mux() mux { return mux{w.BusNumber, w.MuxAddress} }

// DefaultI2cBus is 0.
func (a *Adaptor) DefaultI2cBus() int { return 0 }

// GetI2cConnection returns a connection that fails unless a panel or a multiplexer answers.
// Of the ways to read, it has only Read.
func (a *Adaptor) GetI2cConnection(address, bus int) (gobotbus.I2C, error) {
	return i2cConnection{
		Writer: func(data []byte) error { return a.writeI2C(address, bus, data) },
		read:   func(into []byte) error { return a.readI2C(address, bus, into) },
	}, nil
}

type i2cConnection struct {
	buses.Writer
	read func(into []byte) error
}

// Read takes one transaction.
func (c i2cConnection) Read(into []byte) (int, error) {
	if err := c.read(into); err != nil {
		return 0, err
	}
	return len(into), nil
}

// writeI2C reaches every panel that hears the address. One acknowledgement is enough.
func (a *Adaptor) writeI2C(address, bus int, data []byte) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.takeWireTime(len(data))
	if at := (mux{bus, address}); a.hasMux(at) {
		if len(data) > 0 {
			a.channels[at] = data[len(data)-1]
		}
		return nil
	}
	result := errNoAck
	for _, p := range a.panels {
		if !p.hears(address, bus) {
			continue
		}
		if err := p.receiveI2C(data); result != nil {
			result = err
		}
	}
	return result
}

// readI2C gives a 0 for each bit that any of the chips pulls low.
func (a *Adaptor) readI2C(address, bus int, into []byte) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.takeWireTime(len(into))
	result, idle := errNoAck, byte(0xFF)
	if at := (mux{bus, address}); a.hasMux(at) {
		result, idle = nil, a.channels[at]
	}
	for i := range into {
		into[i] = idle
		for _, p := range a.panels {
			if p.hears(address, bus) && p.listening() {
				into[i] &= p.chip.Read()
				result = nil
			}
		}
	}
	return result
}

// takeWireTime gives up the board's lock while the bytes are on the wire.
func (a *Adaptor) takeWireTime(length int) {
	if clock := a.i2cClock; clock > 0 {
		a.mu.Unlock()
		a.wire <- struct{}{}
		time.Sleep(time.Duration(9*(1+length)+2) * time.Second / time.Duration(clock))
		<-a.wire
		a.mu.Lock()
	}
}

func (a *Adaptor) hasMux(at mux) bool {
	for _, p := range a.panels {
		if p.wiring.Bus == panel.I2C && p.wiring.MuxAddress != 0 && p.wiring.mux() == at {
			return true
		}
	}
	return false
}

func (p *Panel) hears(address, bus int) bool {
	w := &p.wiring
	return w.Bus == panel.I2C && w.BusNumber == bus && w.Address == address &&
		(w.MuxAddress == 0 || p.board.channels[w.mux()]>>uint(w.MuxChannel)&1 != 0)
}
