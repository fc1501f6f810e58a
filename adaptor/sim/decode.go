package sim

import (
	"errors"

	"github.com/oledbot/oledbot/driver/panel"
)

// Bits of an I2C control byte.
const (
	controlContinues = 0x80
	controlData      = 0x40
)

func (p *Panel) count(length int) {
	p.traffic.Writes++
	p.traffic.Bytes += length
	p.traffic.LongestWrite = max(p.traffic.LongestWrite, length)
}

func (p *Panel) checkLength(length, most int) error {
	switch {
	case length == 0:
		p.breach("an empty write")
		return errors.New("empty write")
	case length > most:
		p.breach("a write of %d bytes, above Linux's limit of %d", length, most)
		return errors.New("message too long")
	}
	return nil
}

func (p *Panel) receiveI2C(data []byte) error {
	if err := p.checkLength(len(data), maxI2CWrite); err != nil {
		return err
	}
	if !p.listening() {
		return errNoAck
	}
	data, err := p.damage(data)
	p.count(len(data))
	for len(data) > 0 {
		control, payload := data[0], data[1:]
		if p.chip.ReadsRAM = control&controlData != 0; len(payload) == 0 {
			break
		}
		if control&controlContinues != 0 {
			payload = payload[:1]
		}
		p.take(control&controlData != 0, payload)
		data = data[1+len(payload):]
	}
	return err
}

func (p *Panel) receiveSPI(data []byte, speed int64) error {
	if err := p.checkLength(len(data), maxSPIWrite); err != nil {
		return err
	}
	if speed > p.chip.MaxSPI {
		p.breach("an SPI clock of %d Hz, above the chip's %d", speed, p.chip.MaxSPI)
	}
	return p.receiveUnacknowledged(data)
}

func (p *Panel) receiveUnacknowledged(data []byte) error {
	data, err := p.damage(data)
	p.count(len(data))
	if p.listening() {
		p.take(p.board.level(p.wiring.DC, false), data)
	}
	return err
}

func (p *Panel) take(isData bool, payload []byte) {
	for _, b := range payload {
		if isData {
			p.chip.Data(b)
		} else {
			p.chip.Command(b)
			p.changed()
		}
	}
	p.changed()
}

func (p *Panel) pinChanged(pin string, high, wasDriven bool) error {
	w := &p.wiring
	switch {
	case pin == w.Reset:
		p.resetChanged(high)
	case pin == w.VCC:
		p.vccChanged(high)
	case pin == w.VDD:
		p.vddChanged(high, wasDriven)
	// An 8080 bus latches as WR# rises, and a 6800 bus as E falls.
	case w.Bus == panel.Parallel8080 && pin == w.WR && high && wasDriven:
		return p.strobe(p.board.level(w.RD, true))
	case w.Bus == panel.Parallel6800 && pin == w.RD && !high && wasDriven:
		return p.strobe(!p.board.level(w.WR, false))
	default:
		return nil
	}
	p.changed()
	return nil
}

func (p *Panel) strobe(writing bool) error {
	if deselected := p.board.level(p.wiring.CS, p.wiring.CS != ""); deselected {
		return nil
	}
	if !writing {
		p.breach("the parallel bus was strobed while set to read")
		return nil
	}
	var value [1]byte
	for bit, pin := range p.wiring.Data {
		if p.board.level(pin, false) {
			value[0] |= 1 << bit
		}
	}
	return p.receiveUnacknowledged(value[:])
}
