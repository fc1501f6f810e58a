package addon

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/wake"
)

const (
	waitingPage = "waiting-for-broker"
	waitingText = "Waiting for an MQTT broker"
	// A broker that is there has answered by then, so the page does not flash up at every start.
	connectTime = time.Second
	lookEvery   = 100 * time.Millisecond
)

// Attend says on the panels that they wait for a broker, and removes the devices of former displays.
// It runs beside the daemon, until it has nothing left to do or ctx ends.
func (a *Addon) Attend(ctx context.Context, c *config.Config, d *daemon.Daemon, log *slog.Logger) {
	var jobs sync.WaitGroup
	defer jobs.Wait()
	for _, display := range d.Displays {
		jobs.Go(func() { showWaiting(ctx, display, log) })
	}
	if c.MQTT.Broker != "none" {
		a.announced.forgetFormer(ctx, c, append(slices.Clip(c.MQTT.Options), a.Lookup), log)
	}
}

// showWaiting keeps a page up until the display has first connected.
func showWaiting(ctx context.Context, display *daemon.Display, log *slog.Logger) {
	set := func(text string) {
		if err := display.Bridge.Scene().SetPage(waitingPage, render.Card{Text: text}); err != nil {
			log.Warn("cannot say on the panel that there is no broker", "display", display.Name, "error", err)
		}
	}
	var showing bool
	for began := time.Now(); wake.Sleep(ctx, lookEvery) == nil; {
		switch {
		case display.Bridge.Status().Err == nil:
			if showing {
				set("")
			}
			return
		case !showing && time.Since(began) >= connectTime:
			set(waitingText)
			showing = true
		}
	}
}
