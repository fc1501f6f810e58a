//go:build !linux

package bus

import "gobot.io/x/gobot/v2"

// Gobot's i2c and spi packages compile only on Linux.
type (
	i2cConnection = gobot.I2cOperations
	spiConnection = gobot.SpiOperations
)
