// Package buses builds Gobot's bus connections from a single write function,
// on every operating system.
package buses

import "errors"

var errWriteOnly = errors.New("this connection cannot be read")

// Writer is a whole I2C or SPI connection that only writes. The function gets
// one bus transaction a call.
type Writer func(transaction []byte) error

// Write sends one transaction.
func (w Writer) Write(data []byte) (int, error) {
	if err := w(data); err != nil {
		return 0, err
	}
	return len(data), nil
}

// WriteBytes sends one transaction.
func (w Writer) WriteBytes(data []byte) error { return w(data) }

// WriteByte sends one byte.
func (w Writer) WriteByte(value byte) error { return w([]byte{value}) }

// WriteByteData sends a register number and a byte.
func (w Writer) WriteByteData(register, value byte) error { return w([]byte{register, value}) }

// WriteWordData sends a register number and a word, low byte first.
func (w Writer) WriteWordData(register byte, value uint16) error {
	return w([]byte{register, byte(value), byte(value >> 8)})
}

// WriteBlockData sends a register number and a block.
func (w Writer) WriteBlockData(register byte, data []byte) error {
	return w(append([]byte{register}, data...))
}

// ReadCommandData sends command, if no reply is asked for.
func (w Writer) ReadCommandData(command, reply []byte) error {
	if len(reply) > 0 {
		return errWriteOnly
	}
	return w(command)
}

// Read fails.
func (Writer) Read([]byte) (int, error) { return 0, errWriteOnly }

// ReadByte fails.
func (Writer) ReadByte() (byte, error) { return 0, errWriteOnly }

// ReadByteData fails.
func (Writer) ReadByteData(byte) (byte, error) { return 0, errWriteOnly }

// ReadWordData fails.
func (Writer) ReadWordData(byte) (uint16, error) { return 0, errWriteOnly }

// ReadBlockData fails.
func (Writer) ReadBlockData(byte, []byte) error { return errWriteOnly }

// Close does nothing: the adaptor owns the bus.
func (Writer) Close() error { return nil }
