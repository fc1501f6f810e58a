// Package broker is the embedded MQTT broker. It is the only package that knows which library that is.
package broker

import (
	"crypto/subtle"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"net"
	"time"

	mochi "github.com/mochi-mqtt/server/v2"
	"github.com/mochi-mqtt/server/v2/listeners"
	"github.com/mochi-mqtt/server/v2/packets"

	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/internal/address"
	"github.com/oledbot/oledbot/internal/wake"
)

const closeTime = 500 * time.Millisecond

// Broker is a running broker. It keeps retained messages in memory only.
type Broker struct {
	server *mochi.Server
	bound  *net.TCPAddr
}

// Start listens. If there is a username, every client must log in with it and
// the password. used, which may be nil, hears of each message before its subscribers do.
// The log tells of clients that are hung up on, and of messages that are dropped.
func Start(c config.MQTT, log *slog.Logger, used func(sender, topic string)) (*Broker, error) {
	socket, err := net.Listen("tcp", c.Listen)
	if err != nil {
		return nil, fmt.Errorf("cannot start the embedded broker: stop the broker that is there, or set mqtt.listen (%w)", err)
	}
	bound, _ := socket.Addr().(*net.TCPAddr)
	if !bound.IP.IsLoopback() && c.Password == "" {
		return nil, errors.Join(errors.New("the embedded broker needs a username and password to listen beyond loopback"), socket.Close())
	}
	limits := mochi.NewDefaultServerCapabilities()
	// Above the displays' own limit, so that they can say why they refuse. Past this, the sender is cut off.
	limits.MaximumPacketSize = uint32(min(4*c.MaxMessage+1<<20, math.MaxInt32))
	limits.MaximumMessageExpiryInterval = 0 // the default drops messages after a day
	limits.MaximumInflight = math.MaxUint16 // they are bounded in bytes instead
	// Otherwise a PUBACK repeats the message's properties, with a reason code that clients of MQTT 5 refuse.
	limits.Compatibilities.NoInheritedPropertiesOnAck = true
	const unbuffered = 1 // so that each write to a connection is one whole packet
	options := &mochi.Options{Capabilities: limits, ClientNetWriteBufferSize: unbuffered, Logger: slog.New(slog.DiscardHandler)}
	b := &Broker{server: mochi.New(options), bound: bound}
	clients := &listener{Net: listeners.NewNet("tcp", socket), log: log, connections: map[*connection]*mochi.Client{}}
	unanswered := &unacknowledged{server: b.server, log: log}
	retained := &retainedStore{log: log, messages: map[string]retainedMessage{}}
	err = errors.Join(
		b.server.AddHook(&gate{username: c.Username, password: c.Password, used: used}, nil),
		b.server.AddHook(&brake{listener: clients}, nil),
		b.server.AddHook(&quotas{}, nil),
		b.server.AddHook(unanswered, nil),
		b.server.AddHook(&replay{server: b.server, store: retained, listener: clients, unacknowledged: unanswered}, nil),
		b.server.AddHook(newParentLevels(b.server), nil),
		b.server.AddHook(&sessions{server: b.server, listener: clients}, nil),
		b.server.AddHook(&handover{server: b.server}, nil),
		b.server.AddListener(clients),
		b.server.Serve(),
	)
	return b, err
}

// URL is how this machine reaches the broker.
func (b *Broker) URL() string { return address.WithScheme(address.Local(b.bound.String())) }

// Close does not wait long for a client that has stopped reading.
func (b *Broker) Close() {
	select {
	case <-wake.WhenDone(b.server.Close): //nolint:errcheck,nolintlint // it never fails (only newer linters ask)
	case <-time.After(closeTime):
	}
}

type gate struct {
	mochi.HookBase
	username, password string
	used               func(sender, topic string)
}

func (*gate) Provides(event byte) bool {
	return event == mochi.OnConnectAuthenticate || event == mochi.OnACLCheck
}

func (g *gate) OnConnectAuthenticate(_ *mochi.Client, login packets.Packet) bool {
	same := func(given []byte, wanted string) int { return subtle.ConstantTimeCompare(given, []byte(wanted)) }
	return g.username == "" || same(login.Connect.Username, g.username)&same(login.Connect.Password, g.password) == 1
}

func (g *gate) OnACLCheck(client *mochi.Client, topic string, write bool) bool {
	if write && g.used != nil {
		g.used(client.ID, topic)
	}
	return true
}
