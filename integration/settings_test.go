//go:build unix

package integration

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/oledbot/oledbot/internal/check"
)

const plainDisplay = "{mqtt: {broker: none}, board: {platform: sim}, displays: [{panel: n069}]}"

func TestATimeZoneWithNoEffectIsWarnedOf(t *testing.T) {
	t.Parallel()
	path := writeFile(t, "oledbot.yaml", plainDisplay)
	in := func(zone string, args ...string) *exec.Cmd {
		cmd := command(t, "oledbot", append(args, "--config", path)...)
		cmd.Env = append(cmd.Environ(), "TZ="+zone)
		return cmd
	}
	for zone, want := range map[string]string{"Europe/Berln": "spelling", "CET-1CEST": "a rule", "<+03>-3": "a rule", "UTC+2": "an offset", ":" + path + ".gone": "missing"} {
		expect(t, in(zone, "config", "check"), 0, want)
	}
	expect(t, in("Europe/Berln", "doctor"), 0, "times are in UTC")
	launch(t, in("Europe/Berln", "run")).says(`WARN.*Europe/Berln.*times are in UTC`)
	for _, zone := range []string{"", "UTC", "UTC0", "Etc/UTC", ":Europe/Berlin", "EST5EDT"} {
		if output, err := in(zone, "config", "check").CombinedOutput(); err != nil || strings.Contains(string(output), "TZ=") {
			t.Errorf("%q gave %v: %s", zone, err, output)
		}
	}
}

func TestANewPasswordIsNamedButNotLogged(t *testing.T) {
	t.Parallel()
	secret := writeFile(t, "password", "hunter1")
	path := writeFile(t, "oledbot.yaml", strings.Replace(plainDisplay, "none", fmt.Sprintf("none, username: me, password_file: %q", secret), 1))
	daemon := launch(t, command(t, "oledbot", "run", "--config", path))
	daemon.says("msg=ready")
	check.Must(t, os.WriteFile(secret, []byte("hunter2"), 0o600), daemon.cmd.Process.Signal(syscall.SIGHUP))
	if daemon.says(`need a restart" keys=mqtt.password_file`); strings.Contains(daemon.String(), "hunter") {
		t.Error("the log holds a password")
	}
}

func TestAGuessedBitOrderIsWarnedOfWhereverPicturesComeIn(t *testing.T) {
	t.Parallel()
	const array, want = "#define A_WIDTH 8\n#define A_HEIGHT 4\nconst uint8_t a[] PROGMEM = {0x80, 0xC0, 0xE0, 0xF0};\n", "// order: xbm"
	daemon := launch(t, command(t, "oledbot", "run", "--panel", "n069", "--platform", "sim", "--broker", "none", "--listen", "0"))
	for topic, message := range map[string]string{"bitmap": array, "text": fmt.Sprintf(`{"text": "Hi", "image": %q}`, array)} {
		expect(t, command(t, "oledbot", "show", "--panel", "n069", "--png", filepath.Join(t.TempDir(), "a.png"), "--file", writeFile(t, "a", message)), 0, want)
		reply, err := http.Post(pageAddress(daemon)+"displays/n069/topics/"+topic, "", strings.NewReader(message))
		check.Must(t, err)
		if check.Must(t, reply.Body.Close()); !strings.Contains(fmt.Sprint(reply.Header), want) {
			t.Errorf("%s gave %v", topic, reply.Header)
		}
	}
}
