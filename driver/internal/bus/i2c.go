package bus

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strings"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/internal/gobotbus"
	"github.com/oledbot/oledbot/internal/i2cfault"
)

// I2C control bytes.
const (
	commandsFollow = 0x00
	dataFollows    = 0x40
	oneCommand     = 0x80 // Co=1: another control byte comes after it
)

// Gobot cuts longer Firmata writes without repeating the control byte, so the
// rest of a picture would run as commands.
const firmataMaxWrite = 16

// tariff prices a bus in bit-times.
type tariff struct{ write, perByte int }

var (
	// Start and stop, address, control byte, and the system call.
	wireTariff = tariff{write: 2 + 9 + 9 + 40, perByte: 9}
	// Five framing bytes, and two serial bytes for the control byte and each other one.
	firmataTariff = tariff{write: 70, perByte: 20}
)

const firmataSerialBit = time.Second / 57600

// networkAddress tells host:port from a serial device.
var networkAddress = regexp.MustCompile(`^[^/]*:\d+$`)

type i2cConnector interface {
	GetI2cConnection(address, bus int) (gobotbus.I2C, error)
	DefaultI2cBus() int
}

// I2CConfig places a chip on an I2C bus.
type I2CConfig struct {
	Number   *int // nil for the board's default
	Address  int
	MaxWrite int
	Chain    bool   // commands may share a write with the data that follows
	Route    *Route // nil where multiplexers need no thought
}

// I2C is a link to one chip on an I2C bus.
type I2C struct {
	I2CConfig
	board    i2cConnector
	number   int
	tariff   tariff
	unit     time.Duration
	limit    writeLimit
	conn     gobotbus.I2C
	buffer   []byte
	answered bool // a chip has taken a write, so the address is not in doubt
}

// NewI2C returns an unopened I2C link.
func NewI2C(board gobot.Adaptor, config I2CConfig) (*I2C, error) {
	connector, ok := board.(i2cConnector)
	if !ok {
		return nil, fmt.Errorf("adaptor %s has no I2C bus", board.Name())
	}
	return &I2C{I2CConfig: config, board: connector, tariff: wireTariff, limit: newWriteLimit(config.MaxWrite)}, nil
}

// Open connects, or connects again after a failure.
func (b *I2C) Open() (err error) {
	defer catch(&err, "cannot open I2C: check that the board is connected")
	b.number = b.board.DefaultI2cBus()
	if b.Number != nil {
		b.number = *b.Number
	}
	conn, err := b.board.GetI2cConnection(b.Address, b.number)
	if err != nil {
		return fmt.Errorf("cannot open I2C bus %d: %w", b.number, err)
	}
	b.conn, b.limit = conn, newWriteLimit(b.MaxWrite) // it may be another adapter
	b.Route.reopen(func(address int) (gobotbus.I2C, error) { return b.board.GetI2cConnection(address, b.number) })
	// Importing Gobot's Firmata package to compare types would link it into every program.
	if strings.Contains(strings.ToLower(reflect.TypeOf(conn).String()), "firmata") {
		b.tariff, b.limit = firmataTariff, newWriteLimit(min(b.MaxWrite, firmataMaxWrite))
		if port, ok := b.board.(gobot.Porter); ok && port.Port() != "" && !networkAddress.MatchString(port.Port()) {
			b.unit = firmataSerialBit
		}
	}
	return nil
}

// Unit is a bit's time on a serial link to Firmata, and otherwise 0.
func (b *I2C) Unit() time.Duration { return b.unit }

// Cost is in bit-times, and includes setting the multiplexers.
func (b *I2C) Cost(commands, data int) int {
	cost, _ := b.cheapest(commands, data)
	if cost > 0 {
		cost += b.Route.writes() * b.tariff.write // its one byte stands where a control byte would
	}
	return cost
}

// cheapest chooses between a control byte for each command, in the data's write, and a write of their own.
func (b *I2C) cheapest(commands, data int) (cost int, chain bool) {
	apart := b.streamCost(commands) + b.streamCost(data)
	if !b.Chain || data == 0 || 2*commands >= b.limit.longest-1 {
		return apart, false
	}
	chained := b.streamCost(2*commands + data)
	return min(apart, chained), chained < apart
}

func (b *I2C) streamCost(length int) int {
	return pieces(length, b.limit.longest-1)*b.tariff.write + length*b.tariff.perByte
}

