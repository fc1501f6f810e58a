package bus

import (
	"errors"
	"fmt"
	"io"

	"github.com/oledbot/oledbot/internal/i2cfault"
)

// oneData is the control byte that public drivers send before they read RAM.
const oneData = 0xC0

// The ways in which ReadData fails with a chip that takes writes.
var (
	ErrReadIgnored = errors.New("the chip does not answer a read")
	ErrReadFailed  = errors.New("a read failed")
)

// OpenAt is Open for a chip at another address.
func (b *I2C) OpenAt(address int) error {
	b.Address = address
	return b.Open()
}

// Scan lists the addresses at which a chip answers. Silence is no error, but the first other fault is returned too.
func (b *I2C) Scan(addresses []int) (answering []int, fault error) {
	for _, address := range addresses {
		if err := b.OpenAt(address); err != nil {
			return answering, err
		}
		err := b.knock()
		if err != nil {
			err = b.knock() // one failed write must not pass for a missing chip
		}
		if err == nil {
			answering = append(answering, address)
		} else if fault == nil {
			fault = b.fault(err)
		}
	}
	return answering, fault
}

// knock sends a control byte with no command after it, which changes nothing in a chip.
func (b *I2C) knock() (err error) {
	defer catch(&err, "check that the board is connected")
	return b.Route.through(func() error { return writeByte(b.conn, commandsFollow) })
}

// Readable is false for Firmata, where a read can hang. Ask it after Open.
func (b *I2C) Readable() bool { return b.tariff != firmataTariff }

// ReadData fills into from the chip's RAM pointer. The link must be Readable.
func (b *I2C) ReadData(into []byte) (err error) {
	defer catch(&err, "cannot read from I2C: check that the board is connected")
	var readErr error
	err = b.Route.through(func() error {
		if _, err := b.conn.Write([]byte{oneData}); err != nil {
			return err
		}
		var n int
		if n, readErr = b.conn.Read(into); readErr == nil && n < len(into) {
			readErr = io.ErrUnexpectedEOF
		}
		return nil
	})
	switch {
	case i2cfault.Refused(err):
		return fmt.Errorf("%w: %w", ErrReadFailed, err)
	case err != nil:
		return b.explain(err)
	case i2cfault.Unacknowledged(readErr):
		return ErrReadIgnored
	case readErr != nil:
		return fmt.Errorf("%w: %w", ErrReadFailed, readErr)
	}
	return nil
}
