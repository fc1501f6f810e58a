package session

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

// A request that ends this many connections, and never succeeds in between, is taken to be denied.
const strikesToDeny = 3

// ErrDenied means that a request was not made, because the broker would hang up.
var ErrDenied = errors.New("the broker does not allow this")

// request names something that a broker's rules may deny, such as "publishes to oledbot/desk/screen".
type request string

func publishing(name string) request    { return request(fmt.Sprintf("publishes to %q", name)) }
func subscribing(filter string) request { return request(fmt.Sprintf("subscribes to %q", filter)) }

const subscribingSingly request = "subscribes to single topics"

// strikes counts the connections that each request has ended. MQTT 3.1.1 cannot
// refuse a publish, so some brokers hang up instead, and would do so for ever.
type strikes map[request]int

// Conn is a link that makes one acknowledged request at a time, so that
// if the broker hangs up it knows which to blame. It leaves out those that are denied.
type Conn struct {
	*link.Link
	session *Session
	receive atomic.Pointer[func(link.Message)]

	turn   chan struct{} // held through each request, and guards the strikes and the blame
	blamed request       // the one that was under way when the connection ended

	changing chan struct{} // held while the subscriptions change, and guards tried
	tried    []string      // the wanted filters, whether the broker allowed them or not

	mu      sync.Mutex
	lasting []string // filters that are subscribed to, or about to be
	passing []string // single topics, subscribed to for a moment to have them replayed
}

// holding runs do with a lock that ctx can give up waiting for.
func holding(ctx context.Context, lock chan struct{}, do func() error) error {
	select {
	case lock <- struct{}{}:
		defer func() { <-lock }()
		return do()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// attempt makes a request that the bridge can do without.
func (c *Conn) attempt(ctx context.Context, r request, send func() error) error {
	return holding(ctx, c.turn, func() error {
		switch {
		case c.Err() != nil:
			return c.Err()
		case c.session.strikes[r] >= strikesToDeny:
			return ErrDenied
		}
		err := send()
		switch {
		case err == nil:
			delete(c.session.strikes, r)
		case errors.Is(err, link.ErrHungUp) || errors.Is(err, link.ErrNoAck):
			c.session.strikes[r]++
			c.blamed = r
		}
		return err
	})
}

// Publish waits for the acknowledgement.
func (c *Conn) Publish(ctx context.Context, m link.Message) error {
	return c.attempt(ctx, publishing(m.Topic), func() error { return c.Link.Publish(ctx, m) })
}

// Serve runs jobs side by side, and keeps the subscriptions as they are wanted.
// It stops them all when one of them or the connection ends, and returns why.
func (c *Conn) Serve(ctx context.Context, jobs ...func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var running sync.WaitGroup
	for _, job := range append(jobs, c.followChanges, c.session.log.awaitSteady) {
		running.Go(func() { cancel(job(ctx)) })
	}
	running.Wait()
	return context.Cause(ctx)
}

// notAllowed reports whether an error is the broker's no to one request, after which the connection goes on.
func notAllowed(err error) bool { return errors.Is(err, ErrDenied) || errors.Is(err, link.ErrRefused) }
