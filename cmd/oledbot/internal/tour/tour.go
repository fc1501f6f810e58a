// Package tour shows off the demo's displays, over MQTT as any sender would.
package tour

import (
	"context"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/mqttbridge"
)

const (
	clientID = "oledbot_tour"
	stepTime = 3 * time.Second
	healTime = 6 * time.Second // a little over the refresh period
)

// Tour is played once. It leaves no page or setting behind, so that a visitor can cut in at any step.
type Tour struct {
	options []mqttbridge.Option
	prefix  string
	log     *slog.Logger
	cutIn   chan struct{}
	end     func()
}

// New returns a tour that has not begun.
func New(c config.MQTT, log *slog.Logger) *Tour {
	t := &Tour{options: append(slices.Clip(c.Options), mqttbridge.WithClientID(clientID)), prefix: c.Prefix, log: log, cutIn: make(chan struct{})}
	t.end = sync.OnceFunc(func() { close(t.cutIn) })
	return t
}

// commands are the topics that drive a display. The bridges publish on others.
var commands = []string{"text", "bitmap", "line", "log", "page", "notify", "dismiss", "next", "contrast", "sleep", "invert", "clear", "reset"}

// Notice ends the tour when a visitor sends something, so that it is not drawn
// over. What a visitor does on the web page has no topic.
func (t *Tour) Notice(sender, topic string) {
	underPrefix, ours := strings.CutPrefix(topic, t.prefix+"/")
	levels := strings.Split(underPrefix, "/") // the display's name comes first
	if topic == "" || sender != clientID && ours && len(levels) > 1 && slices.Contains(commands, levels[1]) {
		t.end()
	}
}

// End stops the tour before its next step.
func (t *Tour) End() { t.end() }

// Play returns when the tour is over.
func (t *Tour) Play(ctx context.Context, broker string, displays []*daemon.Display) {
	client, err := mqttbridge.Dial(ctx, broker, t.options...)
	if err != nil {
		t.log.Warn("no tour", "error", err)
		return
	}
	defer client.Close()
	send := func(s step) {
		if err := client.Send(ctx, "all", s.topic, []byte(s.message), false); err != nil && ctx.Err() == nil {
			t.log.Warn("tour: a step failed", "error", err)
		}
	}
	wait := stepTime / 10 // for the bridges to subscribe
	for _, s := range steps() {
		select {
		case <-ctx.Done():
			return
		case <-t.cutIn:
			if s.topic == "dismiss" { // or the held alert would hide what the visitor sent
				send(s)
			}
			t.log.Info("tour: over to you")
			return
		case <-time.After(wait):
		}
		t.log.Info("tour: " + s.caption)
		if wait = stepTime; s.topic == "" {
			wait = healTime
			for _, display := range displays {
				display.Disturb()
			}
		} else {
			send(s)
		}
	}
}
