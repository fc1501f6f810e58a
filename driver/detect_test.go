package driver_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/gobotbus"
	"github.com/oledbot/oledbot/internal/rig"
)

func TestDetect(t *testing.T) {
	for _, name := range []string{"ssd1306-128x64", "sh1106-128x64"} {
		for _, c := range []struct {
			wiring  sim.Wiring
			options []driver.Option
			faults  []sim.Fault
		}{
			{wiring: sim.Wiring{Address: 0x3C}},
			{wiring: sim.Wiring{Address: 0x3D}},
			{wiring: sim.Wiring{Address: 0x3D}, options: []driver.Option{driver.WithAddress(0x7A)}},
			{wiring: sim.Wiring{Address: 0x3D, MuxAddress: 0x70, MuxChannel: 5}, options: []driver.Option{driver.WithMuxChannel(5)}},
			{wiring: sim.Wiring{Address: 0x3C, Reset: "res", VDD: "vdd"}, options: []driver.Option{driver.WithResetPin("res"), driver.WithVDDPin("vdd")}},
			{wiring: sim.Wiring{Address: 0x3C}, faults: []sim.Fault{sim.HalfCommand, sim.FailedWrite, sim.FlippedBit}},
		} {
			synctest.Test(t, func(t *testing.T) {
				board := sim.NewAdaptor()
				r := rig.Rig{Glass: board.Attach(rig.Named(name).Panel, c.wiring)}
				for _, fault := range c.faults {
					r.Glass.Inject(fault)
				}
				found, address, err := driver.Detect(board, c.options...)
				if err != nil || found.Name != name || address != c.wiring.Address {
					t.Fatalf("%s, %+v: got %q at %#x, %v", name, c.wiring, found.Name, address, err)
				}
				r.OLED = driver.New(board, found, append(c.options, driver.WithAddress(address))...)
				check.Must(t, r.Start(), r.ShowText("Hi"))
				r.Shows(t, r.Picture())
				if check.Must(t, r.Halt()); c.faults == nil {
					r.Obeyed(t)
				}
				if again, _, err := driver.Detect(board, c.options...); err != nil || again.Name != name {
					t.Fatalf("%s, once it has been used: got %q, %v", name, again.Name, err)
				}
			})
		}
	}
}

func TestAutoFollowsAModuleThatIsSwapped(t *testing.T) {
	for _, pins := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			wiring, options := rig.Setup{Pins: pins}.Wire()
			board := sim.NewAdaptor()
			r := rig.Rig{OLED: driver.NewAuto(board, append(options, driver.WithWait(), driver.WithDeepDim(), driver.WithContrast(0))...)}
			check.Must(t, r.Start())
			if err := r.ShowText("Hi"); !errors.Is(err, driver.ErrOffline) || !strings.Contains(err.Error(), "no answer at 0x3C or 0x3D") {
				t.Errorf("with no panel: got %v", err)
			}
			for i, name := range []string{"sh1106-128x64", "ssd1306-128x64", "sh1106-128x64"} {
				wiring.Address = 0x3D - i/2
				r.Glass = board.Attach(rig.Named(name).Panel, wiring)
				time.Sleep(2 * time.Second)
				if r.Panel().Name != name || r.Address() != wiring.Address || r.Glass.Drive() == 1 {
					t.Errorf("%s at %#x is taken for %s at %#x, and has a drive of %v", name, wiring.Address, r.Panel().Name, r.Address(), r.Glass.Drive())
				}
				r.Shows(t, r.Picture())
				r.Obeyed(t)
				r.Glass.Inject(sim.BrownOut)
				time.Sleep(2 * period)
				r.Shows(t, r.Picture())
				r.Glass.Unplug()
				time.Sleep(2 * period)
			}
			check.Must(t, r.Halt())
		})
	}
}

// failedReads is a board on which the next reads give an error.
type failedReads struct {
	*sim.Adaptor
	err  error
	left int
}

type failedReader struct {
	gobotbus.I2C
	board *failedReads
}

func (b *failedReads) GetI2cConnection(address, bus int) (gobotbus.I2C, error) {
	conn, err := b.Adaptor.GetI2cConnection(address, bus)
	return failedReader{conn, b}, err
}

func (c failedReader) Read(into []byte) (int, error) {
	if c.board.left--; c.board.left >= 0 {
		return 0, c.board.err
	}
	return c.I2C.Read(into)
}

