package driver_test

import (
	"image"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

func onFirstBus(controllers ...panel.Controller) (setups []rig.Setup) {
	for _, p := range panel.All() {
		if slices.Contains(controllers, p.Controller) {
			setups = append(setups, rig.Setup{Panel: p, Bus: p.Buses[0]})
		}
	}
	return setups
}

func TestDeepDimLowersTheDriveInStepsAndRestoresIt(t *testing.T) {
	listed := map[panel.Controller]string{
		panel.SSD1305: "00 34 3C", panel.SSD1309: "00 34 3C", panel.SSD1306: "00 20 30", panel.SSD1316: "00 20 30",
		panel.SSD1315: "00 10 20 30", panel.SH1106: "00 20 35", panel.SH1107: "00 20 35",
	}
	vcomh := func(r rig.Rig) string {
		return regexp.MustCompile(`DB=(\w+)`).FindStringSubmatch(r.Glass.Registers())[1]
	}
	setups := onFirstBus(panel.SSD1305, panel.SSD1306, panel.SSD1309, panel.SSD1315, panel.SSD1316, panel.SH1106, panel.SH1107)
	each(t, setups, func(t *testing.T, setup rig.Setup) {
		r, plain := setup.Start(t, driver.WithDeepDim(), driver.WithContrast(0)), setup.Start(t)
		check.Must(t, r.ShowText("21.5"))
		var drives []float64
		for level := range byte(20) {
			check.Must(t, r.SetContrast(level))
			check.Must(t, plain.SetContrast(level))
			r.Shows(t, r.Picture())
			drives = append(drives, r.Glass.Drive())
			if got := vcomh(r); got != vcomh(plain) && !strings.Contains(listed[setup.Panel.Controller], got) {
				t.Errorf("contrast %d has VCOMH %s, which the datasheet does not list", level, got)
			}
			if same := settings(r) == settings(plain); same != (r.DeepDimStep() == 0) || level >= 16 && !same {
				t.Errorf("contrast %d is step %d, with\n%s\nagainst\n%s", level, r.DeepDimStep(), settings(r), settings(plain))
			}
		}
		if !slices.IsSorted(drives) || len(slices.Compact(slices.Clone(drives))) < 3 {
			t.Errorf("from contrast 0 up, the drive is %.2f: want it to rise in steps", drives)
		}
		r.Obeyed(t)
	})
}

func TestDeepDimScalesGreysAndKeepsThemLit(t *testing.T) {
	each(t, onFirstBus(panel.SSD1327), func(t *testing.T, setup rig.Setup) {
		r := setup.Start(t, driver.WithDeepDim())
		ramp := image.NewGray(r.Bounds())
		for i := range ramp.Pix {
			ramp.Pix[i] = byte(i % 16 * 17)
		}
		check.Must(t, r.ShowImage(ramp))
		for _, inverted := range []bool{false, true} {
			check.Must(t, r.SetInverted(inverted))
			for _, step := range []struct{ contrast, white byte }{{16, 15}, {15, 10}, {7, 6}, {0, 3}, {255, 15}} {
				check.Must(t, r.SetContrast(step.contrast))
				greys := r.Glass.Image().Pix[:16]
				if inverted {
					slices.Reverse(greys)
				}
				// Only the RB132's table gives level 1 a drive pulse.
				lit := greys[1] == 17 && (greys[2] == 34 || setup.Panel.Name == "rb132")
				if greys[0] != 0 || !lit || !slices.IsSorted(greys) || greys[15] != step.white*17 {
					t.Errorf("contrast %d, inverted %t: the greys are %d", step.contrast, inverted, greys)
				}
			}
		}
		check.Must(t, r.SetInverted(false))
		r.Shows(t, ramp)
		r.Obeyed(t)
	})
}

func TestInvertingDeeplyDimmedGreysNeverFlashes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := rig.Named("rb132").Start(t, driver.WithDeepDim(), driver.WithContrast(0))
		check.Must(t, r.ShowText("03:00"))
		var brightest byte
		r.Glass.Watch(func(glass *image.Gray) { brightest = max(brightest, slices.Max(glass.Pix)) })
		check.Must(t, r.SetInverted(true))
		check.Must(t, r.SetInverted(false))
		r.Glass.Watch(nil)
		if brightest != 3*17 {
			t.Errorf("the brightest pixel was %d, want %d", brightest, 3*17)
		}
	})
}

func TestDeepDimIsRefusedWithoutABasis(t *testing.T) {
	lowest := rig.Named("zjy004")
	lowest.Panel.Init = slices.Concat(lowest.Panel.Init, []byte{0xD9, 0x11, 0xDB, 0x00})
	for reason, setup := range map[string]rig.Setup{"no public datasheet": rig.Named("n069"), "already give": lowest} {
		if err := setup.Build(driver.WithDeepDim()).Start(); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s: got %v, want %q", setup, err, reason)
		}
	}
}
