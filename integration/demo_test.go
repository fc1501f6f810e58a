//go:build unix

package integration

import (
	"bytes"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/oledbot/oledbot/internal/check"
)

func TestTheDemosHintsFindADeviceAndAddIt(t *testing.T) {
	t.Parallel()
	demo, _ := startDemo(t, "--no-tour")
	hinted := func(name string) string { return demo.says(`(?m)^  (\S+ ` + name + ` .*)\n`) }
	look, file := screenOf(demo, fivePanels[0]), demo.says(`find -c (\S+)`)
	before := look().Pix

	expect(t, command(t, "/bin/sh", "-c", hinted("find")), 0, "Kitchen window    Closed\n")
	expect(t, command(t, "/bin/sh", "-c", hinted("add")), 0, `Added the page "kitchen-sensor" to `+fivePanels[0])
	demo.says("reloaded the configuration")
	check.Eventually(t, "the page shows", func() bool { return !bytes.Equal(look().Pix, before) })

	status := demo.stop(syscall.SIGINT)
	if _, err := os.Stat(file); status != 0 || err == nil || strings.Contains(demo.String(), "level=WARN") {
		t.Error("a bad exit, a file left behind or a warning")
	}
}