func TestAFewFailedReadsDoNotMisleadDetection(t *testing.T) {
	for _, name := range []string{"ssd1306-128x64", "sh1106-128x64"} {
		for failures := range 6 {
			board := &failedReads{sim.NewAdaptor(), syscall.EIO, failures}
			board.Attach(rig.Named(name).Panel, sim.Wiring{})
			if found, _, err := driver.Detect(board); err != nil || found.Name != name {
				t.Errorf("%s, after %d failed reads: got %q, %v", name, failures, found.Name, err)
			}
		}
	}
}

func TestScanFindsEitherAddressAndTellsAMissingMux(t *testing.T) {
	board, grey := sim.NewAdaptor(), rig.Named("rb132").Panel
	r := rig.Rig{Glass: board.Attach(grey, sim.Wiring{Address: 0x3D, MuxAddress: 0x70, MuxChannel: 2})}
	for channel, want := range map[int][]int{2: {0x3D}, 3: nil} {
		if got, err := driver.New(board, grey, driver.WithMuxChannel(channel)).Scan(); err != nil || !slices.Equal(got, want) {
			t.Errorf("channel %d: got %#x, %v", channel, got, err)
		}
	}
	if _, err := driver.New(board, grey, driver.WithMuxChannel(2), driver.WithMuxAddress(0x71)).Scan(); err == nil || !strings.Contains(err.Error(), "no multiplexer") {
		t.Errorf("got %v", err)
	}
	r.Obeyed(t)
}

func TestDetectWithNoAnswer(t *testing.T) {
	board := sim.NewAdaptor()
	if _, _, err := driver.Detect(board); !errors.Is(err, driver.ErrOffline) {
		t.Errorf("an empty bus: got %v", err)
	}
	board.Attach(rig.Named("ssd1306-128x64").Panel, sim.Wiring{})
	if _, _, err := driver.Detect(board, driver.WithAddress(0x3D)); !errors.Is(err, driver.ErrOffline) {
		t.Errorf("the other address: got %v", err)
	}
	if found, _, err := driver.Detect(&failedReads{board, syscall.ENXIO, math.MaxInt}); err != nil || found.Name != "ssd1306-128x64" {
		t.Errorf("a chip that ignores reads: got %q, %v", found.Name, err)
	}
	_, _, refused := driver.Detect(&failedReads{board, syscall.EOPNOTSUPP, math.MaxInt})
	_, _, spi := driver.Detect(board, driver.WithSPI("dc"))
	serial := &serialBoard{board, make(chan func(), 100)}
	_, _, firmata := driver.Detect(serial)
	for _, err := range []error{refused, spi, firmata} {
		if !errors.Is(err, driver.ErrCannotRead) || !strings.Contains(err.Error(), "sh1106-128x64") {
			t.Errorf("a bus that cannot read: got %v", err)
		}
	}
	if len(serial.queue) > 0 {
		t.Error("Firmata was sent something")
	}
}

func TestDetectResetsAChipThatHasLatchedUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, options := rig.Setup{Pins: true}.Wire()
		r := rig.Setup{Panel: rig.Named("sh1106-128x64").Panel, Pins: true}.Build(driver.WithKeepLit())
		check.Must(t, r.Start(), r.Halt())
		r.Glass.Inject(sim.LatchUp)
		if found, _, err := driver.Detect(r.Board, options...); err != nil || found.Name != "sh1106-128x64" {
			t.Errorf("got %q, %v", found.Name, err)
		}
		r.Obeyed(t)
	})
}

// startAuto shows a word on a module that the driver has to find.
func startAuto(t *testing.T, board gobot.Adaptor, glass *sim.Panel) rig.Rig {
	t.Helper()
	r := rig.Rig{OLED: driver.NewAuto(board), Glass: glass}
	check.Must(t, r.Start(), r.ShowText("Hi"))
	t.Cleanup(func() { _ = r.Halt() })
	return r
}

