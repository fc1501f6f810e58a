package mqttbridge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"sync"
	"time"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/mqttbridge/internal/discovery"
	"github.com/oledbot/oledbot/mqttbridge/internal/inbox"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/news"
	"github.com/oledbot/oledbot/mqttbridge/internal/report"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
	"github.com/oledbot/oledbot/mqttbridge/internal/session"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

// How long a display that is listed after its bridge gets to start, so that the first state is true.
const displayStartTime = 2 * time.Second

// connect starts one goroutine that stays connected, and two that act on messages: one for commands, and one for pages.
func (b *Bridge) connect() (s *session.Session, stop func()) {
	tree := b.tree()
	queue := inbox.NewLanes(func() {
		b.reporter.LogSparingly("messages come faster than the pages can take them, so older ones are skipped")
	})
	b.ledger.Restarted()
	tracker := &news.Tracker{Tree: tree, Lines: b.oled.Screen().LineCount(), Pages: b.pages, Ledger: b.ledger, Deliver: queue.Add, Learned: b.reporter.Wake}
	s = session.New(session.Config{
		Link: b.linkConfig(tree), Essential: tree.Of("#"), Filters: func() []string { return b.filters(tree) },
		Observer: b.reporter, Log: b.reporter.Log(),
	})

	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { queue.Run(ctx, b.act, b.feed) })
	running.Go(func() {
		awaitDisplay(ctx, b.oled)
		s.Run(ctx, func(ctx context.Context, conn *session.Conn) error { return b.serve(ctx, conn, tracker, queue) })
	})
	return s, func() {
		cancel()
		running.Wait()
	}
}

// serve is the course of one connection: subscribe, catch up, keep both sides up to date, and say goodbye.
// It returns why the connection ended.
func (b *Bridge) serve(ctx context.Context, conn *session.Conn, tracker *news.Tracker, queue inbox.Lanes) error {
	receiver := tracker.Begin(conn)
	defer receiver.End()
	defer conn.Close()
	publisher := report.NewPublisher(report.Display{
		OLED: b.oled, Scene: b.scene, Tree: tracker.Tree, Record: retained.NewRecord(b.ledger, b.lifetimes),
		Discovery: b.settings.discovery, Version: b.settings.version, WebURL: b.settings.webURL,
	}, b.reporter, conn)
	b.reporter.Outbox.Open()

	err := conn.Listen(ctx, func(m link.Message) {
		publisher.Receive(m)
		receiver.Receive(m)
		queue.AwaitRoom(ctx)
	})
	if err == nil {
		err = receiver.CatchUp(ctx)
	}
	if err == nil {
		sendOutbox := func(ctx context.Context) error { return b.reporter.Outbox.Send(ctx, conn, tracker.Tree) }
		err = conn.Serve(ctx, publisher.Run, sendOutbox, receiver.KeepAsking, receiver.FollowReloads)
	}
	if ctx.Err() == nil || publisher.Goodbye(context.WithoutCancel(ctx)) != nil {
		conn.Abort() // the will says it instead
	}
	return err
}

// act gives a command to the scene and tells how that went. It reports whether it was taken, whole or in part.
func (b *Bridge) act(m inbox.Message) (taken bool) {
	warnings, err := b.dispatcher.Deliver(m)
	b.tell(m, warnings, err)
	return err == nil
}

// feed gives a message to the pages and tells how that went.
func (b *Bridge) feed(m inbox.Message) {
	warnings, err := b.dispatcher.Feed(m)
	b.tell(m, warnings, err)
}

func (b *Bridge) tell(m inbox.Message, warnings []error, err error) {
	if m.IsReport { // an answer to another bridge's report could be answered in turn, for ever
		b.reporter.LogOnly(m.Topic, errors.Join(append(warnings, err)...))
	} else {
		b.reporter.Outcome(m.Topic, warnings, err)
	}
}

// filters lists what to subscribe to, besides the display's own topics.
func (b *Bridge) filters(tree topic.Tree) []string {
	filters := append([]string{tree.Shared().Of("#")}, b.pages.Filters()...)
	if b.settings.discovery != "" {
		filters = append(filters, discovery.BirthTopic(b.settings.discovery))
	}
	return filters
}

func (b *Bridge) linkConfig(tree topic.Tree) link.Config {
	// The same ID each time makes the broker drop a dead connection, and send its will, before we say "online".
	host, _ := os.Hostname() // the topic alone will do
	config, base := b.settings.link, tree.Base()
	config.ClientID = cmp.Or(config.ClientID, fmt.Sprintf("%.40s_%08x", discovery.ID(base), crc32.ChecksumIEEE([]byte(host+base))))
	config.Will = new(report.Offline(tree))
	return config
}

func awaitDisplay(ctx context.Context, oled *driver.OLED) {
	ctx, cancel := context.WithTimeout(ctx, displayStartTime)
	defer cancel()
	for changed := oled.Changed(); ctx.Err() == nil && errors.Is(oled.Status().Err, driver.ErrNotStarted); changed = oled.Changed() {
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
}
