package firmata

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"regexp"
	"strings"
	"time"

	"go.bug.st/serial"
)

const (
	baudRate    = 57600
	dialTimeout = 3 * time.Second
	// A small buffer makes writes wait for a slow board, so that stale frames do not pile up.
	sendBuffer = 16 << 10
)

// port is where a board is.
type port struct {
	address string
	network bool
}

var hostAndPort = regexp.MustCompile(`^(?:tcp://)?((?:[\w.-]+|\[[0-9a-fA-F:]+\]):\d{1,5})/?$`)

func parsePort(address string) (port, error) {
	if parts := hostAndPort.FindStringSubmatch(address); parts != nil {
		return port{parts[1], true}, nil
	}
	if address == "" || strings.Contains(address, "://") {
		return port{}, fmt.Errorf("%q is not a Firmata port: write a serial device such as /dev/ttyACM0, or tcp://host:3030", address)
	}
	return port{address: address}, nil
}

func (p port) open(ctx context.Context) (io.ReadWriteCloser, error) {
	if !p.network {
		device, err := serial.Open(p.address, &serial.Mode{BaudRate: baudRate})
		return &serialLine{ReadWriteCloser: device}, err
	}
	conn, err := (&net.Dialer{Timeout: dialTimeout}).DialContext(ctx, "tcp", p.address)
	if tcp, ok := conn.(*net.TCPConn); ok {
		_ = tcp.SetWriteBuffer(sendBuffer) // the default size works too
	}
	return conn, err
}

// serialLine makes a write wait until its bytes are nearly sent. Bytes that were
// left in the system's buffer would delay a supply's command, and so shorten the wait after it.
type serialLine struct {
	io.ReadWriteCloser
	sentAt time.Time // when the last byte written will have left
}

func (s *serialLine) Write(data []byte) (int, error) {
	const (
		byteTime = 10 * time.Second / baudRate
		ahead    = 2 * time.Millisecond // keeps the line busy until the next write
	)
	n, err := s.ReadWriteCloser.Write(data)
	s.sentAt = time.Now().Add(max(time.Until(s.sentAt), 0) + time.Duration(n)*byteTime)
	time.Sleep(time.Until(s.sentAt) - ahead)
	return n, err
}

func (p port) advice(err error) string {
	refusal, _ := errors.AsType[*serial.PortError](err)
	switch {
	case errors.Is(err, errSilent):
		return "flash the board with StandardFirmata"
	case refusal != nil && refusal.Code() == serial.PermissionDenied:
		return "join the dialout group, and log in again"
	case p.network:
		return "check the address, and that the board is on"
	}
	return "check the cable and the device's name"
}
