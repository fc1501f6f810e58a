package session

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/oledbot/oledbot/internal/wildcard"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

// AWS IoT takes 8 filters in a packet, and 50 on a connection.
const (
	topicsPerPacket = 8
	// MaxReplay is the most topics to give to [Conn.Replay] at once.
	MaxReplay = 32
)

// Listen subscribes to the session's filters. Receive gets the messages in order, on paho's goroutine.
func (c *Conn) Listen(ctx context.Context, receive func(link.Message)) error {
	c.receive.Store(&receive)
	// The essential filter comes first. It shows that the connection works, before any other request can be blamed.
	essential := c.session.config.Essential
	if err := c.subscribe(essential, func() error { return c.Subscribe(ctx, essential) }); err != nil {
		return fmt.Errorf("%s when the bridge subscribed to %q: check that this user may read that", err.Error(), essential)
	}
	if err := c.follow(ctx); err != nil {
		return err
	}
	c.session.config.Observer.Connected()
	c.session.log.connected()
	return nil
}

// subscribe adds a lasting filter. It is no error if the broker says no.
func (c *Conn) subscribe(filter string, send func() error) error {
	c.locked(func() { c.lasting = append(c.lasting, filter) })
	err := send()
	if errors.Is(err, link.ErrRefused) {
		c.session.config.Observer.Refuse(filter, err)
		c.session.log.refused(err)
	}
	if notAllowed(err) {
		c.forget(filter)
		return nil
	}
	return err
}

func (c *Conn) forget(filter string) {
	c.locked(func() { c.lasting = slices.DeleteFunc(c.lasting, func(f string) bool { return f == filter }) })
}

// follow subscribes to the filters that are wanted, and gives up the others.
func (c *Conn) follow(ctx context.Context) error {
	wanted := c.session.config.Filters()
	for _, filter := range wanted {
		if filter == c.session.config.Essential || slices.Contains(c.tried, filter) {
			continue
		}
		c.tried = append(c.tried, filter)
		send := func() error { return c.Subscribe(ctx, filter) }
		if err := c.subscribe(filter, func() error { return c.attempt(ctx, subscribing(filter), send) }); err != nil {
			return err
		}
	}
	for _, filter := range c.tried {
		if !slices.Contains(wanted, filter) && c.HasFilter(filter) {
			if err := c.Unsubscribe(ctx, filter); err != nil {
				return err
			}
			c.forget(filter)
		}
	}
	c.tried = slices.DeleteFunc(c.tried, func(filter string) bool { return !slices.Contains(wanted, filter) })
	return nil
}

// Follow brings the subscriptions up to the filters that are wanted now.
func (c *Conn) Follow(ctx context.Context) error {
	return holding(ctx, c.changing, func() error { return c.follow(ctx) })
}

// followChanges returns when the connection ends.
func (c *Conn) followChanges(ctx context.Context) error {
	for {
		select {
		case followed := <-c.session.changes:
			err := c.Follow(ctx)
			if close(followed); err != nil {
				return err
			}
		case <-c.Ended():
			return c.Err()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// Replay has the broker send what it retains on some topics, by subscribing to each for as long as wait takes.
// It reports whether the broker allowed all of them.
func (c *Conn) Replay(ctx context.Context, topics []string, wait func() error) (allowed bool, err error) {
	err = holding(ctx, c.changing, func() (err error) {
		c.locked(func() { c.passing = topics })
		defer c.locked(func() { c.passing = nil })
		if allowed, err = c.inPackets(ctx, subscribingSingly, c.Subscribe, topics); err != nil {
			return err
		}
		if err := wait(); err != nil {
			return err
		}
		_, err = c.inPackets(ctx, subscribingSingly+" and unsubscribes", c.Unsubscribe, slices.DeleteFunc(slices.Clone(topics), c.HasFilter))
		return err
	})
	return allowed && err == nil, err
}

func (c *Conn) inPackets(ctx context.Context, r request, send func(context.Context, ...string) error, topics []string) (allowed bool, err error) {
	allowed = true
	for packet := range slices.Chunk(topics, topicsPerPacket) {
		if err := c.attempt(ctx, r, func() error { return send(ctx, packet...) }); notAllowed(err) {
			allowed = false
		} else if err != nil {
			return false, err
		}
	}
	return allowed, nil
}

// CanReplay leaves out topics that are no longer followed, and odd ones that a broker might hang up on.
func (c *Conn) CanReplay(name string) bool {
	return c.Follows(name) && !wildcard.In(name) && topic.CheckFilter(name) == nil
}

// HasFilter reports whether this very filter is among the lasting subscriptions.
func (c *Conn) HasFilter(filter string) (has bool) {
	c.locked(func() { has = slices.Contains(c.lasting, filter) })
	return has
}

// Follows reports whether a lasting subscription matches a topic.
func (c *Conn) Follows(name string) bool {
	lasting, _ := c.Matches(name)
	return lasting > 0
}

// Matches says how many subscriptions match a topic.
func (c *Conn) Matches(name string) (lasting, passing int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, filter := range c.lasting {
		if wildcard.Matches(filter, name) {
			lasting++
		}
	}
	if slices.Contains(c.passing, name) && !slices.Contains(c.lasting, name) {
		passing = 1
	}
	return lasting, passing
}

func (c *Conn) locked(do func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	do()
}
