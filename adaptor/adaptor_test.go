package adaptor_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/adaptor"
)

func TestEveryPlatformIsBuiltAndSafeToFinalize(t *testing.T) {
	if n := len(adaptor.Platforms()); runtime.GOOS == "linux" && n != 21 {
		t.Errorf("%d platforms, want Gobot's 18 Linux boards, linux, firmata and sim", n)
	}
	for _, name := range adaptor.Platforms() {
		port := map[string]string{"firmata": "no-such-device"}[name]
		board, err := adaptor.New(strings.ToUpper(name), port)
		if err != nil || board.Name() != name || board.Finalize() != nil {
			t.Errorf("%s: got %v, %v", name, board, err)
		}
	}
}

func TestWrongNamesAndPortsSayWhatToWrite(t *testing.T) {
	for _, c := range [][3]string{
		{"arduino", "", "choose one of sim, firmata"},
		{"firmata", "", "/dev/ttyACM0"},
		{"firmata", "tcp://host", "tcp://host:3030"},
		{"sim", "COM3", "only the firmata platform"},
	} {
		if _, err := adaptor.New(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q gave %v", c, err)
		}
	}
}
