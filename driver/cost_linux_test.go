package driver_test

import (
	"fmt"
	"image"
	"math"
	"strings"
	"testing"
	"testing/synctest"

	"gobot.io/x/gobot/v2/drivers/i2c"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

func gobotCost(t *testing.T, frames []*image.Gray) float64 {
	t.Helper()
	board, size := sim.NewAdaptor(), frames[0].Rect.Size()
	glass := board.Attach(panel.Custom(panel.SSD1306, size.X, size.Y), sim.Wiring{})
	oled := i2c.NewSSD1306Driver(board, i2c.WithSSD1306DisplayHeight(size.Y))
	check.Must(t, oled.Start())
	return meanCost(t, glass, frames, oled.ShowImage)
}

// TestBusCost prints the table in docs/performance.md when run with -v.
func TestBusCost(t *testing.T) {
	for _, c := range []struct {
		panel string
		goal  float64
	}{{"aom12832a1", 2.03}, {"ssd1306-128x64", 2.17}, {"rb132", 1.4}} {
		var table strings.Builder
		table.WriteString("| Sequence | oledbot | Gobot | Best peer | Ratio | Times the floor | fps, 100 kHz | fps, 400 kHz |\n|---|--:|--:|--:|--:|--:|--:|--:|\n")
		mean := 1.0
		for _, name := range workloadNames() {
			screen := rig.Named(c.panel).Build().Screen()
			frames, peers := workload(t, name, screen), recordedCosts(t, name, screen)
			var ours float64
			synctest.Test(t, func(t *testing.T) {
				r := rig.Named(c.panel).Start(t, driver.WithRefresh(0))
				ours = meanCost(t, r.Glass, frames, r.ShowImage)
				r.Shows(t, frames[len(frames)-1])
			})
			gobot := "none"
			if !screen.Grey {
				peers["gobot"] = gobotCost(t, frames)
				gobot = fmt.Sprintf("%.0f", peers["gobot"])
			}
			best := "u8g2"
			for _, who := range []string{"gobot", "luma", "periph"} {
				if cost, ran := peers[who]; ran && cost < peers[best] {
					best = who
				}
			}
			ratio := peers[best] / ours
			mean *= math.Pow(ratio, 1/float64(len(workloadNames())))
			fmt.Fprintf(&table, "| %s | %.0f | %s | %.0f (%s) | %.2f | %.2f | %.0f | %.0f |\n",
				name, ours, gobot, peers[best], best, ratio, ours/peers["floor"], 100e3/ours, 400e3/ours)
			if ratio < 0.97 {
				t.Errorf("%s on %s: ratio %.2f, want at least 0.97", name, c.panel, ratio)
			}
		}
		if testing.Verbose() {
			fmt.Printf("\n### %s: geometric mean %.2f\n\n%s", c.panel, mean, &table)
		}
		if mean < c.goal {
			t.Errorf("%s: geometric mean %.2f, want at least %.2f", c.panel, mean, c.goal)
		}
	}
}
