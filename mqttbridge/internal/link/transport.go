package link

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"time"

	"github.com/gorilla/websocket"
)

// open dials by itself, as paho's dialling can be neither wrapped nor cancelled.
func (a Address) open(ctx context.Context, config *tls.Config) (net.Conn, error) {
	switch {
	case a.websocket:
		return a.openWebsocket(ctx, config)
	case a.tls:
		return (&tls.Dialer{Config: config}).DialContext(ctx, "tcp", a.url.Host)
	}
	return (&net.Dialer{}).DialContext(ctx, "tcp", a.url.Host)
}

func (a Address) openWebsocket(ctx context.Context, config *tls.Config) (net.Conn, error) {
	settled := func() bool { return true }
	dialer := websocket.Dialer{TLSClientConfig: config, Subprotocols: []string{"mqtt"}}
	dialer.NetDial = func(network, address string) (net.Conn, error) {
		conn, err := (&net.Dialer{}).DialContext(ctx, network, address)
		if err == nil {
			settled = context.AfterFunc(ctx, func() { _ = conn.Close() })
		}
		return conn, err
	}
	socket, response, err := dialer.DialContext(ctx, a.url.String(), nil)
	if settled(); response != nil {
		_ = response.Body.Close() // it is held in memory
	}
	if err != nil {
		return nil, err
	}
	return &stream{Conn: socket}, nil
}

// stream is a websocket's messages as one run of bytes.
type stream struct {
	*websocket.Conn
	message io.Reader
}

func (s *stream) Read(data []byte) (n int, err error) {
	for n == 0 && err == nil && len(data) > 0 {
		if s.message == nil {
			_, s.message, err = s.NextReader()
		} else if n, err = s.message.Read(data); errors.Is(err, io.EOF) {
			s.message, err = nil, nil
		}
	}
	return n, err
}

func (s *stream) Write(data []byte) (int, error) {
	if err := s.WriteMessage(websocket.BinaryMessage, data); err != nil {
		return 0, err
	}
	return len(data), nil
}

func (s *stream) SetDeadline(t time.Time) error {
	return errors.Join(s.SetReadDeadline(t), s.SetWriteDeadline(t))
}