func TestAnSH1106ThatComesBackInNoiseIsStillOne(t *testing.T) {
	for _, noise := range []struct{ flippedBits, ignoredReads int }{{30, 0}, {45, 0}, {100, 0}, {0, 4}, {0, 25}} {
		synctest.Test(t, func(t *testing.T) {
			board := &failedReads{sim.NewAdaptor(), syscall.ENXIO, 0}
			r := startAuto(t, board, board.Attach(rig.Named("sh1106-128x64").Panel, sim.Wiring{}))
			r.Glass.Unplug()
			time.Sleep(2 * period)
			synctest.Wait()
			board.left = noise.ignoredReads
			r.Glass.Plug()
			for range noise.flippedBits {
				r.Glass.Inject(sim.FlippedBit)
			}
			time.Sleep(time.Minute)
			if name := r.Panel().Name; name != "sh1106-128x64" {
				t.Fatalf("with %+v, it became %s", noise, name)
			}
		})
	}
}

func TestAutoLeavesItsNeighbourAloneWhileItsOwnPanelIsAway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board, kind := sim.NewAdaptor(), rig.Named("ssd1306-128x64").Panel
		neighbour := rig.Rig{OLED: driver.New(board, kind, driver.WithAddress(0x3D), driver.WithKeepLit()), Glass: board.Attach(kind, sim.Wiring{Address: 0x3D})}
		check.Must(t, neighbour.Start(), neighbour.ShowText("Mine"), neighbour.Halt())
		r := startAuto(t, board, board.Attach(kind, sim.Wiring{}))
		r.Glass.Unplug()
		time.Sleep(2 * period)
		neighbour.Shows(t, neighbour.Picture())
		r.Glass.Plug()
		time.Sleep(2 * period)
		r.Shows(t, r.Picture())
	})
}

func TestAChannelLeftOpenOnTheMuxOfADisplayThatStartsLaterMisleadsNoDetection(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board, sh1106, ssd1306 := sim.NewAdaptor(), rig.Named("sh1106-128x64").Panel, rig.Named("ssd1306-128x64").Panel
		first := rig.Rig{OLED: driver.NewAuto(board, driver.WithMuxChannel(0)), Glass: board.Attach(sh1106, sim.Wiring{MuxAddress: 0x70})}
		later := rig.Rig{OLED: driver.New(board, ssd1306, driver.WithMuxChannel(0), driver.WithMuxAddress(0x71)), Glass: board.Attach(ssd1306, sim.Wiring{MuxAddress: 0x71})}
		otherMux, err := board.GetI2cConnection(0x71, 0)
		check.Must(t, err, otherMux.WriteByte(1))
		for _, r := range []rig.Rig{first, later} {
			check.Must(t, r.Start(), r.ShowText(r.Name()))
			t.Cleanup(func() { _ = r.Halt() })
			r.Shows(t, r.Picture())
			r.Obeyed(t)
		}
	})
}

func TestNoFaultMakesAutoChangeItsChip(t *testing.T) {
	for _, name := range []string{"ssd1306-128x64", "sh1106-128x64"} {
		synctest.Test(t, func(t *testing.T) {
			board, random := sim.NewAdaptor(), rand.New(rand.NewPCG(1, 2))
			r := startAuto(t, board, board.Attach(rig.Named(name).Panel, sim.Wiring{Seed: 1}))
			check.Must(t, r.Reset(), r.Halt(), r.Start())
			r.Shows(t, r.Picture())
			r.Obeyed(t)
			faults := []sim.Fault{sim.StrayCommands, sim.HalfCommand, sim.FlippedBit, sim.BrownOut, sim.FailedWrite, sim.TornWrite}
			for range 60 {
				for range random.IntN(40) {
					r.Glass.Inject(faults[random.IntN(len(faults))])
				}
				_ = r.Reset() // it may fail, but must not mistake the chip
				if time.Sleep(2 * time.Second); r.Panel().Name != name {
					t.Fatalf("%s became %s", name, r.Panel().Name)
				}
			}
		})
	}
}

func TestAutoLightsAnSH1106ThatWasDrivenAsAnSSD1306(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board := sim.NewAdaptor()
		r := rig.Rig{Glass: board.Attach(rig.Named("sh1106-128x64").Panel, sim.Wiring{})}
		misnamed := driver.New(board, rig.Named("ssd1306-128x64").Panel, driver.WithKeepLit())
		check.Must(t, misnamed.Start(), misnamed.Halt())

		r.OLED = driver.NewAuto(board, driver.WithKeepLit())
		_ = r.ShowText("Hi") // it is kept for Start
		check.Must(t, r.Start(), r.Halt())
		r.Shows(t, r.Picture())
	})
}
