// Package bus carries command and data bytes over Gobot's adaptors. It knows
// each bus's limits and costs, and nothing of controllers.
package bus

import (
	"fmt"
	"time"
)

// Bus is a write-only link to one chip.
type Bus interface {
	// Open connects, or connects again after a failure.
	Open() error
	// Send writes commands and then data. Either may be empty.
	Send(commands, data []byte) error
	// Cost is what Send takes for these lengths, in the bus's own units.
	Cost(commands, data int) int
	// Unit is how long one unit of cost takes on a link that returns before its
	// bytes have left, and 0 where timing Send tells the truth.
	Unit() time.Duration
}

// MaxTransfer is the longest write that Linux's spidev takes by default.
const MaxTransfer = 4096

// catch turns a panic inside an adaptor into an error. Gobot's adaptors panic
// on unknown pins and on missing SPI devices.
func catch(err *error, advice string) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%s (the adaptor panicked: %v)", advice, cause)
	}
}

// DefaultNumber asks an adaptor for its default bus. One that panics gives 0, and Open reports it.
func DefaultNumber(ask func() int) int {
	var ignored error
	defer catch(&ignored, "")
	return ask()
}

func pieces(length, most int) int {
	if length <= most { // the planner asks often, and dividing is slow
		return min(length, 1)
	}
	return (length + most - 1) / most
}
