package driver_test

import (
	"bytes"
	"encoding/hex"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"regexp"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

var rounds = flag.Int("rounds", 3, "rounds of operations and faults for each panel, bus and supply")

var startLine = regexp.MustCompile(`startLine:\d+|A1=\w+|DC=\w+`)

// settings lists the chip's registers. It leaves out the start line, which depends
// on the way that the picture came, and which is right if the glass is.
func settings(r rig.Rig) string {
	return startLine.ReplaceAllStringFunc(r.Glass.Registers(), func(register string) string {
		if register[0] == 'D' && r.Panel().Controller != panel.SH1107 {
			return register // the SSD1309's GPIO
		}
		return ""
	})
}

// healed compares a rig with a twin that was given the same calls and no fault.
func healed(r, twin rig.Rig) error {
	switch {
	case !rig.Equal(r.Glass.Image(), twin.Glass.Image()) || r.Glass.Lit() != twin.Glass.Lit():
		return fmt.Errorf("the glass is wrong, with status %+v", r.Status())
	case settings(r) != settings(twin):
		return fmt.Errorf("the registers are\n%s\nand should be\n%s", r.Glass.Registers(), twin.Glass.Registers())
	}
	return nil
}

func isSH(p panel.Panel) bool { return p.Controller == panel.SH1106 || p.Controller == panel.SH1107 }

// pumpCommand is the command that gives an SH chip's pump its present setting.
func pumpCommand(t *testing.T, r rig.Rig) []byte {
	t.Helper()
	command, err := hex.DecodeString("AD" + regexp.MustCompile(`AD=(\w+)`).FindStringSubmatch(r.Glass.Registers())[1])
	check.Must(t, err)
	return command
}

// awaitPump allows the one exception to healing in two periods: noise may have spelt the
// pump's command to a lit SH chip. All else must be right already, and the pump within its cycle.
func awaitPump(t *testing.T, r, twin rig.Rig) {
	t.Helper()
	got, want := pumpCommand(t, r), pumpCommand(t, twin)
	if bytes.Equal(got, want) {
		return
	}
	r.Glass.InjectCommands(want...)
	if err := healed(r, twin); err != nil {
		t.Fatalf("more than the pump is wrong after two periods: %v", err)
	}
	r.Glass.InjectCommands(got...)
	// Two periods have passed, but a fault on the wire may have waited for one of them.
	time.Sleep(pumpCycle - period)
}

// operation picks a call. Its error does not matter: the wanted state is kept either way.
func operation(random *rand.Rand) func(*driver.OLED) error {
	n := random.Uint64()
	roll := func(o *driver.OLED) error { return o.ShowImage(moved(o.Screen(), o.Picture(), int(n%41)-20, n)) }
	return []func(*driver.OLED) error{
		(*driver.OLED).On, (*driver.OLED).On, (*driver.OLED).Off, (*driver.OLED).Reset,
		func(o *driver.OLED) error { return o.SetContrast(byte(n) >> (n >> 8 % 8)) }, // often low enough to dim deeply
		func(o *driver.OLED) error { return o.SetInverted(n%2 == 0) },
		func(o *driver.OLED) error { return o.ShowImage(rig.Noise(o.Screen(), n)) },
		func(o *driver.OLED) error { return o.ShowText(fmt.Sprint(n % 1000)) },
		roll, roll, roll,
	}[random.IntN(11)]
}

// moved returns a picture moved up by some rows, or down, with noise in the rows that come into view.
func moved(screen render.Screen, picture *image.Gray, rows int, seed uint64) *image.Gray {
	frame := rig.Noise(screen, seed)
	draw.Draw(frame, frame.Rect, picture, image.Pt(0, rows), draw.Src)
	return frame
}

func TestAnyMixOfCallsAndFaultsHealsWithinTwoPeriods(t *testing.T) {
	t.Run("plain", func(t *testing.T) { mixCallsAndFaults(t, false) })
	t.Run("deep dimming", func(t *testing.T) { mixCallsAndFaults(t, true) })
}

func mixCallsAndFaults(t *testing.T, deepDim bool) {
	const stopPump = sim.TornWrite + 1 // random bytes seldom spell that command
	seed := uint64(0)
	each(t, rig.Every(panel.All()), func(t *testing.T, setup rig.Setup) {
		seed++
		random := rand.New(rand.NewPCG(seed, 3))
		setup.Seed = seed
		var options []driver.Option
		if deepDim && setup.Panel.Controller == panel.SSD1312 {
			return
		} else if deepDim {
			options = append(options, driver.WithDeepDim(), driver.WithContrast(byte(random.IntN(16))))
		}
		r, twin := setup.Start(t, options...), setup.Start(t, options...)
		for round := range check.Repeats(*rounds) {
			latched, garbled := false, false
			for range 1 + random.IntN(8) {
				switch fault := sim.Fault(random.IntN(16)); {
				case fault == sim.LatchUp && setup.Pins:
					latched = true
					r.Glass.Inject(fault)
				case fault == sim.LatchUp: // without RES#, only losing power would clear it
					r.Glass.Unplug()
					time.Sleep(time.Duration(random.Int64N(int64(period))))
					r.Glass.Plug()
				case fault == stopPump && isSH(setup.Panel) && setup.Bus == panel.I2C:
					garbled = true
					r.Glass.InjectCommands(0xAD, 0x8A)
				case fault <= sim.TornWrite:
					garbled = garbled || fault != sim.ScrambledRAM && fault != sim.BrownOut && fault != sim.FailedWrite
					r.Glass.Inject(fault)
				default:
					call := operation(random)
					_ = call(r.OLED)
					check.Must(t, call(twin.OLED))
				}
				time.Sleep(time.Duration(random.Int64N(int64(period / 4))))
			}
			if latched && setup.Bus != panel.I2C {
				_ = r.Reset()
			}
			time.Sleep(2 * period)
			if garbled && isSH(setup.Panel) && setup.Supply == panel.ChargePump && !r.Status().Asleep {
				awaitPump(t, r, twin)
			}
			if err := healed(r, twin); err != nil {
				t.Fatalf("round %d: %v", round, err)
			}
		}
	})
}

func TestEveryPlanGivesTheFrame(t *testing.T) {
	setups := rig.Every(panel.All())
	rapid.Check(t, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			limit := rapid.SampledFrom([]int{8, 16, 33, 256, 4096}).Draw(t, "longest write")
			setup, options := rapid.SampledFrom(setups).Draw(t, "setup"), []driver.Option{driver.WithRefresh(0), driver.WithMaxWrite(limit)}
			if setup.Bus == panel.I2C && rapid.Bool().Draw(t, "separate commands") {
				options = append(options, driver.WithSeparateCommands())
			}
			r := setup.Build(options...)
			check.Must(t, r.Start())
			defer func() { check.Must(t, r.Halt()) }()
			frame := image.NewGray(r.Bounds())
			if rapid.Bool().Draw(t, "noisy") {
				frame = rig.Noise(r.Screen(), 1)
			}
			for range rapid.IntRange(1, 10).Draw(t, "frames") {
				if rapid.Bool().Draw(t, "moves") {
					rows := rapid.IntRange(-frame.Rect.Dy(), frame.Rect.Dy()).Draw(t, "rows")
					frame = moved(r.Screen(), frame, rows, rapid.Uint64().Draw(t, "seed"))
				}
				for _, n := range rapid.SliceOfN(rapid.Uint64(), 0, 30).Draw(t, "boxes") {
					random := rand.New(rand.NewPCG(n, 0))
					box := image.Rect(0, 0, 1<<random.IntN(8), 1<<random.IntN(7)).Add(image.Pt(random.IntN(140)-8, random.IntN(frame.Rect.Dy())-4))
					draw.Draw(frame, box, image.NewUniform(color.Gray{rig.Level(r.Screen(), random.IntN(16))}), image.Point{}, draw.Src)
				}
				check.Must(t, r.ShowImage(frame))
				r.Shows(t, frame)
				before := r.Glass.Traffic()
				check.Must(t, r.ShowImage(frame))
				if after := r.Glass.Traffic(); after != before || after.LongestWrite > limit {
					t.Fatalf("an unchanged frame took traffic from %+v to %+v, with writes capped at %d", before, after, limit)
				}
			}
			r.Obeyed(t)
		})
	})
}

func TestSPITransfersStayWithinLinuxsLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		setup := rig.Named("rb132")
		setup.Bus = panel.SPI
		r := setup.Start(t, driver.WithMaxWrite(4096))
		check.Must(t, r.ShowImage(rig.Noise(r.Screen(), 1)))
		r.Shows(t, r.Picture())
		if got := r.Glass.Traffic().LongestWrite; got != 4096 {
			t.Errorf("the longest transfer has %d bytes, want 4096", got)
		}
	})
}
