//go:build unix

package integration

import (
	"bytes"
	"image"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
)

var fivePanels = []string{"aom12832a1", "zjy004", "hp12832", "rb132", "n069"}

func startDemo(t *testing.T, args ...string) (demo *process, broker string) {
	t.Helper()
	demo = launch(t, command(t, "oledbot", append([]string{"demo", "--listen", "0", "--mqtt-listen", "0"}, args...)...))
	demo.says(`(?s)(msg=connected.*){5}`)
	return demo, demo.says(`send --broker (\S+)`)
}

func TestTheDemoToursAndThenTakesMessages(t *testing.T) {
	t.Parallel()
	demo, broker := startDemo(t)
	shows(t, screenOf(demo, "hp12832"), "hp12832", "Hello!")
	send := command(t, "oledbot", "send", "--broker", broker)
	send.Stdin = strings.NewReader("Piped\n")
	expect(t, send, 0, "")
	demo.says("over to you")
	for _, name := range fivePanels {
		shows(t, screenOf(demo, name), name, "Piped")
	}
	picture := writeFile(t, "dot.pbm", "P1 1 1 0")
	expect(t, command(t, "oledbot", "send", "--broker", broker, "-d", "n069", "--file", picture), 0, "")
	check.Eventually(t, "a lit square", func() bool { return bytes.Count(screenOf(demo, "n069")().Pix, []byte{0xFF}) == 16*16 })
	check.Eventually(t, "send hears a refusal in the moment that it listens", func() bool {
		send := launch(t, command(t, "oledbot", "send", "--broker", broker, "-t", "contrast", "loud"))
		return send.wait() == 1 && strings.Contains(send.String(), "not a contrast")
	})
	expect(t, command(t, "oledbot", "send", "--broker", broker, "-t", "txet", "Hi"), 2, "did you mean text")
	if demo.stop(syscall.SIGINT) != 0 || strings.Contains(demo.String(), "\x1b") {
		t.Error("a bad exit, or terminal codes without a terminal")
	}
}

func TestExitStatusAndFirstSteps(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for _, c := range []struct {
		args   string
		status int
		output string
	}{
		{"version", 0, "Gobot v2.6.0"}, {"panels", 0, "ssd1312-96x16"}, {"completion bash", 0, "oledbot"},
		{"run", 2, "config init"}, {"config init", 0, "Wrote"}, {"config init", 2, "exists already"}, {"config check", 0, "oledbot/desk/text"},
		{"config check missing.yaml", 2, "missing.yaml"}, {"run --platform amiga", 2, "board.platform"},
		{"send", 2, "the input is empty"}, {"rnu", 2, "run"}, {"run --nope", 2, "--nope"}, {"config", 2, "init"}, {"show --png a.png --rotation 45 Hi", 2, "--rotation"},
		{"show --png a.png --panel auto --mux-channel 2 Hi", 0, ""}, {"show --png a.png --mux-channel 8 Hi", 2, "--mux-channel"},
		{"show --png a.png --top-band 16 Hi", 0, ""}, {"show --png a.png --top-band lots Hi", 2, "--top-band"},
		{"doctor --platform sim --broker none --panel auto --mux-channel 2", 0, "set panel: ssd1306-128x64"},
		{"doctor --platform sim --broker none --panel sh1106-128x64", 0, "it is an SH1106"},
		{"send --broker 127.0.0.1:" + freePort(t) + " Hi", 1, "no broker answers"},
		{"doctor --broker 127.0.0.1:" + freePort(t), 1, "FAIL  broker: no broker answers"},
	} {
		cmd := command(t, "oledbot", strings.Fields(c.args)...)
		cmd.Dir = folder
		expect(t, cmd, c.status, c.output)
	}
}

func TestShowWritesAPNG(t *testing.T) {
	t.Parallel()
	path, long := filepath.Join(t.TempDir(), "out.png"), strings.Repeat("Too long to fit. ", 40)
	for _, name := range fivePanels {
		expect(t, command(t, "oledbot", "show", "--panel", name, "--png", path, long), 0, "")
		shows(t, func() *image.Gray {
			file, err := os.ReadFile(path)
			check.Must(t, err)
			return decodeGrey(t, bytes.NewReader(file))
		}, name, long)
	}
}

func TestDoctorLeavesTheTestCard(t *testing.T) {
	t.Parallel()
	board := newArduino(t)
	glass, bystander := board.Attach(lookup(t, "zjy004"), sim.Wiring{}), board.Attach(lookup(t, "n069"), sim.Wiring{Address: 0x3E})
	config := writeFile(t, "a.yaml", "mqtt: {broker: embedded, listen: 0}\nboard: {platform: firmata, port: '"+board.address+"'}\ndisplays: [{panel: zjy004}]")
	expect(t, command(t, "oledbot", "doctor", "-c", config), 0, "a message came back")
	card, err := render.Screen{Width: 64, Height: 48}.TestCard()
	check.Must(t, err)
	check.Eventually(t, "the card stays lit", func() bool { return bytes.Equal(glass.Image().Pix, card.Pix) })
	if bystander.Traffic().Writes > 0 {
		t.Error("another address was touched")
	}
}

func TestSystemdHearsOfReadinessAndTheEmbeddedBrokerWantsItsLogin(t *testing.T) {
	t.Parallel()
	socket, err := net.ListenPacket("unixgram", filepath.Join(programs, freePort(t)))
	check.Must(t, err)
	defer socket.Close()
	config := writeFile(t, "a.yaml", "mqtt: {broker: embedded, listen: "+freePort(t)+", username: me, password: hunter2}\nboard: {platform: sim}\ndisplays: [{panel: n069}]")
	cmd := command(t, "oledbot", "run", "-c", config)
	cmd.Env = append(cmd.Env, "NOTIFY_SOCKET="+socket.LocalAddr().String())
	launch(t, cmd).says("msg=ready")
	note := make([]byte, 64)
	if n, _, err := socket.ReadFrom(note); string(note[:n]) != "READY=1" {
		t.Errorf("systemd heard %q, %v", note[:n], err)
	}
	expect(t, command(t, "oledbot", "send", "-c", config, "Hi"), 0, "")
	expect(t, command(t, "oledbot", "send", "-c", config, "--username", "you", "Hi"), 1, "refused the login")
}

func TestTheDriverAloneLinksNoMQTTConfigOrBoard(t *testing.T) {
	t.Parallel()
	linked, err := exec.Command("go", "list", "-buildvcs=false", "-deps", "../driver/...").Output()
	check.Must(t, err)
	for _, unwanted := range []string{"paho", "viper", "mochi", "/platforms/"} {
		if bytes.Contains(linked, []byte(unwanted)) {
			t.Errorf("%s is linked", unwanted)
		}
	}
}
