package driver_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

// startBehindMuxes starts panels at one address, dealt out among the multiplexers.
func startBehindMuxes(t *testing.T, board gobot.Adaptor, simulated *sim.Adaptor, panels, muxes int) (rigs []rig.Rig) {
	t.Helper()
	for i := range panels {
		kind := rig.Named([]string{"ssd1306-128x64", "ssd1306-128x32", "ssd1309-128x64", "sh1106-128x64"}[i%4]).Panel
		wiring := sim.Wiring{MuxAddress: 0x70 + i%muxes, MuxChannel: i / muxes, Seed: uint64(i)}
		r := rig.Rig{
			OLED:  driver.New(board, kind, driver.WithMuxAddress(wiring.MuxAddress), driver.WithMuxChannel(wiring.MuxChannel), driver.WithRefresh(muxRefresh)),
			Glass: simulated.Attach(kind, wiring),
		}
		check.Must(t, r.Start())
		t.Cleanup(func() { _ = r.Halt() })
		rigs = append(rigs, r)
	}
	return rigs
}

const muxRefresh = 5 * time.Second

func paintTogether(rigs []rig.Rig, seed int) (painters *sync.WaitGroup) {
	painters = &sync.WaitGroup{}
	for i, r := range rigs {
		painters.Go(func() { _ = r.ShowImage(rig.Noise(r.Screen(), uint64(8*seed+i))) }) // the glass is the judge
	}
	return painters
}

func TestEightPanelsAtOneAddressHeal(t *testing.T) {
	faults := []sim.Fault{sim.LostChannel, sim.WrongChannels, sim.WrongChannels, sim.TornWrite, sim.BrownOut, sim.StrayCommands}
	for muxes := 1; muxes <= 2; muxes++ {
		synctest.Test(t, func(t *testing.T) {
			board, random, harmed := sim.NewAdaptor(), rand.New(rand.NewPCG(1, 2)), 0
			board.SetI2CClock(400_000)
			rigs := startBehindMuxes(t, board, board, 8, muxes)
			paintTogether(rigs, 0).Wait()
			for _, r := range rigs {
				r.Shows(t, r.Picture())
				r.Obeyed(t)
			}
			for round := range 3 * len(faults) {
				painters, fault := paintTogether(rigs, round+1), faults[round%len(faults)]
				time.Sleep(time.Duration(random.IntN(150_000)) * time.Microsecond)
				rigs[random.IntN(len(rigs))].Glass.Inject(fault)
				painters.Wait()
				for _, r := range rigs {
					if fault == sim.WrongChannels && !rig.Equal(r.Glass.Image(), r.Picture()) {
						harmed++
					}
				}
				time.Sleep(muxRefresh + time.Second) // a refresh itself takes time
				for _, r := range rigs {
					r.Shows(t, r.Picture())
				}
			}
			if harmed == 0 {
				t.Fatal("wrong channels never harmed a panel, so no healing was tested")
			}
		})
	}
}

func TestAnSH1106ThatOverhearsAnSSD1306HealsWithinARefresh(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board := sim.NewAdaptor()
		sh1106 := startBehindMuxes(t, board, board, 4, 1)[3]
		check.Must(t, sh1106.ShowText("Hi"))
		time.Sleep(2 * muxRefresh)
		if sh1106.Glass.InjectCommands(0xAD, 0x00); sh1106.Glass.Lit() {
			t.Fatal("the SSD1306's command did no harm, so no healing is tested")
		}
		time.Sleep(muxRefresh + time.Second)
		sh1106.Shows(t, sh1106.Picture())
	})
}

func TestNoiseOnAnIdleMuxDoesNoHarm(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board := sim.NewAdaptor()
		rigs := startBehindMuxes(t, board, board, 4, 2)
		for round := range 8 {
			rigs[round/4].Glass.Inject(sim.WrongChannels)
			paintTogether(rigs[round%4:][:1], round).Wait()
			for _, r := range rigs {
				r.Shows(t, r.Picture())
			}
		}
	})
}

func TestMuxOverFirmata(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board := &serialBoard{sim.NewAdaptor(), make(chan func(), 100_000)}
		t.Cleanup(func() { close(board.queue); time.Sleep(time.Second) })
		go func() {
			for deliver := range board.queue {
				deliver()
			}
		}()
		rigs := startBehindMuxes(t, board, board.Adaptor, 3, 2)
		painters := paintTogether(rigs, 1)
		time.Sleep(100 * time.Millisecond)
		rigs[0].Glass.Inject(sim.LostChannel) // which Firmata does not report
		painters.Wait()
		time.Sleep(muxRefresh + 2*time.Second)
		for _, r := range rigs {
			r.Shows(t, r.Picture())
		}
	})
}

func TestNoChannelIsOpenForAPanelThatIsNotBehindOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board := sim.NewAdaptor()
		behind, kind := startBehindMuxes(t, board, board, 1, 1)[0], rig.Named("ssd1306-128x64").Panel
		direct := rig.Rig{OLED: driver.New(board, kind), Glass: board.Attach(kind, sim.Wiring{})}
		check.Must(t, behind.ShowText("behind"), direct.Start(), direct.ShowText("direct"))
		behind.Shows(t, behind.Picture())
		direct.Shows(t, direct.Picture())
		check.Must(t, direct.Halt())
	})
}

func TestHaltClosesTheChannel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board := sim.NewAdaptor()
		check.Must(t, startBehindMuxes(t, board, board, 1, 1)[0].Halt())
		conn, err := board.GetI2cConnection(0x3C, 0)
		if check.Must(t, err); conn.WriteBytes([]byte{0x00, 0xE3}) == nil {
			t.Fatal("the panel still answers")
		}
	})
}

func TestAMissingMuxLeavesTheOthersWorking(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board := sim.NewAdaptor()
		good := startBehindMuxes(t, board, board, 1, 1)[0]
		lost := driver.New(board, rig.Named("ssd1306-128x64").Panel, driver.WithMuxChannel(0), driver.WithMuxAddress(0x75), driver.WithWait())
		check.Must(t, lost.Start(), good.ShowText("Hi"))
		good.Shows(t, good.Picture())
		if err := lost.Status().Err; !errors.Is(err, driver.ErrOffline) || !strings.Contains(err.Error(), "no multiplexer answers at 0x75") {
			t.Errorf("got %v", err)
		}
		check.Must(t, lost.Halt())
	})
}

func TestWrongMuxOptions(t *testing.T) {
	for want, options := range map[string][]driver.Option{
		"no channel 8":        {driver.WithMuxChannel(8)},
		"no channel -1":       {driver.WithMuxChannel(-1)},
		"needs a channel":     {driver.WithMuxAddress(0x70)},
		"use 0x70 to 0x77":    {driver.WithMuxChannel(0), driver.WithMuxAddress(0)},
		"but the bus is SPI":  {driver.WithMuxChannel(0), driver.WithSPI("dc")},
		"answer at 0x3C or 0": {driver.WithMuxChannel(0), driver.WithAddress(0x70)},
	} {
		if err := rig.Named("ssd1306-128x64").Build(options...).Start(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
