// Package mqttbridge is a Gobot device that puts MQTT messages on a display,
// and publishes the display's state.
//
// Its topics are under oledbot/<display name>/, and oledbot/all/ reaches every
// display: text, bitmap, contrast, sleep, invert, clear, reset, line/<n>, log,
// page/<id>, notify, dismiss and next in; availability, state, screen, error,
// warning and button out. The manual's docs/mqtt.md describes each.
//
// A bridge may start before its broker, and outlives the broker's restarts.
// docs/outages.md says what it shows after one.
package mqttbridge

// A message's way through this package:
//
//	link → session → news → inbox → dispatch → scene
//
// Each is a package under internal. The session stays connected and subscribed. News drops copies, and replays
// that the display has had. The inbox skips what a flood has replaced. Dispatch gives each message to its command
// and its pages. The other way, report publishes the state and the errors. connect.go wires them together.

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/wildcard"
	"github.com/oledbot/oledbot/mqttbridge/internal/discovery"
	"github.com/oledbot/oledbot/mqttbridge/internal/dispatch"
	"github.com/oledbot/oledbot/mqttbridge/internal/inbox"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/news"
	"github.com/oledbot/oledbot/mqttbridge/internal/report"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
	"github.com/oledbot/oledbot/mqttbridge/internal/session"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

// How long Reconfigure waits for the broker to confirm new subscriptions.
const followTime = 2 * time.Second

var errHalted = errors.New("the bridge is not started")

// Bridge connects one display to a broker. List it before the display in a
// robot, so that it stops first. It is safe from any goroutine.
//
// Its events and commands are those of its [Bridge.Scene].
type Bridge struct {
	gobot.Eventer
	gobot.Commander

	oled       *driver.OLED
	scene      *scene.Scene
	settings   settings
	pages      *news.Pages
	ledger     *retained.Ledger
	lifetimes  *retained.Lifetimes
	dispatcher *dispatch.Dispatcher
	reporter   *report.Reporter

	lifecycle sync.Mutex
	relaying  sync.Once
	stop      func()           // nil unless started
	session   *session.Session // nil unless started with a broker

	mu   sync.Mutex
	name string
}

// Status is the health of a bridge.
type Status struct {
	Err     error // why it is not connected; nil while it is, or while it runs with no broker
	Refusal error // why the last refused message was refused
	Warning error // what was left out of the last message that was shown only in part
}

// New returns a bridge to the broker at an address such as tcp://localhost:1883.
// The schemes are tcp, tls, ws and wss. With the address "none", it runs its
// scene and takes [Bridge.Submit], but connects to nothing.
// As in Gobot, it cannot fail: Start reports.
func New(oled *driver.OLED, broker string, options ...Option) *Bridge {
	settings := newSettings(broker, options)
	s, ledger := scene.New(oled, settings.scene...), &retained.Ledger{}
	lifetimes := retained.NewLifetimes(ledger)
	reporter := report.New(func() *slog.Logger { return settings.log.With("display", oled.Name()) }, errHalted)
	return &Bridge{
		Eventer: s.Eventer, Commander: s.Commander, name: oled.Name() + " bridge",
		oled: oled, scene: s, settings: settings, pages: news.NewPages(s.Sources()), ledger: ledger, lifetimes: lifetimes, reporter: reporter,
		dispatcher: dispatch.New(s, oled.Screen(), settings.charset, settings.link.MaxPayload, ledger, lifetimes),
	}
}

// relayEvents cannot be undone, so it waits for Start: a bridge that is only checked leaves nothing on the display.
func (b *Bridge) relayEvents() {
	// On fails only for a nil function.
	_ = b.scene.On(scene.EventButton, func(any) { b.reporter.Outbox.Post(topic.Button, []byte(discovery.Press)) })
	_ = b.scene.On(scene.EventWarning, func(cause any) {
		b.reporter.LogSparingly("a page could not show all of an event", slog.Any("warning", cause))
	})
}

// Name returns the bridge's name. Topics take the display's name, not this one.
func (b *Bridge) Name() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.name
}

// SetName renames the bridge.
func (b *Bridge) SetName(name string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.name = name
}

// Connection returns the display's adaptor.
func (b *Bridge) Connection() gobot.Connection { return b.oled.Connection() }

