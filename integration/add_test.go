//go:build unix

package integration

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/internal/check"
)

// furnished is a broker with a few devices on it.
func furnished(t *testing.T) *mosquitto {
	t.Helper()
	broker := newMosquitto(t, "").start()
	client := broker.client()
	retain := func(topic, message string) { await(t, client.Publish(topic, 1, true, message)) }
	for i, e := range []struct{ component, device, keys string }{
		{"sensor", "Kitchen sensor", `"dev_cla": "temperature", "unit_of_meas": "°C", "stat_t": "z/k", "val_tpl": "{{ value_json.t }}", "avty_t": "z/up", "exp_aft": 600`},
		{"sensor", "Kitchen sensor", `"dev_cla": "humidity", "unit_of_meas": "%", "stat_t": "z/k", "val_tpl": "{{ value_json.h }}", "avty_t": "z/up", "exp_aft": 600`},
		{"sensor", "Kitchen sensor", `"dev_cla": "battery", "unit_of_meas": "%", "stat_t": "z/k", "val_tpl": "{{ value_json.b }}", "ent_cat": "diagnostic"`},
		{"binary_sensor", "Kitchen window", `"name": null, "dev_cla": "window", "stat_t": "z/w", "avty_t": "z/up"`},
		{"sensor", "Kitchen-sensor", `"name": "Level", "stat_t": "+/tank"`},
		{"sensor", "Kitchen-sensor", `"name": "Broken", "stat_t": "a/#/b"`},
	} {
		retain(fmt.Sprintf("homeassistant/%s/e%d/config", e.component, i), fmt.Sprintf(`{"uniq_id": "e%d", "dev": {"ids": %[2]q, "name": %[2]q}, %s}`, i, e.device, e.keys))
	}
	retain("z/k", `{"t": 21.46, "h": 48, "b": 90, "unannounced": 1}`)
	retain("tele/washer/SENSOR", `{"ENERGY": {"Power": 67, "Voltage": 230}}`)
	return broker
}

func TestAddPrintsThePageThatTheNamesAskFor(t *testing.T) {
	t.Parallel()
	broker := furnished(t)
	for _, c := range []struct {
		names  string
		status int
		want   string
	}{
		{"KITCHEN SENSOR", 0, `- id: kitchen-sensor
  title: Kitchen sensor
  topic: z/k
  availability: z/up
  stale_after: 10m
  rows:
    - {label: Temp, icon: thermometer, field: t, decimals: 1, unit: °C}
    - {label: Humidity, icon: humidity, field: h, decimals: 0, unit: "%"}
`},
		{"Kitchen|sensor|battery", 0, "title: Kitchen sensor Battery\n  topic: z/k\n  icon: battery\n  field: b\n"},
		{"Kitchen sensor temperature|window", 0, "- label: Window\n      topic: z/w\n      availability: z/up\n"},
		{"tele/washer/SENSOR|energy.power", 0, "title: Washer Power\n  topic: tele/washer/SENSOR\n  icon: flash\n  field: ENERGY.Power\n"},
		{"z/k|unannounced", 0, "field: unannounced"},
		{"not/yet|a.b", 0, "topic: not/yet\n  field: a.b\n"},
		{"not/yet", 0, "topic: not/yet\n  field: .\n"},
		{"kitchen", 2, `"Kitchen window"`},
		{"Kitchen sensr", 2, "nearest are:\noledbot: \"Kitchen sensor\""},
		{"tele/washer/SENSOR|Powr", 2, "ENERGY.Power"},
		{"a/#/b|x", 2, "is not a topic filter"},
	} {
		expect(t, command(t, "oledbot", append([]string{"add", "--print", "--wait=0s", "--broker", broker.url()}, strings.Split(c.names, "|")...)...), c.status, c.want)
	}
}

func TestAddWritesEachThingOnce(t *testing.T) {
	t.Parallel()
	broker := furnished(t)
	path := writeFile(t, "oledbot.yaml", fmt.Sprintf("mqtt: {broker: %q}\nboard: {platform: sim}\ndisplays:\n  - {name: hall, panel: zjy004}\n"+
		"  - name: desk\n    panel: ssd1306-128x64\n    address: 0x3D\n", broker.url()))
	add := func(want string, names ...string) {
		t.Helper()
		expect(t, command(t, "oledbot", append([]string{"add", "--wait=0s", "--config", path, "--display", "desk"}, names...)...), 0, want)
	}
	edit := func(from, to string) {
		t.Helper()
		file, err := os.ReadFile(path)
		check.Must(t, err, os.WriteFile(path, []byte(strings.Replace(string(file), from, to, 1)), 0o600))
	}
	add(`Added the page "kitchen-sensor" to desk, in `+path+"\n┌ desk ─", "Kitchen sensor")
	add(`"kitchen-sensor" of desk shows that already`, "kitchen sensor")
	add(`Added the page "kitchen-sensor-2"`, "Kitchen-sensor")
	add(`"kitchen-sensor-2" of desk shows that already`, "Kitchen-sensor")
	add(`Added the page "kitchen-sensor-temperature"`, "Kitchen sensor", "temperature")
	edit("    - {label: Temp", "    - {label: Battery, field: b}\n          - {label: Temp")
	add(`"kitchen-sensor" of desk shows that already`, "Kitchen sensor")
	edit("id: kitchen-sensor\n", "id: mine\n")
	add(`"mine" of desk shows that already`, "Kitchen sensor")
	add(`Added the page "kitchen-sensor-kitchen-window"`, "Kitchen sensor", "Kitchen window")
	expect(t, command(t, "oledbot", "config", "check", path), 0, "is good")
	expect(t, command(t, "oledbot", "add", "--config", path, "--display", "attic", "window"), 2, "only hall, desk")
}

func TestAddPrintsThePageWhereItCannotWrite(t *testing.T) {
	t.Parallel()
	broker := furnished(t)
	asJSON := writeFile(t, "oledbot.json", `{"board": {"platform": "sim"}, "displays": [{"panel": "zjy004"}]}`)
	broken, mistyped := writeFile(t, "broken.yaml", "displays: [\n"), writeFile(t, "mistyped.yaml", "board: {platform: sim}\ndisplays: [{panle: zjy004}]\n")
	for path, why := range map[string]string{asJSON: "YAML", "": "oledbot config init", broken: "check the quotes", mistyped: "panle", broken + ".gone": "no such file"} {
		p := launch(t, command(t, "oledbot", "add", "--wait=0s", "--broker", broker.url(), "--config", path, "window"))
		if p.wait() != 1 || !strings.Contains(p.String(), "- id: kitchen-window\n") || !strings.Contains(p.String(), why) {
			t.Errorf("with the file %q, it said:\n%s", path, p)
		}
	}
	expect(t, command(t, "oledbot", "add", "--wait=0s", "--broker", broker.url(), "--config", broken, "--print", "window"), 0, "- id: kitchen-window\n")
	// The file may hold the login or the prefix that was needed.
	expect(t, command(t, "oledbot", "add", "--wait=0s", "--broker", broker.url(), "--config", mistyped, "attic"), 2, "panle")
	expect(t, command(t, "oledbot", "add", "--config", mistyped, "window"), 2, "give --broker")
}
