package daemon

import (
	"bytes"
	"context"
	"errors"
	"image"
	"log/slog"
	"math"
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

// Brightness is how brightly to draw the white of Look, up to 1. It follows a simulated chip's
// registers, or what a real one was sent. The curve is for the eye: contrast 0 is dim, not dark.
func (d *Display) Brightness() float64 {
	const lostPerStep = 0.17
	atContrastZero, step := 0.45, d.OLED.DeepDimStep()
	if step > 0 && d.OLED.Screen().Grey && d.Glass != nil {
		atContrastZero = 0.8 // the glass has its greys scaled down already, and must stay readable
	}
	contrast, drive := d.OLED.Status().Contrast, 1-lostPerStep*float64(step)
	if d.Glass != nil {
		contrast, drive = d.Glass.Contrast(), d.Glass.Drive()
	}
	return drive * (atContrastZero + (1-atContrastZero)*math.Sqrt(float64(contrast)/math.MaxUint8))
}

// Bands says how many rows at the top and at the bottom of Look have the band's colour.
func (d *Display) Bands() (top, bottom int) {
	screen := d.OLED.Screen()
	if d.Glass != nil { // the glass itself does not turn with the picture
		return screen.TopBand + screen.BottomBand, 0
	}
	return screen.TopBand, screen.BottomBand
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

// Unplugged reports what SetUnplugged last set. The driver cannot tell on SPI, where nothing acknowledges.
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
			if !errors.Is(d.OLED.Status().Err, driver.ErrCannotRead) { // logDetection has the better words for that
				log.Log(context.Background(), entry.level, entry.message, "display", d.Name, "cause", cause)
			}
		}))
	}
	return problems
}
