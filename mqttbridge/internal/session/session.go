// Package session stays connected to a broker and subscribed. It dials again when a
// connection ends, and learns to do without the requests that make the broker hang up.
package session

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

const (
	firstRedial   = 100 * time.Millisecond
	slowestRedial = 2 * time.Second
	goodbyeTime   = 500 * time.Millisecond
	// After a connection that lasted this long, denied requests get one more try, as the broker's rules may have changed.
	retryDeniedAfter = 10 * time.Minute
)

// Observer is told how a session is.
type Observer interface {
	Connected()
	Disconnected(cause error)
	Refuse(filter string, cause error)
}

// Config says where to connect and what to subscribe to.
type Config struct {
	Link      link.Config
	Essential string          // the one filter that is never given up
	Filters   func() []string // the others
	Observer  Observer
	Log       *slog.Logger
}

// Session is one connection after another.
type Session struct {
	config  Config
	log     *connectionLog
	strikes strikes
	changes chan chan struct{} // asks to follow the filters that are wanted, and is closed when they are
}

// New does not connect yet.
func New(c Config) *Session {
	log := &connectionLog{log: c.Log, said: map[string]bool{}}
	if c.Link.Lookup == nil {
		log.log = c.Log.With("broker", c.Link.Address.String())
	}
	return &Session{config: c, log: log, strikes: strikes{}, changes: make(chan chan struct{}, 1)}
}

// Run gives each connection to use, which closes it and returns why it ended. Run returns when ctx ends.
func (s *Session) Run(ctx context.Context, use func(context.Context, *Conn) error) {
	for wait := firstRedial; ; wait = min(2*wait, slowestRedial) {
		if s.connect(ctx, use) {
			wait = firstRedial
		}
		if wake.Sleep(ctx, wait) != nil {
			return
		}
	}
}

// FiltersChanged returns a channel that closes once the new filters are followed.
// It is nil if an earlier change still waits, which will do for this one too.
func (s *Session) FiltersChanged() <-chan struct{} {
	followed := make(chan struct{})
	select {
	case s.changes <- followed:
		return followed
	default:
		return nil
	}
}

// connect makes one connection and uses it to its end. It reports whether the next is likely to work.
func (s *Session) connect(ctx context.Context, use func(context.Context, *Conn) error) (promising bool) {
	conn, config := &Conn{session: s, turn: make(chan struct{}, 1), changing: make(chan struct{}, 1)}, s.config.Link
	conn.receive.Store(new(func(link.Message) {})) // until Listen
	config.Receive = func(m link.Message) { (*conn.receive.Load())(m) }
	err := config.Locate(ctx)
	if err == nil {
		conn.Link, err = link.Dial(ctx, config)
	}
	if err != nil {
		if ctx.Err() == nil {
			s.config.Observer.Disconnected(err)
			s.log.failed(err)
		}
		return false
	}
	// A write to a broker that has stopped reading must not hold Halt up.
	defer context.AfterFunc(ctx, func() { time.AfterFunc(goodbyeTime, conn.Abort) })()
	began := time.Now()
	err = use(ctx, conn)
	lasted := time.Since(began)
	if ctx.Err() != nil {
		return false
	}
	s.config.Observer.Disconnected(fmt.Errorf("lost the broker at %s: %w", config.Address, err))
	if conn.blamed != "" && s.strikes[conn.blamed] >= strikesToDeny {
		s.log.denied(conn.blamed)
		return true
	}
	s.log.lost(err, lasted)
	if lasted > retryDeniedAfter {
		for r := range s.strikes {
			s.strikes[r] = min(s.strikes[r], strikesToDeny-1)
		}
	}
	return lasted > steadyAfter
}
