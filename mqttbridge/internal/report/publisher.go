package report

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"time"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge/internal/discovery"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
	"github.com/oledbot/oledbot/mqttbridge/internal/session"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

const (
	screenEvery = time.Second
	// The pause lets a burst of changes become one message, and keeps PNG encoding out of the picture's way to the bus.
	burstTime = 30 * time.Millisecond
	// Home Assistant asks that devices do not all answer its birth message at once.
	birthSpread = 500 * time.Millisecond
)

// Display is what a publisher tells of.
type Display struct {
	OLED            *driver.OLED
	Scene           *scene.Scene
	Tree            topic.Tree
	Record          *retained.Record
	Discovery       string // Home Assistant's prefix, or empty
	Version, WebURL string
}

// Publisher keeps a display's retained messages true, over one connection.
type Publisher struct {
	Display
	reporter *Reporter
	conn     *session.Conn
	birth    wake.Signal // Home Assistant has started

	// What the broker holds.
	state      State
	described  string // the name of the panel in the description for Home Assistant
	screen     []byte // pixels
	screenAt   time.Time
	recordHeld atomic.Pointer[string]
	ranBefore  atomic.Bool // it has a state of this display
	announced  bool
}

// NewPublisher returns a publisher for a new connection.
func NewPublisher(d Display, r *Reporter, conn *session.Conn) *Publisher {
	p := &Publisher{Display: d, reporter: r, conn: conn, birth: wake.New()}
	p.recordHeld.Store(new(""))
	return p
}

// Offline is a display's last word, and so its will.
func Offline(tree topic.Tree) link.Message {
	return link.Message{Topic: tree.Of(topic.Availability), Payload: []byte("offline"), Retained: true}
}

// Receive picks out the record and the state that the broker holds, and Home Assistant's birth message.
func (p *Publisher) Receive(m link.Message) {
	switch {
	case m.Retained && m.Topic == p.Tree.Of(topic.Lifetimes):
		p.recordHeld.Store(new(string(m.Payload)))
		p.reporter.LogOnly(m.Topic, p.Record.Load(m.Payload))
	case m.Retained && m.Topic == p.Tree.Of(topic.State):
		p.ranBefore.Store(true)
	case !m.Retained && m.Topic == discovery.BirthTopic(p.Discovery) && strings.TrimSpace(string(m.Payload)) == "online":
		p.birth.Raise()
	}
}

// Run publishes everything, and then each change, until ctx ends or the connection fails.
func (p *Publisher) Run(ctx context.Context) error {
	err := p.announce(ctx)
	look := time.NewTicker(clock.LookEvery)
	defer look.Stop()
	for err == nil {
		driverChanged, sceneChanged := p.OLED.Changed(), p.Scene.Changed()
		var screenDue <-chan time.Time
		if screenDue, err = p.update(ctx); err != nil {
			break
		}
		for waiting := true; waiting && err == nil; {
			waiting = false
			select {
			case <-look.C:
				waiting = !p.Record.Due()
			case <-screenDue:
			case <-driverChanged:
				err = wake.Sleep(ctx, burstTime)
			case <-sceneChanged:
				err = wake.Sleep(ctx, burstTime)
			case <-p.reporter.changed:
				err = wake.Sleep(ctx, burstTime)
			case <-p.birth:
				err = cmp.Or(wake.Sleep(ctx, rand.N(birthSpread)), p.announce(ctx))
			case <-ctx.Done():
				err = ctx.Err()
			}
		}
	}
	return err
}

// announce says everything afresh, and "online" last.
func (p *Publisher) announce(ctx context.Context) error {
	p.state, p.screen, p.announced = State{}, nil, true
	if err := p.describe(ctx); err != nil {
		return err
	}
	if _, err := p.update(ctx); err != nil {
		return err
	}
	return p.retain(ctx, p.Tree.Of(topic.Availability), []byte("online"))
}

// describe tells Home Assistant of the display, if discovery is on.
func (p *Publisher) describe(ctx context.Context) error {
	panel := p.OLED.Panel()
	if p.described = panel.Name; p.Discovery == "" {
		return nil
	}
	d := discovery.Display{
		Name: p.Tree.Display, Base: p.Tree.Base(), Model: cmp.Or(panel.Part, panel.Name),
		Version: p.Version, WebURL: p.WebURL, HasButton: p.Scene.HasButton(),
	}
	// An earlier run may have had a button. Its description cannot tell, as this user need not be allowed to read it.
	steps := []bool{false}
	if !d.HasButton && p.ranBefore.Load() {
		steps = []bool{true, false}
	}
	for _, d.RemovesButton = range steps {
		description, err := discovery.Describe(d)
		if err != nil {
			return err
		}
		m := link.Message{Topic: discovery.Topic(p.Discovery, d.Base), Payload: description, Retained: !d.RemovesButton}
		if err := p.conn.Publish(ctx, m); err != nil && !errors.Is(err, session.ErrDenied) {
			return err
		}
	}
	return nil
}

// update publishes what has changed. If the screen must wait, the channel says until when.
func (p *Publisher) update(ctx context.Context) (screenDue <-chan time.Time, err error) {
	if p.OLED.Panel().Name != p.described { // the driver has found out which chip it has
		if err := p.describe(ctx); err != nil {
			return nil, err
		}
	}
	if err := p.updateState(ctx); err != nil {
		return nil, err
	}
	if err := p.updateRecord(ctx, false); err != nil {
		return nil, err
	}
	poster := p.Scene.Poster()
	if bytes.Equal(poster.Pix, p.screen) {
		return nil, nil
	}
	if wait := screenEvery - time.Since(p.screenAt); wait > 0 {
		return time.After(wait), nil
	}
	file, err := encodePNG(poster)
	if err == nil {
		err = p.retain(ctx, p.Tree.Of(topic.Screen), file)
	}
	p.screen, p.screenAt = poster.Pix, time.Now()
	return nil, err
}

func (p *Publisher) updateState(ctx context.Context) error {
	_, lastProblem := p.reporter.Current()
	now := stateOf(p.OLED, p.Scene.Status(), lastProblem)
	if now == p.state {
		return nil
	}
	p.state = now
	payload, err := json.Marshal(now)
	if err != nil {
		return err
	}
	return p.retain(ctx, p.Tree.Of(topic.State), payload)
}

func (p *Publisher) updateRecord(ctx context.Context, last bool) error {
	record, err := p.Record.Payload(last)
	if err != nil || string(record) == *p.recordHeld.Load() {
		return err
	}
	if err = p.retain(ctx, p.Tree.Of(topic.Lifetimes), record); err == nil {
		p.recordHeld.Store(new(string(record)))
	}
	return err
}

// retain publishes a retained message, unless its topic is denied.
func (p *Publisher) retain(ctx context.Context, name string, payload []byte) error {
	if err := p.conn.Publish(ctx, link.Message{Topic: name, Payload: payload, Retained: true}); !errors.Is(err, session.ErrDenied) {
		return err
	}
	return nil
}

// Goodbye leaves what the next run needs, and says "offline".
func (p *Publisher) Goodbye(ctx context.Context) error {
	if p.announced { // or else the broker's record has not been read yet
		if err := p.updateRecord(ctx, true); err != nil {
			return err
		}
	}
	return p.conn.Publish(ctx, Offline(p.Tree))
}
