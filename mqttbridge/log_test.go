package mqttbridge_test

import (
	"bytes"
	"testing"
	"time"

	"github.com/oledbot/oledbot/internal/check"
)

func (h *house) showsLog(rows ...string) {
	h.t.Helper()
	h.wait(time.Second)
	clip, err := h.oled.Screen().Lines(rows...)
	check.Must(h.t, err)
	if !bytes.Equal(h.glass.Image().Pix, clip.Still().Pix) || len(h.all(base+"error")) > 0 {
		h.t.Fatalf("want %q, but got errors %q and\n%s", rows, h.all(base+"error"), h.glass)
	}
}

func TestTheLogAppendsEachLiveLineOnce(t *testing.T) {
	inEveryHouse(t, func(t *testing.T, h *house) {
		h.retain(base+"log", "old")
		h.start().showsLog()
		h.retain(base+"log", "same")
		h.send(base+"log", "same")
		h.send("oledbot/all/log", "\x1b[32mall")
		h.showsLog("same", "same", "all")
		h.outage(func() {})
		h.showsLog("same", "same", "all")
		h.outage(func() { h.retain(base+"log", "missed") })
		h.reload(page("oledbot/+/#", "{{ if false }}{{ end }}")).reload().showsLog("same", "same", "all")
		h.retain(base+"log", "")
		h.showsLog("same", "same", "all")
		h.send(base+"clear", "1")
		h.showsLog()
		check.Must(t, h.bridge.Deliver(t.Context(), "log", []byte("caf\xe9")))
		h.showsLog("café")
	})
}

func TestAPageThatNamesTheLogTopicKeepsIt(t *testing.T) {
	inEveryHouse(t, func(_ *testing.T, h *house) {
		h.retain(base+"log", "Stored")
		h.start(page(base+"log", "{{ . }}")).showsInTurn("Stored")
		h.retain(base+"log", "Live")
		h.wait(time.Second)
		h.showsInTurn("Live")
		h.restart().showsInTurn("Live")
	})
}
