package daemon

import (
	"bytes"
	"context"
	"errors"
	"image"
	"log/slog"
	"sync/atomic"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/mqttbridge"
)

// Display is a configured display and its running parts.
type Display struct {
	config.Display
	OLED   *driver.OLED
	Bridge *mqttbridge.Bridge
	Glass  *sim.Panel // nil for a real panel

	unplugged atomic.Bool
}

// Look returns a simulated panel's glass, or what a real one should be showing.
func (d *Display) Look() *image.Gray {
	if d.Glass != nil {
		return d.Glass.Image()
	}
	picture, status := d.OLED.Picture(), d.OLED.Status()
	if status.Asleep {
		clear(picture.Pix)
	} else if status.Inverted {
		for i := range picture.Pix {
			picture.Pix[i] ^= 0xFF
		}
	}
	return picture
}

// Disturb hits a simulated panel with noise until it shows, if the panel is lit.
func (d *Display) Disturb() {
	const fewest, most = 3, 50
	before := d.Glass.Image()
	for i := 0; i < fewest || i < most && bytes.Equal(before.Pix, d.Glass.Image().Pix); i++ {
		d.Glass.Inject(sim.ScrambledRAM)
	}
	d.Glass.Inject(sim.StrayCommands)
}

// SetUnplugged takes a simulated panel off its bus, or puts it back.
func (d *Display) SetUnplugged(unplugged bool) {
	if d.unplugged.Store(unplugged); unplugged {
		d.Glass.Unplug()
	} else {
		d.Glass.Plug()
	}
}

// Unplugged knows what the driver may not: SPI never says.
func (d *Display) Unplugged() bool { return d.unplugged.Load() }

func (d *Display) logEvents(log *slog.Logger) (problems error) {
	for event, entry := range map[string]struct {
		level   slog.Level
		message string
	}{
		driver.EventOffline: {slog.LevelWarn, "the panel does not answer, and will be tried again"},
		driver.EventOnline:  {slog.LevelInfo, "the panel is back"},
		driver.EventReset:   {slog.LevelInfo, "the panel was reset"},
		driver.EventError:   {slog.LevelDebug, "a write failed"},
	} {
		problems = errors.Join(problems, d.OLED.Eventer.On(event, func(cause any) {
			log.Log(context.Background(), entry.level, entry.message, "display", d.Name, "cause", cause)
		}))
	}
	return problems
}
