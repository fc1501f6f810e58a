package driver_test

import (
	"strings"
	"testing"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

func TestATitleIsInTheTopRowsOfTheGlassEitherWayUp(t *testing.T) {
	p, err := panel.Lookup("ssd1306-128x64")
	check.Must(t, err)
	for _, degrees := range []int{0, 180} {
		wiring, options := rig.Setup{Bus: panel.I2C}.Wire()
		board := sim.NewAdaptor()
		glass := board.Attach(p, wiring)
		oled := driver.New(board, p, append(options, driver.WithTopBand(16), driver.WithRotation(degrees))...)
		check.Must(t, oled.Start(), oled.ShowCard(render.Card{Title: "Kitchen"}))
		if ink := rig.Ink(glass.Image()); ink.Empty() || ink.Max.Y > 16 {
			t.Errorf("turned by %d degrees, the title is at %v", degrees, ink)
		}
		check.Must(t, oled.Halt())
	}
}

func TestABandThatCannotWorkIsRefused(t *testing.T) {
	for reason, options := range map[string][]driver.Option{
		"more than half":     {driver.WithTopBand(25)},
		"cannot hold a line": {driver.WithTopBand(-1)},
		"down one side":      {driver.WithTopBand(16), driver.WithRotation(270)},
	} {
		if err := driver.NewZJY004(nil, options...).Check(); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want %q", err, reason)
		}
	}
}
