package session

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/eclipse/paho.mqtt.golang/packets"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

type losses int

func (*losses) Connected()           {}
func (*losses) Refuse(string, error) {}
func (l *losses) Disconnected(error) { *l++ }

// strictBroker lets a client in, and hangs up on whatever it sends next.
func strictBroker() (net.Conn, error) {
	near, far := net.Pipe()
	go func() {
		defer far.Close()
		_, _ = packets.ReadPacket(far)
		_ = packets.NewControlPacket(packets.Connack).Write(far)
		_, _ = packets.ReadPacket(far)
	}()
	return near, nil
}

func TestARequestThatEndsThreeConnectionsIsNotMadeAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, stop := context.WithTimeout(t.Context(), time.Minute)
		defer stop()
		var lost losses
		var last error
		s := New(Config{Link: link.Config{Open: strictBroker, MaxPayload: 1}, Observer: &lost, Log: slog.New(slog.DiscardHandler)})
		s.Run(ctx, func(ctx context.Context, conn *Conn) error {
			defer conn.Close()
			if last = conn.Publish(ctx, link.Message{Topic: "forbidden"}); errors.Is(last, ErrDenied) {
				stop()
			}
			return last
		})
		if lost != 3 || !errors.Is(last, ErrDenied) {
			t.Errorf("lost %d connections, and ended on %v", lost, last)
		}
		time.Sleep(time.Second) // for timers that outlive the session
	})
}
