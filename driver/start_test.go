package driver_test

import (
	"errors"
	"image"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

// secondProgram sees the same board as a program that already holds one of its pins.
type secondProgram struct {
	*sim.Adaptor
	held string
}

func (b secondProgram) DigitalWrite(pin string, level byte) error {
	if pin == b.held {
		return errors.New("device or resource busy")
	}
	return b.Adaptor.DigitalWrite(pin, level)
}

func TestAStartThatIsRefusedAPinLeavesTheOtherProgramsPanelAlone(t *testing.T) {
	for held, setup := range map[string]rig.Setup{
		"res": {Bus: panel.I2C, Pins: true},
		"dc":  {Bus: panel.SPI, Pins: true},
		"cs":  {Bus: panel.Parallel6800, Pins: true},
		"7":   {Bus: panel.Parallel8080, Pins: true},
	} {
		setup.Panel = rig.Named("zjy004").Panel
		for _, wait := range []driver.Option{nil, driver.WithWait()} {
			synctest.Test(t, func(t *testing.T) {
				first := setup.Start(t, driver.WithRefresh(0))
				check.Must(t, first.ShowText("Mine"))
				before := first.Glass.Traffic()

				_, options := setup.Wire()
				second := driver.New(secondProgram{first.Board, held}, setup.Panel, append(options, wait)...)
				if err := second.Start(); (err == nil) != (wait != nil) {
					t.Errorf("%s held: Start gave %v", held, err)
				}
				time.Sleep(time.Minute)
				check.Must(t, second.Halt())
				first.Shows(t, first.Picture())
				if after := first.Glass.Traffic(); after != before {
					t.Errorf("%s held: traffic went from %+v to %+v", held, before, after)
				}
			})
		}
	}
}

func TestASupplyPinIsDrivenBeforeAnyByteIsSent(t *testing.T) {
	for _, option := range []driver.Option{driver.WithVCCPin("held"), driver.WithVDDPin("held")} {
		synctest.Test(t, func(t *testing.T) {
			r := rig.Named("zjy004").Build()
			if driver.NewZJY004(secondProgram{r.Board, "held"}, option).Start() == nil || r.Glass.Traffic().Bytes > 0 {
				t.Errorf("a start without its supply pin sent %+v", r.Glass.Traffic())
			}
		})
	}
}

func TestAStartOverALitPanelDoesNotBlink(t *testing.T) {
	setups := slices.DeleteFunc(rig.Every(panel.All()), func(s rig.Setup) bool {
		// On an external supply, an SH chip has to go dark for a moment to take its pump's command.
		return s.Pins || s.Bus != s.Panel.Buses[0] || isSH(s.Panel) && s.Supply == panel.External
	})
	each(t, setups, func(t *testing.T, setup rig.Setup) {
		r := setup.Build(driver.WithKeepLit())
		picture := rig.Noise(r.Screen(), 1)
		_ = r.ShowImage(picture) // it is kept for Start
		check.Must(t, r.Start(), r.Halt())
		r.Glass.Watch(func(glass *image.Gray) {
			if !rig.Equal(glass, picture) {
				t.Error("the glass changed")
			}
		})
		check.Must(t, r.Start(), r.Halt())
		r.Obeyed(t)
	})
}

func TestAStartWithAPictureShowsNothingElseOnAColdOrHaltedPanel(t *testing.T) {
	setups := slices.DeleteFunc(rig.Every(panel.All()), func(s rig.Setup) bool { return s.Bus != s.Panel.Buses[0] })
	each(t, setups, func(t *testing.T, setup rig.Setup) {
		r := setup.Build()
		for seed := range uint64(2) {
			picture := rig.Noise(r.Screen(), seed)
			_ = r.ShowImage(picture) // it is kept for Start
			r.Glass.Watch(func(glass *image.Gray) {
				if slices.Max(glass.Pix) > 0 && !rig.Equal(glass, picture) {
					t.Error("the glass showed something else")
				}
			})
			check.Must(t, r.Start())
			r.Shows(t, picture)
			check.Must(t, r.Halt())
		}
		r.Obeyed(t)
	})
}

func TestAStartSwitchesOnAPumpThatAnotherProgramLeftOff(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		blank, drawn := rig.Named("sh1106-128x64").Build(), rig.Named("sh1106-128x64").Build()
		blank.Glass.InjectCommands(0xAD, 0x8A)
		drawn.Glass.InjectCommands(0xAD, 0x8A)
		_ = drawn.ShowText("Hi") // it is kept for Start
		check.Must(t, drawn.Start(), blank.Start(), blank.ShowText("Hi"))
		blank.Shows(t, blank.Picture())
		time.Sleep(period)
		drawn.Shows(t, drawn.Picture())
		check.Must(t, blank.Halt(), drawn.Halt())
	})
}
