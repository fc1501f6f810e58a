//go:build unix

package integration

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"math/rand/v2"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/internal/check"
)

const overFirmata = "mqtt: {broker: %q}\nboard: {platform: firmata, port: 'tcp://%s'}\n"

func TestAMessageReachesPanelsBehindFirmata(t *testing.T) {
	t.Parallel()
	broker, board := newMosquitto(t, "").start(), newArduino(t)
	glasses, displays := map[string]*sim.Panel{}, ""
	for i, name := range []string{"aom12832a1", "zjy004", "rb132", "n069"} {
		glasses[name] = board.Attach(lookup(t, name), sim.Wiring{Address: 0x3C + i, Reset: fmt.Sprint(8 + i)})
		displays += fmt.Sprintf("- {panel: %s, address: %#x, reset_pin: '%d'}\n", name, 0x3C+i, 8+i)
	}
	ear, daemon := broker.listen(), runDaemon(t, overFirmata+"displays:\n%s", broker.url(), board.address, displays)
	for name := range glasses {
		ear.hears(name+"/availability", "online")
	}
	broker.send("oledbot/all/text", "21.5°C")
	for name, glass := range glasses {
		shows(t, glass.Image, name, "21.5°C")
	}

	greys, random := image.NewGray(image.Rect(0, 0, 128, 96)), rand.New(rand.NewPCG(1, 1))
	for i := range greys.Pix {
		greys.Pix[i] = byte(random.IntN(16) * 0x11)
	}
	var file bytes.Buffer
	check.Must(t, png.Encode(&file, greys))
	broker.publish(file.String(), "-t", "oledbot/rb132/bitmap", "-s")
	check.Eventually(t, "every grey pixel arrives", func() bool { return bytes.Equal(glasses["rb132"].Image().Pix, greys.Pix) })

	if status := daemon.stop(syscall.SIGTERM); status != 0 {
		t.Errorf("exit status %d", status)
	}
	for name, glass := range glasses {
		ear.hears(name+"/availability", "offline")
		check.Eventually(t, name+" goes dark", func() bool { return !glass.Lit() })
		// A busy machine can squeeze the gaps between messages, so only tests on a fake clock judge timing.
		breaches := slices.DeleteFunc(glass.Breaches(), func(b string) bool { return strings.Contains(b, "less than") })
		if longest := glass.Traffic().LongestWrite; len(breaches) > 0 || longest > 16 {
			t.Errorf("%s: breaches %q, and a write of %d bytes", name, breaches, longest)
		}
	}
}

func TestAFirmataLinkMayComeLateAndDrop(t *testing.T) {
	t.Parallel()
	broker, board := newMosquitto(t, "").start(), newArduino(t)
	glass := board.Attach(lookup(t, "zjy004"), sim.Wiring{})
	board.setDown(true)
	ear := broker.listen()
	daemon := runDaemon(t, overFirmata+"keep_lit: true\ndisplays: [{name: desk, panel: zjy004, refresh: 0}]", broker.url(), board.address)
	for _, text := range []string{"Late", "Again"} {
		ear.hears("desk/availability", "online")
		ear.hears("desk/state", `"panel_online":false`)
		broker.send("oledbot/desk/text", text)
		glass.Inject(sim.BrownOut)
		board.setDown(false)
		shows(t, glass.Image, "zjy004", text)
		ear.hears("desk/state", `"panel_online":true`)
		board.setDown(text == "Late")
	}
	ear.hears("desk/state", `"resets":2`)
	daemon.stop(syscall.SIGINT)
	shows(t, glass.Image, "zjy004", "Again")
	if n := strings.Count(daemon.String(), "does not answer"); n > 3 {
		t.Errorf("three outages were logged %d times", n)
	}
}

// stalling stops reading, as a board does whose network has gone.
type stalling struct {
	net.Conn
	stalled *atomic.Bool
}

func (s stalling) Read(data []byte) (int, error) {
	if s.stalled.Load() {
		return 0, io.EOF
	}
	return s.Conn.Read(data)
}

func TestASignalEndsTheDaemonEvenWithADeadBus(t *testing.T) {
	t.Parallel()
	broker, stalled := newMosquitto(t, "").start(), &atomic.Bool{}
	board := serve(t, func(conn net.Conn) { _ = sim.NewAdaptor().ServeFirmata(stalling{conn, stalled}) })
	ear, daemon := broker.listen(), runDaemon(t, overFirmata+"displays: [{name: desk, panel: rb132, refresh: 100ms}]", broker.url(), board.address)
	ear.hears("desk/state", `"panel_online":true`)
	stalled.Store(true)
	broker.send("oledbot/desk/text", strings.Repeat("Fill the socket. ", 100), "--repeat", "50", "--repeat-delay", "0.04")
	if status := daemon.stop(syscall.SIGTERM); status != 0 {
		t.Errorf("exit status %d", status)
	}
	ear.hears("desk/availability", "offline")
}

func TestAutoOverFirmataNamesTheChoices(t *testing.T) {
	t.Parallel()
	board := newArduino(t)
	glass := board.Attach(lookup(t, "sh1106-128x64"), sim.Wiring{})
	for _, args := range [][]string{{"run", "--broker", "none"}, {"doctor", "--broker", "none"}, {"show", "Hi"}} {
		args = append(args, "--panel", "auto", "--platform", "firmata", "--port", "tcp://"+board.address)
		expect(t, command(t, "oledbot", args...), 1, "name it, as ssd1306-128x64 or sh1106-128x64")
	}
	if glass.Lit() {
		t.Error("the panel was started on a guess")
	}
}
