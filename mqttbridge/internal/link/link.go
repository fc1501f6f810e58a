// Package link is one MQTT connection, on paho. It never reconnects: its owner
// dials again, and so always knows what has been subscribed and published.
package link

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"sync"
	"syscall"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/eclipse/paho.mqtt.golang/packets"
)

const (
	dialTimeout = 5 * time.Second
	keepAlive   = 20 * time.Second // the broker sends the will after one and a half of these
	// paho sends no second ping while one is unanswered, so a long download would cost it the connection.
	pingEvery = 4 * time.Second
	silentFor = 3 * pingEvery
	mqtt311   = 4
	refused   = 0x80
)

// ErrRefused means that the broker does not allow a subscription.
var ErrRefused = errors.New("the broker refused the subscription")

// Message is one message in either direction.
type Message struct {
	Topic    string
	Payload  []byte
	Retained bool
	Skipped  int // the length of a payload that was above the limit, and so is not here
}

// Config says how to connect.
type Config struct {
	Address            Address
	ClientID           string
	Username, Password string
	TLS                *tls.Config
	MaxPayload         int
	Will               *Message
	// Receive gets messages in order. While it blocks, the broker holds the rest.
	Receive func(Message)
}

// Link is an open connection.
type Link struct {
	client paho.Client
	conn   *guard
	ended  context.Context //nolint:containedctx // it is the link's lifetime, and carries the cause of its end
	end    context.CancelCauseFunc
	pinger sync.WaitGroup
}

// Dial connects and logs in. Its errors are in plain words.
func Dial(ctx context.Context, c Config) (*Link, error) {
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
	defer cancel()
	conn, err := c.Address.open(ctx, c.TLS)
	if err != nil {
		return nil, explain(c.Address, err)
	}
	l := &Link{conn: newGuard(conn, c.MaxPayload)}
	l.ended, l.end = context.WithCancelCause(context.Background())
	l.client = paho.NewClient(l.options(c))
	settled := context.AfterFunc(ctx, func() { _ = conn.Close() })
	login := l.client.Connect()
	login.Wait()
	if err = login.Error(); !settled() {
		err = ctx.Err()
	}
	if err != nil {
		l.Close()
		return nil, explain(c.Address, err)
	}
	l.pinger.Go(l.ping)
	return l, nil
}

func (l *Link) options(c Config) *paho.ClientOptions {
	if c.Username == "" && c.Address.user != nil {
		c.Username = c.Address.user.Username()
	}
	if password, given := c.Address.user.Password(); given && c.Password == "" {
		c.Password = password
	}
	o := paho.NewClientOptions().AddBroker("tcp://unused").SetClientID(c.ClientID).SetUsername(c.Username).SetPassword(c.Password).
		SetProtocolVersion(mqtt311).SetAutoReconnect(false).SetKeepAlive(keepAlive).SetPingTimeout(time.Hour).
		SetCustomOpenConnectionFn(func(*url.URL, paho.ClientOptions) (net.Conn, error) { return l.conn, nil }).
		SetConnectionLostHandler(func(_ paho.Client, err error) { l.end(err) }).
		SetDefaultPublishHandler(func(_ paho.Client, m paho.Message) {
			message := Message{Topic: m.Topic(), Retained: m.Retained(), Skipped: l.conn.skipped(m.Payload())}
			if message.Skipped == 0 {
				message.Payload = m.Payload()
			}
			c.Receive(message)
		})
	if c.Will != nil {
		o.SetBinaryWill(c.Will.Topic, c.Will.Payload, 1, c.Will.Retained)
	}
	return o
}

func explain(a Address, err error) error {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, unknownHost := errors.AsType[*net.DNSError](err)
	switch {
	case errors.Is(err, packets.ErrorRefusedBadUsernameOrPassword) || errors.Is(err, packets.ErrorRefusedNotAuthorised):
		return fmt.Errorf("the broker at %s refused the login: check the username and password", a)
	case untrusted:
		return fmt.Errorf("the certificate of the broker at %s is not trusted: give its CA, and use the host name in it (%w)", a, err)
	case unknownHost:
		return fmt.Errorf("cannot find the broker at %s: check the host name", a)
	case errors.Is(err, syscall.ECONNREFUSED):
		return fmt.Errorf("no broker answers at %s: start it, or check the address", a)
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("no answer from the broker at %s within %v: check the address and the network", a, dialTimeout)
	case errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET):
		return fmt.Errorf("the broker at %s hung up: check whether that port wants TLS, a client certificate or websockets", a)
	}
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		err = failure.Err // without the local port, which differs at each try
	}
	return fmt.Errorf("cannot connect to the broker at %s: %w", a, err)
}

func (l *Link) ping() {
	for ticks := time.Tick(pingEvery); ; {
		select {
		case <-l.ended.Done():
			return
		case <-ticks:
			_ = packets.NewControlPacket(packets.Pingreq).Write(l.conn) // a dead connection fails its reads too
		}
	}
}

// Ended closes when the connection is lost or closed.
func (l *Link) Ended() <-chan struct{} { return l.ended.Done() }

// Err says why the connection ended.
func (l *Link) Err() error { return context.Cause(l.ended) }

func (l *Link) await(ctx context.Context, token paho.Token) error {
	select {
	case <-token.Done():
		return token.Error()
	case <-l.Ended():
		return l.Err()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Subscribe asks for QoS 0: on a clean session more brings nothing, and brokers drop what outruns the acknowledgements.
func (l *Link) Subscribe(ctx context.Context, filter string) error {
	token := l.client.Subscribe(filter, 0, nil)
	if err := l.await(ctx, token); err != nil {
		return err
	}
	if answer, ok := token.(*paho.SubscribeToken); ok && answer.Result()[filter] == refused {
		return fmt.Errorf("%w to %q: let this user read that topic", ErrRefused, filter)
	}
	return nil
}

// Publish waits for the broker's acknowledgement.
func (l *Link) Publish(ctx context.Context, m Message) error {
	return l.await(ctx, l.client.Publish(m.Topic, 1, m.Retained, m.Payload))
}

// Post waits only for the network to take the message, so it works while Receive blocks.
func (l *Link) Post(ctx context.Context, m Message) error {
	return l.await(ctx, l.client.Publish(m.Topic, 0, m.Retained, m.Payload))
}

// Close disconnects, after which the broker does not send the will.
func (l *Link) Close() {
	const patience = 250 // milliseconds
	l.client.Disconnect(patience)
	l.Abort()
	l.pinger.Wait()
}

// Abort drops the connection, which frees whatever waits on it. The broker sends the will.
func (l *Link) Abort() {
	l.end(net.ErrClosed)
	_ = l.conn.Close() // it may be closed already
}
