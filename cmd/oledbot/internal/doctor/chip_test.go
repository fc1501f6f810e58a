package doctor

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

func TestAMislabelledModuleIsNamedAndGetsARightTestCard(t *testing.T) {
	for named, actual := range map[string]string{"ssd1306-128x64": "sh1106-128x64", "sh1106-128x64": "ssd1306-128x64"} {
		synctest.Test(t, func(t *testing.T) {
			c, err := config.Parse([]byte("mqtt: {broker: none}\nboard: {platform: sim}\ndisplays: [{mux_channel: 1, panel: "+named+"}]"), nil)
			check.Must(t, err)
			d, err := daemon.Unattended(c)
			check.Must(t, err)
			display := d.Displays[0]
			display.Glass.Unplug()
			board, _ := d.Board.(*sim.Adaptor)
			module := rig.Rig{Glass: board.Attach(rig.Named(actual).Panel, display.Wiring)}

			var out strings.Builder
			r := &report{out: &out}
			if !r.probe(display, "sim") || !r.drawCards([]*daemon.Display{r.identify(d, display)}) || r.failures != 1 || !strings.Contains(out.String(), "set panel: "+actual) {
				t.Errorf("%s, named as %s:\n%s", actual, named, &out)
			}
			card, err := display.OLED.Screen().TestCard()
			check.Must(t, err)
			module.Shows(t, card)
			module.Obeyed(t)
		})
	}
}

func TestAColumnOffsetThatOnlyAnSH1106HasDoesNotHideTheChip(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, err := config.Parse([]byte("mqtt: {broker: none}\nboard: {platform: sim}\ndisplays: [{panel: sh1106-128x64, column_offset: 2}]"), nil)
		check.Must(t, err)
		var out strings.Builder
		if err := Examine(t.Context(), c, "", &out); err != nil || !strings.Contains(out.String(), "so it is an SH1106") {
			t.Errorf("%v, and\n%s", err, &out)
		}
	})
}

func TestTheTestCardLightsAnSH1106WhosePumpWasLeftOff(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, err := config.Parse([]byte("mqtt: {broker: none}\nboard: {platform: sim}\ndisplays: [{panel: sh1106-128x64}]"), nil)
		check.Must(t, err)
		d, err := daemon.Unattended(c)
		check.Must(t, err)
		module := rig.Rig{OLED: d.Displays[0].OLED, Glass: d.Displays[0].Glass}
		module.Glass.InjectCommands(0xAD, 0x8A)
		(&report{out: io.Discard}).drawCards(d.Displays)
		card, err := module.Screen().TestCard()
		check.Must(t, err)
		module.Shows(t, card)
		module.Obeyed(t)
	})
}
