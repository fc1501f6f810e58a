package listing

import (
	"slices"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
)

var home = []catalog.Device{
	{Name: "Küche", Model: "TH-1", Entities: []catalog.Entity{{Name: "Temperature", Topic: "z/k", Present: "21.5°C"}, {Name: "Humidity", Topic: "z/k"}}},
	{Name: "玄関", Entities: []catalog.Entity{{Topic: "z/door", Present: "Open\x1b[2J\n"}}},
	{Name: "Pump\a", Notes: []string{"Flow: a", "Head: b", "Speed: c", "Load:\x1bd"}},
}

func TestWordsPickDevicesAndEntities(t *testing.T) {
	for words, want := range map[string]string{
		"":           "Küche    Temperature 21.5°C, Humidity\n玄関     Open [2J\nPump     (nothing to show)\n",
		"KÜCHE temp": "Küche    Temperature 21.5°C\n",
		"th-1":       "Küche    Temperature 21.5°C, Humidity\n",
		"Z/DOOR":     "玄関    Open [2J\n",
		"küche door": "",
	} {
		if got := New(home, []string{words}).Table(); got != want {
			t.Errorf("%q gave\n%s", words, got)
		}
	}
}

func TestNotesAreFewUnlessOneDeviceIsListed(t *testing.T) {
	if notes := New(home, nil).Notes(); len(notes) != 4 || !strings.Contains(notes[3], "1 more") {
		t.Error(notes)
	}
	if notes := New(home, []string{"pump"}).Notes(); !slices.Contains(notes, "Note: Pump : Load: d") {
		t.Error(notes)
	}
}
