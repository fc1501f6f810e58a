package config

import (
	"strings"
	"testing"
)

func TestDisplaysClashOnlyWhereBothWouldHear(t *testing.T) {
	for _, c := range []struct{ first, second, want string }{
		{"panel: n069, mux_channel: 0", "panel: n069, mux_channel: 7", ""},
		{"panel: auto, mux_channel: 0", "panel: AUTO, mux_channel: 0, mux_address: 0x71", ""},
		{"panel: n069, mux_channel: 0", "panel: n069, address: 0x3D", ""},
		{"panel: auto, address: 0x3C", "panel: auto, address: 0x3D", ""},
		{"panel: n069, mux_channel: 2", "panel: n069, mux_channel: 2, mux_address: 0x70", "behind channel 2 of the multiplexer at 0x70"},
		{"panel: n069, mux_channel: 2", "panel: n069", "hears every channel"},
		{"panel: auto", "panel: n069, address: 0x3D", "auto tries both addresses"},
		{"panel: n069", "panel: n069, mux_channel: 8", "displays[1].mux_channel: "},
		{"panel: n069", "panel: n069, mux_address: 0x71", "it needs mux_channel too"},
		{"panel: n069", "panel: n069, mux_channel: 1, mux_address: 70", "write 0x70 to 0x77"},
		{"panel: n069", "panel: n069, mux_channel: 1, address: 0x70", "is the multiplexer's"},
		{"panel: n069", "panel: zjy004, mux_channel: 1, dc_pin: 18", "mux_channel: it does nothing on the spi bus"},
		{"panel: n069", "panel: auto, dc_pin: 18", "auto works only on I2C"},
	} {
		_, err := Parse([]byte("board: {platform: raspi}\ndisplays: [{name: a, "+c.first+"}, {name: b, "+c.second+"}]"), nil)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s, and %s\ngave %v\nwant %q", c.first, c.second, err, c.want)
		}
	}
}
