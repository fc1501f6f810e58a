package doctor

import (
	"errors"
	"fmt"
	"slices"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
)

// identify says which chip a 128x64 I2C module has. It returns the display that the test card goes to, if any.
func (r *report) identify(d *daemon.Daemon, display *daemon.Display) *daemon.Display {
	named := display.OLED.Panel()
	alike := []panel.Controller{panel.SSD1306, panel.SSD1309, panel.SSD1315, panel.SH1106}
	if display.Wiring.Bus != panel.I2C || named.Width != 128 || named.Height != 64 || !slices.Contains(alike, named.Controller) {
		return display
	}
	known, err := d.Detect(display)
	switch {
	case display.Auto && err == nil:
		r.check(display.Name, fmt.Sprintf("found %s on %s: to skip this test, set panel: %[1]s and address: 0x%02[3]X", known.Panel.Name, known.Place(), known.Wiring.Address), nil)
		return known
	case display.Auto:
		r.check(display.Name, "", err)
		return nil
	case errors.Is(err, driver.ErrCannotRead):
		r.print("note", display.Name, "this bus cannot be read, so the chip is unknown: if the test card is noise or dark, try the other of ssd1306-128x64 and sh1106-128x64")
	case err != nil:
		r.print("note", display.Name, "the chip could not be told: "+err.Error())
	case (known.Panel.Controller == panel.SH1106) != (named.Controller == panel.SH1106):
		r.check(display.Name, "", fmt.Errorf("%s: set panel: %s (the test card goes to that panel)", finding(known.Panel), known.Panel.Name))
		return known
	default:
		r.check(display.Name, finding(known.Panel)+", which suits panel: "+named.Name, nil)
	}
	return display
}

func finding(found panel.Panel) string {
	if found.Controller == panel.SH1106 {
		return "the chip gives its RAM back, so it is an SH1106"
	}
	return "the chip does not give its RAM back, so it is an SSD1306 or one like it"
}
