package daemon

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/gobotbus"
	"github.com/oledbot/oledbot/internal/rig"
)

type logBook struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *logBook) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

func (l *logBook) has(t *testing.T, part string, times int) {
	t.Helper()
	l.mu.Lock()
	defer l.mu.Unlock()
	if strings.Count(l.text.String(), part) != times {
		t.Errorf("want %q %d times in\n%s", part, times, &l.text)
	}
}

func simulate(t *testing.T, displays string) (*Daemon, *sim.Adaptor, *logBook) {
	t.Helper()
	c, err := config.Parse([]byte("mqtt: {broker: none}\nboard: {platform: sim}\ndisplays: "+displays), nil)
	check.Must(t, err)
	log := &logBook{}
	d, err := New(c, slog.New(slog.NewTextHandler(log, nil)))
	check.Must(t, err)
	board, _ := d.Board.(*sim.Adaptor)
	return d, board, log
}

// serve runs the daemon for a minute, and leaves it running until stop is called.
func serve(t *testing.T, d *Daemon) (stop func() error) {
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- d.Run(ctx, func() {}) }()
	time.Sleep(time.Minute)
	return func() error {
		cancel()
		return <-ended
	}
}

func TestALatePanelIsDetectedAndShowsWhatWasSentMeanwhile(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, board, log := simulate(t, "[{panel: auto, mux_channel: 3, pixel_shift: 0}, {panel: ssd1306-128x64, mux_channel: 4, pixel_shift: 0}]")
		absent, neighbour := d.Displays[0], d.Displays[1].Glass
		absent.Glass.Unplug()
		stop := serve(t, d)
		for _, display := range d.Displays {
			_, err := display.Bridge.Submit(t.Context(), "text", []byte("Meanwhile"))
			check.Must(t, err)
		}
		const cause = "no answer at 0x3C or 0x3D on I2C bus 0, behind channel 3"
		if name, err := absent.OLED.Panel().Name, absent.OLED.Status().Err; name != "auto" || !strings.Contains(err.Error(), cause) || !neighbour.Lit() {
			t.Errorf("the absent panel is taken for %s, with %v, and its neighbour's lit is %t", name, err, neighbour.Lit())
		}

		late := board.Attach(rig.Named("sh1106-128x64").Panel, sim.Wiring{Address: 0x3D, MuxAddress: 0x70, MuxChannel: 3})
		time.Sleep(3 * time.Second)
		if rig.Ink(late.Image()).Empty() || !bytes.Equal(late.Image().Pix, neighbour.Image().Pix) || len(late.Breaches()) > 0 {
			t.Errorf("breaches %q, and\n%s", late.Breaches(), late)
		}
		if check.Must(t, stop()); late.Lit() {
			t.Error("the late panel stays lit")
		}
		log.has(t, cause, 1)
		log.has(t, `panel=sh1106-128x64 place="address 0x3D of I2C bus 0`, 1)
	})
}

func TestAChannelThatWasLeftOpenMisleadsNoDetection(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, board, _ := simulate(t, "[{panel: auto, mux_channel: 0}, {panel: sh1106-128x64, mux_channel: 0, mux_address: 0x71}]")
		d.Displays[0].Glass.Unplug()
		otherMux, err := board.GetI2cConnection(0x71, 0)
		check.Must(t, err, otherMux.WriteByte(1))
		if found, err := d.Detect(d.Displays[0]); !errors.Is(err, driver.ErrOffline) {
			t.Errorf("found %+v, %v", found, err)
		}
	})
}

// writeOnly is a board that refuses every read.
type writeOnly struct{ *sim.Adaptor }

type unreadable struct{ gobotbus.I2C }

func (b writeOnly) GetI2cConnection(address, bus int) (gobotbus.I2C, error) {
	conn, err := b.Adaptor.GetI2cConnection(address, bus)
	return unreadable{conn}, err
}

func (unreadable) Read([]byte) (int, error) { return 0, syscall.EOPNOTSUPP }

func TestABusThatCannotReadEndsTheDaemonOnlyIfNoDisplayIsLeft(t *testing.T) {
	for displays, fatal := range map[string]bool{"[{panel: auto}]": true, "[{panel: auto}, {panel: n069}]": false} {
		synctest.Test(t, func(t *testing.T) {
			d, board, log := simulate(t, displays)
			d.Board = writeOnly{board}
			var err error
			d.Displays[0], err = d.newDisplay(d.Displays[0].Display)
			check.Must(t, err)
			if err := serve(t, d)(); errors.Is(err, driver.ErrCannotRead) != fatal {
				t.Errorf("%s ended with %v", displays, err)
			}
			if log.has(t, "does not answer", 0); !fatal {
				log.has(t, "name it, as ssd1306-128x64 or sh1106-128x64", 1)
			}
		})
	}
}

func TestAResetFindsAModuleThatWasSwappedBetweenRefreshes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, board, log := simulate(t, "[{panel: auto, address: 0x3C, pixel_shift: 0, pages: [{text: Hi}]}]")
		display, stop := d.Displays[0], serve(t, d)
		time.Sleep(time.Second) // clear of a refresh
		display.Glass.Unplug()
		swapped := board.Attach(rig.Named("sh1106-128x64").Panel, sim.Wiring{})
		check.Must(t, display.OLED.Reset())
		synctest.Wait()
		log.has(t, "panel=sh1106-128x64", 1)
		seen := swapped.Image()
		if check.Must(t, stop()); !bytes.Equal(seen.Pix, display.OLED.Picture().Pix) {
			t.Error("the new module does not show the page")
		}
	})
}
