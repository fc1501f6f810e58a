//go:build unix

package integration

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/internal/check"
)

func TestSendFollowsAPipeIntoTheLog(t *testing.T) {
	t.Parallel()
	demo, broker := startDemo(t)
	showsRows := func(rows ...string) {
		clip, err := driver.NewAOM12832A1(nil).Screen().Lines(rows...)
		check.Must(t, err)
		check.Eventually(t, fmt.Sprint("the log shows ", rows), func() bool { return bytes.Equal(screenOf(demo, "aom12832a1")().Pix, clip.Still().Pix) })
	}
	expect(t, command(t, "oledbot", "send", "--broker", broker, "Before"), 0, "")
	demo.says("over to you")
	cmd := command(t, "oledbot", "send", "--broker", broker, "--topic", "log")
	pipe, err := cmd.StdinPipe()
	check.Must(t, err)
	send := launch(t, cmd)
	fmt.Fprint(pipe, "a\nb\nc\nd\n")
	showsRows("a", "b", "c", "d")
	for i := range 500 {
		fmt.Fprintf(pipe, "line %d\r\n", i)
	}
	fmt.Fprint(pipe, "\nlast")
	check.Must(t, pipe.Close())
	showsRows("line 498", "line 499", "", "last")
	if status := send.wait(); status != 0 {
		t.Errorf("exit status %d", status)
	}
}
