package link

import (
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
)

const (
	dialTimeout = 5 * time.Second
	keepAlive   = 20 * time.Second // the broker sends the will after one and a half of these
	mqtt311     = 4
)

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
	// ReadAhead keeps what comes in memory until Receive gets to it, so that the broker need not. Receive must not block.
	ReadAhead bool
	// Open, if it is not nil, takes the place of the network.
	Open func() (net.Conn, error)
	// Lookup, if it is not nil, gives the address for each connection.
	Lookup func(context.Context) (string, error)
}

// Locate comes before Dial, and sets Address from Lookup if there is one.
func (c *Config) Locate(ctx context.Context) error {
	if c.Lookup == nil {
		return nil
	}
	found, err := c.Lookup(ctx)
	if err == nil {
		c.Address, err = ParseAddress(found)
	}
	if err == nil && c.TLS != nil && !c.Address.Encrypted() {
		return fmt.Errorf("TLS is set up, but the broker that was found, %s, would not use it", c.Address)
	}
	return err
}

// Dial connects and logs in. Its errors are in plain words.
func Dial(ctx context.Context, c Config) (*Link, error) {
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
	defer cancel()
	if c.Open == nil {
		c.Open = func() (net.Conn, error) { return c.Address.open(ctx, c.TLS) }
	}
	conn, err := c.Open()
	if err != nil {
		return nil, explain(c.Address, err)
	}
	if c.ReadAhead {
		conn = newReadAhead(conn)
	}
	l := &Link{conn: newGuard(conn, c.MaxPayload)}
	l.ended, l.end = context.WithCancelCause(context.Background())
	l.client = paho.NewClient(l.options(c))
	stopWatching := context.AfterFunc(ctx, func() { _ = conn.Close() })
	login := l.client.Connect()
	login.Wait()
	if err = login.Error(); !stopWatching() {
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
	password, _ := c.Address.user.Password()
	c.Username, c.Password = cmp.Or(c.Username, c.Address.user.Username()), cmp.Or(c.Password, password)
	o := paho.NewClientOptions().AddBroker("tcp://unused").SetClientID(c.ClientID).SetUsername(c.Username).SetPassword(c.Password).
		SetProtocolVersion(mqtt311).SetAutoReconnect(false).SetKeepAlive(keepAlive).SetPingTimeout(time.Hour).
		SetCustomOpenConnectionFn(func(*url.URL, paho.ClientOptions) (net.Conn, error) { return l.conn, nil }).
		SetConnectionLostHandler(func(_ paho.Client, err error) { l.end(explainLoss(err)) }).
		SetDefaultPublishHandler(func(_ paho.Client, m paho.Message) {
			message := Message{Topic: m.Topic(), Retained: m.Retained(), Skipped: l.conn.skipped(m.Payload())}
			if message.Skipped == 0 {
				message.Payload = m.Payload()
			}
			l.handingOver.Store(true)
			defer l.handingOver.Store(false)
			c.Receive(message)
		})
	o.SetLogger(slog.New(slog.DiscardHandler)) // its default formats every debug line, and only then drops it
	if c.Will != nil {
		o.SetBinaryWill(c.Will.Topic, c.Will.Payload, 1, c.Will.Retained)
	}
	return o
}
