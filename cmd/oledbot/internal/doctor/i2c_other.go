//go:build !linux

package doctor

import "gobot.io/x/gobot/v2"

// Gobot's i2c package compiles only on Linux.
type i2cConnection = gobot.I2cOperations
