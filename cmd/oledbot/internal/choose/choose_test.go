package choose_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/choose"
)

func home() choose.Broker {
	heard := catalog.New("homeassistant", "oledbot")
	for i, e := range []struct{ device, model, name, keys string }{
		{"Kitchen", "", "Temperature", `"stat_t": "z/Kitchen", "val_tpl": "{{ value_json.t }}"`},
		{"Kitchen", "", "Battery", `"stat_t": "z/Kitchen", "val_tpl": "{{ value_json.b }}", "ent_cat": "diagnostic"`},
		{"Kitchen", "", "Dew point", `"stat_t": "z/Kitchen", "val_tpl": "{{ value_json.t - 5 }}"`},
		{"Kitchen window", "", "Angle", `"stat_t": "z/w", "avty_mode": "any", "avty": [{"t": "a"}, {"t": "b"}]`},
		{"Upstairs/Hall lamp", "", "Level", `"stat_t": "z/l"`},
		{"Plug", "A", "Power", `"stat_t": "z/a"`},
		{"Plug", "B", "Power", `"stat_t": "z/b"`},
		{"Lock", "", "PIN code", `"stat_t": "z/pin"`},
		{"Router", "", "Uptime", `"stat_t": "z/up", "ent_cat": "diagnostic"`},
	} {
		announcement := fmt.Sprintf(`{"dev": {"ids": "%s%s", "name": %[1]q, "mdl": %[2]q}, "name": %q, %s}`, e.device, e.model, e.name, e.keys)
		heard.Hear(fmt.Sprintf("homeassistant/sensor/e%d/config", i), []byte(announcement), true)
	}
	heard.Hear("z/Kitchen", []byte(`{"t": 21, "b": 90, "extra": 1}`), true)
	heard.Hear("tele/meter", []byte(`{"ENERGY": {"Power": [1, 2], "Total": 3}}`), true)
	heard.Hear("many", []byte(`[0, 1, 2, 3, 4, 5, 6, 7]`), true)
	return choose.From(heard)
}

func TestNamesGiveValues(t *testing.T) {
	broker := home()
	for names, want := range map[string]struct{ values, note string }{
		"KITCHEN":                    {"z/Kitchen t", "Kitchen: Dew point: its template"},
		"kitchen|window":             {"z/w", "cannot follow its availability"},
		"window|angle":               {"z/w", "cannot follow its availability"},
		"kitchen|batt|temperature":   {"z/Kitchen b, z/Kitchen t", ""},
		"Kitchen battery|Kitchen|b":  {"z/Kitchen b", ""},
		"level|Plug (B)":             {"z/l, z/b", ""},
		"upstairs/hall":              {"z/l", ""},
		"lock|pin code":              {"z/pin", ""},
		"z/up":                       {"z/up", ""},
		"z/kitchen|extra|.t":         {"z/Kitchen extra, z/Kitchen t", ""},
		"tele/meter|energy.power":    {"tele/meter ENERGY.Power[0], tele/meter ENERGY.Power[1]", ""},
		`tele/meter|ENERGY["Total"]`: {"tele/meter ENERGY.Total", ""},
		"many":                       {"many [0], many [1], many [2], many [3], many [4], many [5]", "left out [6], [7]"},
		"not/yet|Temperature":        {"not/yet Temperature", "nothing has come"},
		"not/yet|a.b":                {"not/yet a.b", "nothing has come"},
	} {
		things, notes, err := broker.Named(strings.Split(names, "|"))
		var values []string
		for _, thing := range things {
			for _, e := range thing.Entities {
				values = append(values, strings.TrimSpace(e.Topic+" "+e.Field))
			}
		}
		said := strings.Join(notes, "\n")
		if err != nil || strings.Join(values, ", ") != want.values || !strings.Contains(said, want.note) || want.note == "" && said != "" {
			t.Errorf("%s: got %q, %q, %v", names, values, notes, err)
		}
	}
}

func TestNamesThatGiveNothingSayWhatToType(t *testing.T) {
	broker := home()
	for names, want := range map[string]string{
		"plug":              "name one:\n  \"Plug (A)\"\n  \"Plug (B)\"",
		"kitch":             "name one:\n  \"Kitchen\"\n  \"Kitchen window\"",
		"power":             `"Plug (B)" "Power"`,
		"Kitchn":            "nearest are:\n  \"Kitchen\"",
		"Kitchen|Batery":    "nearest are:\n  \"Kitchen\" \"Battery\"",
		"Kitchen|dew point": "is never run: add its topic instead, z/Kitchen",
		"tele/meter|lamp":   `nothing is called "lamp"`,
		"Kitchen|level":     `nothing is called "level"`,
		"router":            `"Router" "Uptime"`,
		"lock":              "secret",
		" ":                 "a name is empty",
	} {
		if things, _, err := broker.Named(strings.Split(names, "|")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, %v", names, things, err)
		}
	}
}
