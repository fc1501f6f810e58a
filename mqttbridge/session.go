package mqttbridge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"log/slog"
	"os"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/mqttbridge/internal/discovery"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

const (
	firstRedial   = 100 * time.Millisecond
	slowestRedial = 2 * time.Second
	// How long a display that is listed after its bridge gets to start, so that the first state is true.
	displayGrace = 2 * time.Second
	farewellTime = 500 * time.Millisecond
)

// session is a bridge from Start to Halt.
type session struct {
	*Bridge
	base, all string // of topics
	sources   []string
	log       *slog.Logger
	inbox     *inbox
	birth     chan struct{} // Home Assistant has started

	refusalLogAt time.Time // for the worker alone
}

func newSession(b *Bridge) *session {
	name := b.oled.Name()
	return &session{
		Bridge: b, base: b.settings.base(name), all: b.settings.base(everyDisplay), sources: b.scene.Sources(),
		log: b.settings.log.With("display", name), inbox: newInbox(), birth: make(chan struct{}, 1),
	}
}

func (s *session) keepConnected(ctx context.Context) {
	s.awaitDisplay(ctx)
	report := &reporter{log: s.log.With("broker", s.settings.link.Address.String())}
	config := s.linkConfig(ctx)
	for wait := firstRedial; ; wait = min(2*wait, slowestRedial) {
		l, err := link.Dial(ctx, config)
		began := time.Now()
		if err == nil {
			err = s.serve(ctx, l, report)
		}
		switch lasted := time.Since(began); {
		case ctx.Err() != nil:
			return
		case l == nil:
			report.failed(err)
		default:
			if report.lost(lasted); lasted > steadyAfter {
				wait = firstRedial
			}
		}
		s.setLink(nil, err)
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}

func (s *session) awaitDisplay(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, displayGrace)
	defer cancel()
	for changed := s.oled.Changed(); ctx.Err() == nil && errors.Is(s.oled.Status().Err, driver.ErrNotStarted); changed = s.oled.Changed() {
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
}

func (s *session) linkConfig(ctx context.Context) link.Config {
	config := s.settings.link
	// The same ID each time makes the broker drop a dead connection, and send its will, before we say "online".
	host, _ := os.Hostname() // the topic alone will do
	config.ClientID = cmp.Or(config.ClientID, fmt.Sprintf("%.40s_%08x", discovery.ID(s.base), crc32.ChecksumIEEE([]byte(host+s.base))))
	config.Will = new(s.availability("offline"))
	config.Receive = func(m link.Message) {
		if !s.isEcho(m.Topic) {
			s.inbox.put(ctx, m, s.slot(m.Topic))
		}
	}
	return config
}

// isEcho tells the bridge's own messages, which its subscription brings back.
func (s *session) isEcho(topic string) bool {
	rest, ours := s.ownTopic(topic)
	return ours && slices.Contains(outgoing(), rest)
}

func (s *session) availability(word string) link.Message {
	return link.Message{Topic: s.base + "/" + availabilityTopic, Payload: []byte(word), Retained: true}
}

// serve uses one connection until it ends or the bridge halts.
func (s *session) serve(ctx context.Context, l *link.Link, report *reporter) error {
	defer l.Close()
	// A write to a broker that has stopped reading must not hold Halt up.
	defer context.AfterFunc(ctx, func() { time.AfterFunc(farewellTime, l.Abort) })()
	s.setLink(l, nil)
	// The display's own retained messages come after those for every display, and so win.
	filters := append([]string{s.all + "/#", s.base + "/#"}, s.sources...)
	if s.settings.discovery != "" {
		filters = append(filters, discovery.BirthTopic(s.settings.discovery))
	}
	var refusals []error
	var err error
	for i := 0; i < len(filters) && err == nil; i++ {
		if err = l.Subscribe(ctx, filters[i]); errors.Is(err, link.ErrRefused) {
			s.refuse(ctx, filters[i], err)
			refusals, err = append(refusals, err), nil
		}
	}
	if err == nil {
		report.connected(refusals)
		err = (&publisher{session: s, link: l}).run(ctx)
	}
	if ctx.Err() == nil || l.Publish(context.WithoutCancel(ctx), s.availability("offline")) != nil {
		l.Abort() // the will says it instead
	}
	return fmt.Errorf("lost the broker at %s: %w", s.settings.link.Address, err)
}
