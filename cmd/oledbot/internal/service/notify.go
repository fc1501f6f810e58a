// Package service is what the daemon does for whatever supervises it: systemd's
// notices, watchdog and journal, and a container's health check. Without one, it does nothing.
package service

import (
	"context"
	"os"
	"time"

	systemd "github.com/coreos/go-systemd/v22/daemon"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
)

// The watchdog is fed this many times in its period, so one slow answer is no failure.
const feedsPerPeriod = 4

// notify ignores a failure, as systemd acts on a missing notice by itself.
func notify(state string) { _, _ = systemd.SdNotify(false, state) }

// Ready says that the start, or a reload, is over.
func Ready() { notify(systemd.SdNotifyReady) }

// Reloading says that a reload has begun. Call [Ready] after it, even if it failed.
func Reloading() { notify(systemd.SdNotifyReloading) }

// Supervise feeds the watchdog and passes health checks for as long as every display
// answers, and says that the daemon is stopping when ctx ends. It returns at once.
func Supervise(ctx context.Context, displays []*daemon.Display) {
	context.AfterFunc(ctx, func() { notify(systemd.SdNotifyStopping) })
	if path := os.Getenv(healthVariable); path != "" {
		answerHealthChecks(ctx, path, displays)
	}
	if period, err := systemd.SdWatchdogEnabled(false); err == nil && period > 0 {
		go watch(ctx, period, displays, func() { notify(systemd.SdNotifyWatchdog) })
	}
}

func watch(ctx context.Context, period time.Duration, displays []*daemon.Display, feed func()) {
	for ticks := time.Tick(period / feedsPerPeriod); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		for _, display := range displays {
			probe(display)
		}
		feed()
	}
}

// probe blocks if a part of the display is stuck. What the parts answer
// does not matter: a restart would not bring back a missing panel or broker.
func probe(display *daemon.Display) {
	display.Bridge.Status()
	display.Bridge.Scene().Status()
	// This waits for a turn on the bus, and sends nothing, as the picture is the same.
	_ = display.OLED.Display()
}
