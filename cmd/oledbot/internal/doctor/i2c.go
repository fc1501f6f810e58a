package doctor

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/driver/panel"
)

// probe looks for a display on its bus, and reports whether a test card is worth sending.
func (r *report) probe(display *daemon.Display, platform string) bool {
	wiring := display.Wiring
	if wiring.Bus != panel.I2C {
		r.print("note", display.Name, "nothing answers on "+display.Place()+" even when all is well, so judge by the test card")
		return true
	}
	answering, err := display.OLED.Scan()
	found := slices.ContainsFunc(display.Addresses(), func(address int) bool { return slices.Contains(answering, address) })
	if err != nil && !found {
		return r.check(display.Name, "", err)
	}
	r.check(display.Name, fmt.Sprintf("I2C bus %d opens", wiring.BusNumber), nil)
	if platform == "firmata" {
		r.print("note", display.Name, "Firmata does not say whether a panel answers, so judge by the test card")
		return true
	}
	suspects := "bus_number, and mux_channel if it is behind a multiplexer"
	if wiring.MuxAddress != 0 {
		r.check(display.Name, fmt.Sprintf("the multiplexer at 0x%02X opens channel %d", wiring.MuxAddress, wiring.MuxChannel), nil)
		suspects = "and mux_channel"
	}
	var names []string
	for _, address := range answering {
		names = append(names, fmt.Sprintf("0x%02X", address))
	}
	switch {
	case found:
		r.check(display.Name, "answers came from "+strings.Join(names, " and "), nil)
	case len(names) > 0:
		return r.check(display.Name, "", fmt.Errorf("nothing answers at 0x%02X, but something does at %s: set address: %[2]s", wiring.Address, names[0]))
	case wiring.Address != 0x3C && wiring.Address != 0x3D:
		return r.check(display.Name, "", fmt.Errorf("nothing answers at 0x%02X: these panels are at 0x3C or 0x3D", wiring.Address))
	default:
		return r.check(display.Name, "", errors.New("nothing answers at 0x3C or 0x3D: check the power, SDA and SCL, that RES# is high, "+suspects))
	}
	return true
}
