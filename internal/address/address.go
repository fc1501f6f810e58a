// Package address holds the defaults and spellings of network and I2C addresses, and of shared MQTT filters.
package address

import (
	"net"
	"strings"
)

const (
	// Broker is where a broker is unless the user says.
	Broker = "tcp://localhost:1883"
	// I2C is where a panel answers with its D/C pin low.
	I2C = 0x3C
)

// WithScheme gives a broker's address the scheme tcp, if it has none.
func WithScheme(broker string) string {
	if broker = strings.TrimSpace(broker); strings.Contains(broker, "://") {
		return broker
	}
	return "tcp://" + broker
}

// Local turns the host and port that a server listens on into those that this machine reaches it by.
func Local(listen string) string {
	host, port, err := net.SplitHostPort(listen)
	if err == nil && (host == "" || net.ParseIP(host).IsUnspecified()) {
		return net.JoinHostPort("127.0.0.1", port)
	}
	return listen
}

// Unshifted takes 0x78 and 0x7A for 0x3C and 0x3D. Boards print them so, with room for the read bit.
func Unshifted(i2c int) int {
	if i2c == I2C<<1 || i2c == (I2C+1)<<1 {
		return i2c >> 1
	}
	return i2c
}

// The I2C addresses that a multiplexer can have.
const (
	FirstMux = 0x70 // with its three address pins low
	LastMux  = 0x77
)
