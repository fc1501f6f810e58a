// Package reload changes a running daemon's pages and scene settings when its configuration changes.
package reload

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/service"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/mqttbridge"
)

// Reloader applies a configuration to the displays that an earlier one started.
type Reloader struct {
	Running *config.Config
	Daemon  *daemon.Daemon
	Load    func() (*config.Config, error) // nil if there is no file
	Log     *slog.Logger
	Level   *slog.LevelVar
}

// Follow reloads whenever the watcher says, until ctx ends.
func (r *Reloader) Follow(ctx context.Context, w *Watcher) {
	for w.wait(ctx) {
		service.Reloading()
		if err := r.reload(); err != nil {
			r.Log.Error("the configuration was not reloaded, so nothing has changed", "error", err)
		}
		service.Ready()
	}
}

func (r *Reloader) reload() error {
	if r.Load == nil {
		return errors.New("flags describe the display, so there is no file to read")
	}
	c, err := r.Load()
	if err != nil {
		return err
	}
	if len(c.Mistakes) > 0 {
		return errors.Join(c.Mistakes...)
	}
	wanted := map[*daemon.Display][]mqttbridge.Option{}
	for _, display := range r.Daemon.Displays {
		i := slices.IndexFunc(c.Displays, func(d config.Display) bool { return d.Name == display.Name })
		if i < 0 {
			continue
		}
		// The file was checked for the panel that it names, which may not be the one that is running.
		wanted[display] = c.Displays[i].BridgeOptions
		if err := mqttbridge.New(display.OLED, c.MQTT.Broker, wanted[display]...).Check(); err != nil {
			return fmt.Errorf("%s: %w", display.Name, err)
		}
	}
	for display, options := range wanted {
		if err := display.Bridge.Reconfigure(options...); err != nil {
			r.Log.Error("a display's pages were not reloaded", "display", display.Name, "error", err)
		}
	}
	r.Level.Set(c.LogLevel)
	for _, warning := range c.Warnings {
		r.Log.Warn(warning)
	}
	if keys := c.NeedsRestart(r.Running); len(keys) > 0 {
		r.Log.Warn("some changes need a restart", "keys", strings.Join(keys, ", "))
	}
	r.Log.Info("reloaded the configuration")
	return nil
}
