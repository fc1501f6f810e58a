// Package link is one MQTT connection, on paho. It never reconnects: its owner
// dials again, and so always knows what has been subscribed and published.
package link

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"sync"
	"sync/atomic"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/eclipse/paho.mqtt.golang/packets"
)

const (
	// paho sends no second ping while one is unanswered, so a long download would cost it the connection.
	pingEvery = 4 * time.Second
	silentFor = 3 * pingEvery
	// An acknowledgement is given up after ackTimeout, not counting time in which it may be queued behind messages.
	ackTimeout        = 10 * time.Second
	longestAckTimeout = 2 * time.Minute
	ackCheckEvery     = 250 * time.Millisecond
	refused           = 0x80
)

var (
	// ErrRefused means that the broker does not allow a subscription.
	ErrRefused = errors.New("the broker refused the subscription")
	// ErrHungUp means that the broker closed the connection.
	ErrHungUp = errors.New("it hung up")
	// ErrNoAck means that the broker did not acknowledge a request, so the connection was dropped.
	ErrNoAck = fmt.Errorf("it gave no acknowledgement within %v", ackTimeout)
)

// Message is one message in either direction.
type Message struct {
	Topic    string
	Payload  []byte
	Retained bool
	Skipped  int // the length of a payload that was above the limit, and so is not here
}

// Link is an open connection.
type Link struct {
	client      paho.Client
	conn        *guard
	ended       context.Context //nolint:containedctx // it is the link's lifetime, and carries the cause of its end
	end         context.CancelCauseFunc
	pinger      sync.WaitGroup
	handingOver atomic.Bool // Receive is running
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

// Receiving reports whether a message is on its way in, so that others may be queued behind it.
func (l *Link) Receiving() bool { return l.conn.midPacket.Load() || l.handingOver.Load() }

// await waits for a request to be done. If it is not, the connection is dropped, as its state is then unknown.
func (l *Link) await(ctx context.Context, token paho.Token) error {
	checks := time.Tick(ackCheckEvery)
	for began, idle := time.Now(), time.Duration(0); idle < ackTimeout && time.Since(began) < longestAckTimeout; {
		select {
		case <-token.Done():
			if token.Error() == nil {
				return nil
			}
			return l.failure(token.Error())
		case <-l.Ended():
			return l.Err()
		case <-ctx.Done():
			return ctx.Err()
		case <-checks:
			if !l.Receiving() {
				idle += ackCheckEvery
			}
		}
	}
	l.end(ErrNoAck)
	l.Abort()
	return l.Err()
}

// failure prefers the cause of the connection's end, which paho gives a moment after it fails the requests.
func (l *Link) failure(err error) error {
	select {
	case <-l.Ended():
	case <-time.After(ackCheckEvery):
		l.end(explainLoss(err))
		l.Abort()
	}
	return l.Err()
}

// Subscribe asks for QoS 0: on a clean session more brings nothing, and brokers drop what outruns the acknowledgements.
// If some of the filters are refused, the rest still hold.
func (l *Link) Subscribe(ctx context.Context, filters ...string) error {
	qualities := map[string]byte{}
	for _, filter := range filters {
		qualities[filter] = 0
	}
	token := l.client.SubscribeMultiple(qualities, nil)
	if err := l.await(ctx, token); err != nil {
		return err
	}
	for _, filter := range filters {
		if answer, ok := token.(*paho.SubscribeToken); ok && answer.Result()[filter] == refused {
			return fmt.Errorf("%w to %q: let this user read that topic", ErrRefused, filter)
		}
	}
	return nil
}

// Resubscribe has the broker replay the filters' retained messages, in this order, which paho would not keep.
// It waits for no answer.
func (l *Link) Resubscribe(filters ...string) error {
	request := &packets.SubscribePacket{
		FixedHeader: packets.FixedHeader{MessageType: packets.Subscribe, Qos: 1},
		MessageID:   math.MaxUint16, // paho counts up from 1, and ignores an answer that it did not ask for
		Topics:      filters, Qoss: make([]byte, len(filters)),
	}
	if err := request.Write(l.conn); err != nil {
		return l.failure(err)
	}
	return nil
}

// Unsubscribe waits for the broker's acknowledgement.
func (l *Link) Unsubscribe(ctx context.Context, filters ...string) error {
	return l.await(ctx, l.client.Unsubscribe(filters...))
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
