package firmata

import (
	"strconv"
	"testing"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

func TestPanelsBehindAMux(t *testing.T) {
	board, far := connectRemote(t, 5)
	kind := rig.Named("ssd1306-128x64").Panel
	var rigs []rig.Rig
	for _, channel := range []int{0, 7} { // channel 7 sets the bit that Firmata sends apart
		r := rig.Rig{
			OLED:  driver.New(board, kind, driver.WithMuxChannel(channel)),
			Glass: far.Attach(kind, sim.Wiring{MuxAddress: 0x70, MuxChannel: channel}),
		}
		check.Must(t, r.Start(), r.ShowText(strconv.Itoa(channel)))
		t.Cleanup(func() { check.Must(t, r.Halt()) })
		rigs = append(rigs, r)
	}
	for _, r := range rigs {
		check.Eventually(t, "each glass shows its own picture", func() bool { return rig.Equal(r.Glass.Image(), r.Picture()) })
	}
}