// Scene is what the bridge draws with, and starts and halts. A program can share the screen through it.
func (b *Bridge) Scene() *scene.Scene { return b.scene }

// Status never waits for the network.
func (b *Bridge) Status() Status {
	status, _ := b.reporter.Current()
	return Status(status)
}

func (b *Bridge) tree() topic.Tree { return b.settings.tree(b.oled.Name()) }

// Check reports a wrong address, name or option, without connecting.
func (b *Bridge) Check() error {
	return errors.Join(b.settings.check(), topic.CheckDisplayName(b.oled.Name()), checkScene(b.Scene()))
}

func checkScene(s *scene.Scene) error {
	problems := []error{s.Check()}
	for _, source := range s.Sources() {
		problems = append(problems, topic.CheckFilter(source))
	}
	return errors.Join(problems...)
}

// Start returns without waiting for the broker, and keeps trying to reach it.
func (b *Bridge) Start() error {
	b.lifecycle.Lock()
	defer b.lifecycle.Unlock()
	if b.stop != nil {
		return nil
	}
	if err := b.Check(); err != nil {
		return fmt.Errorf("%s: %w", b.Name(), err)
	}
	b.relaying.Do(b.relayEvents)
	if err := b.Scene().Start(); err != nil {
		return err
	}
	if b.settings.noBroker {
		b.reporter.Connected()
		b.stop = func() {}
		return nil
	}
	b.reporter.Disconnected(errors.New("not connected yet"))
	b.explainOverlaps()
	b.session, b.stop = b.connect()
	return nil
}

// explainOverlaps tells of each page whose filter covers the display's state, but will not be given it.
func (b *Bridge) explainOverlaps() {
	state := b.tree().Of(topic.State)
	given := b.pages.Matching(state, true)
	for _, filter := range b.scene.Sources() {
		if wildcard.Matches(filter, state) && !slices.Contains(given, filter) {
			b.reporter.Log().Info("a page's filter covers what the displays publish, which is left out: name such a topic to follow it", "filter", filter)
		}
	}
}

// Halt publishes "offline" and disconnects. It is safe before Start and more than once.
func (b *Bridge) Halt() error {
	b.lifecycle.Lock()
	defer b.lifecycle.Unlock()
	if b.stop != nil {
		b.stop()
		b.session, b.stop = nil, nil
		b.reporter.Disconnected(errHalted)
	}
	return b.Scene().Halt()
}

// Reconfigure takes a whole new list of options for [New], and applies those of
// [WithScene] in place. The others need a new bridge. The connection and the
// content stay, and the pages' new topics are followed. After an error nothing has changed.
func (b *Bridge) Reconfigure(options ...Option) error {
	b.lifecycle.Lock()
	defer b.lifecycle.Unlock()
	wanted := newSettings(noBroker, options).scene
	if err := checkScene(scene.New(b.oled, wanted...)); err != nil {
		return err
	}
	if err := b.Scene().Reconfigure(wanted...); err != nil {
		return err
	}
	b.pages.Replace(b.Scene().Sources())
	if b.session == nil {
		return nil
	}
	b.explainOverlaps()
	if followed := b.session.FiltersChanged(); followed != nil && b.Status().Err == nil {
		select {
		case <-followed:
		case <-time.After(followTime):
		}
	}
	return nil
}

// Submit acts on a message as if the broker had brought it. The topic is the
// part after the display's name, such as "text". An error means that nothing
// changed. Each warning names a part that was left out of what is shown.
func (b *Bridge) Submit(_ context.Context, topic string, payload []byte) (warnings []error, err error) {
	m := inbox.Message{Message: link.Message{Topic: b.tree().Of(topic), Payload: payload}, Cause: inbox.Submitted, IsCommand: true, Rest: topic}
	if warnings, err = b.dispatcher.Deliver(m); err != nil {
		b.reporter.Refuse(m.Topic, err)
		return nil, err
	}
	b.reporter.Outcome(m.Topic, warnings, nil)
	return warnings, nil
}

// Deliver is [Bridge.Submit] without the warnings.
func (b *Bridge) Deliver(ctx context.Context, topic string, payload []byte) error {
	_, err := b.Submit(ctx, topic, payload)
	return err
}