// Send writes commands and then data, in one step with choosing the channel.
func (b *I2C) Send(commands, data []byte) (err error) {
	defer catch(&err, "cannot write to I2C: check that the board is connected")
	if len(commands)+len(data) == 0 {
		return nil
	}
	if err := b.Route.through(func() error { return b.send(commands, data) }); err != nil {
		return b.explain(err)
	}
	b.answered = true
	return nil
}

func (b *I2C) send(commands, data []byte) error {
	// A refused write leaves both as they are, to be cut to the new limit.
	for all := len(commands); len(commands)+len(data) > 0; {
		_, chain := b.cheapest(all, len(data))
		message, commandsLeft, dataLeft := b.nextWrite(commands, data, chain && len(commands) == all) // all or none, as Cost counts it
		switch err := b.write(message); {
		case err == nil:
			b.limit.noteAccepted(len(message))
			commands, data = commandsLeft, dataLeft
		case !i2cfault.Refused(err) || !b.limit.noteRefused(len(message)):
			return err
		}
	}
	return nil
}

// nextWrite cuts off as much as one write takes, which always starts with a control byte.
func (b *I2C) nextWrite(commands, data []byte, chain bool) (message, commandsLeft, dataLeft []byte) {
	b.buffer = b.buffer[:0]
	fill := func(control byte, payload []byte) (left []byte) {
		n := min(len(payload), b.limit.longest-len(b.buffer)-1)
		b.buffer = append(append(b.buffer, control), payload[:n]...)
		return payload[n:]
	}
	if len(commands) > 0 && !chain {
		commandsLeft = fill(commandsFollow, commands)
		return b.buffer, commandsLeft, data
	}
	for _, c := range commands {
		b.buffer = append(b.buffer, oneCommand, c)
	}
	dataLeft = fill(dataFollows, data)
	return b.buffer, nil, dataLeft
}

// write puts the same bytes on the wire either way: SMBus takes the control byte for a register's number.
func (b *I2C) write(message []byte) error {
	switch {
	case b.limit.smbus && len(message) == shortestWrite:
		return b.conn.WriteByteData(message[0], message[1])
	case b.limit.smbus:
		return b.conn.WriteBlockData(message[0], message[1:])
	}
	written, err := b.conn.Write(message)
	if err == nil && written < len(message) {
		return io.ErrShortWrite
	}
	return err
}

// writeByte makes a write of one byte, on an adapter that has only SMBus too.
func writeByte(conn gobotbus.I2C, value byte) error {
	written, err := conn.Write([]byte{value})
	switch {
	case i2cfault.Refused(err):
		return conn.WriteByte(value)
	case err == nil && written == 0:
		return io.ErrShortWrite
	}
	return err
}

// Place names the bus and any multiplexer's channel, for an error. Ask it after Open.
func (b *I2C) Place() string {
	if b.Route == nil || b.Route.own == nil {
		return fmt.Sprintf("I2C bus %d", b.number)
	}
	return fmt.Sprintf("I2C bus %d, behind channel %d of the multiplexer at 0x%02X", b.number, b.Route.Channel, b.Route.Address)
}

func (b *I2C) explain(err error) error {
	if fault := b.fault(err); fault != nil {
		return fault
	}
	if b.answered {
		return fmt.Errorf("no answer at 0x%02X on %s: check the wiring and the power (%w)", b.Address, b.Place(), err)
	}
	return fmt.Errorf("no answer at 0x%02X on %s: check the wiring, or try address 0x%02X (%w)", b.Address, b.Place(), b.Address^1, err)
}

// fault adds advice to the error of a write. It gives nil where the cause may simply be that the panel did not answer.
func (b *I2C) fault(err error) error {
	if b.tariff == firmataTariff {
		return fmt.Errorf("the Firmata link failed: check the cable or network (%w)", err)
	}
	mux, fromMux := errors.AsType[muxError](err)
	if !fromMux {
		return i2cfault.Explain(err, b.number, b.Address)
	}
	if explained := i2cfault.Explain(err, b.number, mux.address); explained != nil {
		return explained
	}
	return fmt.Errorf("no multiplexer answers at 0x%02X on I2C bus %d: check its wiring, its address pins, and that RESET is high (%w)",
		mux.address, b.number, err)
}
