//go:build linux

package linux

import (
	"bytes"
	"errors"
	"io/fs"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"gobot.io/x/gobot/v2/drivers/i2c"
	"gobot.io/x/gobot/v2/system"

	"github.com/oledbot/oledbot/adaptor/internal/buses"
	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
)

// mocked runs Gobot's real bus adaptor on its mock files and system calls, and
// passes what reaches the device file on to a simulated panel.
type mocked struct {
	*Board
	wire *sim.Adaptor

	mu       sync.Mutex
	problem  error // of opening any device
	contents *system.MockFile
}

func newMocked(t *testing.T, platform Platform, problem error) *mocked {
	t.Helper()
	m := &mocked{Board: New("raspi", "use header pin numbers", platform), wire: sim.NewAdaptor(), problem: problem}
	m.openNode = func(path string) (*node, error) {
		m.mu.Lock()
		defer m.mu.Unlock()
		if m.problem != nil {
			return nil, m.problem
		}
		sys := system.NewAccesser()
		m.contents = sys.UseMockFilesystem([]string{path}).Files[path]
		n, err := newNode(sys, path)
		sys.UseMockSyscall()
		n.file = nil // each stands for a device that is new
		return n, err
	}
	if err := m.Connect(); err != nil {
		t.Fatal(err)
	}
	return m
}

func (m *mocked) GetI2cConnection(address, bus int) (i2c.Connection, error) {
	conn, err := m.Board.GetI2cConnection(address, bus)
	if err != nil {
		return nil, err
	}
	chip, err := m.wire.GetI2cConnection(address, bus)
	return buses.Writer(func(data []byte) error {
		if _, err := conn.Write(data); err != nil {
			return err
		}
		return chip.WriteBytes([]byte(m.contents.Contents))
	}), err
}

func TestAPictureCrossesGobotsI2CAdaptorOnceTheDeviceAppears(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		board := newMocked(t, Generic(), fs.ErrNotExist)
		oled := driver.NewRB132(board, driver.WithWait(), driver.WithMaxWrite(4096))
		glass := board.wire.Attach(oled.Panel(), sim.Wiring{BusNumber: 1})
		if err := errors.Join(oled.Start(), oled.ShowText("Late")); !errors.Is(err, driver.ErrOffline) || !strings.Contains(err.Error(), "enable I2C") {
			t.Errorf("without the device: %v", err)
		}
		time.Sleep(time.Minute)
		board.mu.Lock()
		board.problem = nil
		board.mu.Unlock()
		time.Sleep(2 * time.Second)
		if !bytes.Equal(glass.Image().Pix, oled.Picture().Pix) || !glass.Lit() {
			t.Errorf("the glass is wrong, with status %+v", oled.Status())
		}
		if err := errors.Join(oled.Halt(), board.Finalize(), board.Finalize()); err != nil || len(glass.Breaches()) > 0 {
			t.Errorf("halting gave %v, with breaches %q", err, glass.Breaches())
		}
	})
}

func TestTrapsBecomeAdvice(t *testing.T) {
	for _, c := range []struct {
		problem error
		option  driver.Option
		want    string
	}{
		{fs.ErrPermission, nil, "join the i2c group"},
		{fs.ErrNotExist, driver.WithSPI("16"), "/dev/spidev0.0 does not exist: enable SPI"},
		{fs.ErrPermission, driver.WithSPI("16"), "join the spi group"},
		{nil, driver.WithBusNumber(3), "use platform linux"},
		{nil, driver.WithResetPin("GPIO17"), "use header pin numbers"},
	} {
		board := newMocked(t, RaspberryPi(), c.problem)
		if err := driver.NewZJY004(board, c.option).Start(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestAdviceInAnAddonNeedsNoShell(t *testing.T) {
	t.Setenv("SUPERVISOR_TOKEN", "t0ken")
	for _, problem := range []error{fs.ErrPermission, fs.ErrNotExist} {
		for _, bus := range []driver.Option{nil, driver.WithSPI("16")} {
			err := driver.NewZJY004(newMocked(t, RaspberryPi(), problem), bus).Start()
			if err == nil || !strings.Contains(err.Error(), "add-on's Configuration") || strings.Contains(err.Error(), "sudo") || strings.Contains(err.Error(), "raspi-config") {
				t.Errorf("%v gave %v", problem, err)
			}
		}
	}
}

func TestGenericPinNames(t *testing.T) {
	for pin, wantChip := range map[string]string{"23": "gpiochip0", "gpiochip4:23": "gpiochip4"} {
		if chip, line, err := translatePin(pin); chip != wantChip || line != 23 || err != nil {
			t.Errorf("%s is line %d of %s: %v", pin, line, chip, err)
		}
	}
	if _, _, err := translatePin("../x:1"); err == nil {
		t.Error("a path was taken for a chip")
	}
}
