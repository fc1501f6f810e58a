//go:build unix

package integration

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
	"github.com/oledbot/oledbot/mqttbridge"
)

// An entity is what Home Assistant knows of one.
type entity struct {
	ID, State, Name, Unit, Class, Icon, Device string
	Translated                                 string
	Precision                                  *int
}

// A run is one firing of an automation, which testdata/homeassistant.py plays.
type run struct {
	Variables map[string]any
	House     []entity
	Trigger   string // the id of the entity that changed
}

type publishAction struct {
	Data struct{ Topic, Payload string }
}

// jinjaPython finds a Python that has Jinja. Debian's may not be the first on the PATH.
func jinjaPython(t *testing.T) string {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", need(t, "python3")} {
		if exec.Command(python, "-c", "import jinja2").Run() == nil {
			return python
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatal("python3-jinja2 is not installed")
	}
	t.Skip("python3-jinja2 is not installed")
	return ""
}

// draws runs an action, and checks that a display takes its message whole and shows a card.
func (a publishAction) draws(t *testing.T, firing run, wantTopic string, want render.Card) {
	t.Helper()
	job, err := json.Marshal(map[string]any{"Templates": []string{a.Data.Topic, a.Data.Payload}, "Run": firing})
	check.Must(t, err)
	python := exec.Command(jinjaPython(t), "testdata/homeassistant.py")
	python.Stdin, python.Stderr = bytes.NewReader(job), os.Stderr
	output, err := python.Output()
	var message []string
	check.Must(t, err, json.Unmarshal(output, &message))
	// A still shows only the first rows, so the words are compared too.
	var sent struct {
		Title, Text string
		Rows        []render.Row
	}
	check.Must(t, json.Unmarshal([]byte(message[1]), &sent))
	if message[0] != wantTopic || sent.Title != want.Title || sent.Text != want.Text || !slices.Equal(sent.Rows, want.Rows) {
		t.Fatalf("the action publishes %s, want %+v", message, want)
	}

	display := rig.Named("rb132").Start(t)
	bridge := mqttbridge.New(display.OLED, "none")
	defer bridge.Halt()
	warnings, err := bridge.Submit(t.Context(), strings.SplitN(wantTopic, "/", 3)[2], []byte(message[1]))
	check.Must(t, append(warnings, err, bridge.Start())...)
	clip, err := display.Screen().Card(want)
	check.Must(t, err)
	check.Eventually(t, "the glass shows "+message[1], func() bool { return bytes.Equal(display.Glass.Image().Pix, clip.Still().Pix) })
}

// fillBlueprint returns a blueprint's action, and its variables for some inputs.
func fillBlueprint(t *testing.T, name string, inputs map[string]any) (publishAction, map[string]any) {
	t.Helper()
	var file struct {
		Blueprint struct {
			Input map[string]struct{ Default any }
		}
		Variables map[string]yaml.Node
		Actions   []publishAction
	}
	check.Must(t, yaml.Unmarshal([]byte(readDoc(t, "docs/blueprints/"+name)), &file))
	variables := map[string]any{}
	for variable, node := range file.Variables {
		value, given := inputs[node.Value]
		if node.Tag != "!input" {
			check.Must(t, node.Decode(&value))
			variables[variable] = value
			continue
		}
		if !given {
			value = file.Blueprint.Input[node.Value].Default
		}
		if variables[variable] = value; value == nil {
			t.Fatalf("the variable %s has no input", variable)
		}
	}
	return file.Actions[0], variables
}

// showsRows checks the page that the entities blueprint makes of a house.
func showsRows(t *testing.T, inputs map[string]any, house []entity, want []render.Row) {
	t.Helper()
	if inputs["entities"] == nil {
		var ids []string
		for _, e := range house {
			ids = append(ids, e.ID)
		}
		inputs["entities"] = ids
	}
	action, variables := fillBlueprint(t, "show-entities.yaml", inputs)
	action.draws(t, run{Variables: variables, House: house}, "oledbot/all/page/entities", render.Card{Rows: want})
}

func TestTheEntitiesBlueprintShowsWhatADashboardShows(t *testing.T) {
	t.Parallel()
	var house []entity
	var want []render.Row
	for _, c := range []struct {
		entity
		icon, value string
	}{
		{entity{ID: "sensor.deck", Name: `Jo's "deck"`, State: "21.3999996185303", Unit: "°C", Class: "temperature"}, "thermometer", "21.4°C"},
		{entity{ID: "sensor.oven", Name: `Oven\`, State: "1200", Unit: "W", Icon: "mdi:fire"}, "mdi:fire", "1200 W"},
		{entity{ID: "sensor.hall", State: "21.456789", Unit: "°C"}, "", "21.46°C"},
		{entity{ID: "sensor.exact", State: "21.5", Unit: "°C", Precision: new(2)}, "", "21.50°C"},
		{entity{ID: "sensor.grid", State: "-5.551115123125783e-17", Unit: "W", Class: "power"}, "flash", "0 W"},
		{entity{ID: "sensor.leak", State: "1.23456e-05", Unit: "A"}, "", "0.00001235 A"},
		{entity{ID: "sensor.meter", State: "123400.000001", Unit: "kWh"}, "", "123400 kWh"},
		{entity{ID: "sensor.price", State: "0.2834", Unit: "EUR/kWh"}, "", "0.2834 EUR/kWh"},
		{entity{ID: "sensor.latitude", State: "52.520008", Unit: "°"}, "", "52.520008°"},
		{entity{ID: "number.sum", State: "0.30000000000000004"}, "", "0.3"},
		{entity{ID: "input_text.code", State: "1.500000"}, "", "1.500000"},
		{entity{ID: "sensor.air", State: "612.4", Unit: "ppm", Class: "carbon_dioxide", Precision: new(0)}, "co2", "612 ppm"},
		{entity{ID: "sensor.cell", State: "17", Unit: "%", Class: "battery"}, "battery-20", "17%"},
		{entity{ID: "sensor.full", State: "255", Unit: "%", Class: "battery"}, "battery-100", "255%"},
		{entity{ID: "sensor.flat", State: "unavailable", Unit: "%", Class: "battery"}, "battery-unknown", "--"},
		{entity{ID: "lock.gate", State: "unknown"}, "help", "--"},
		{entity{ID: "binary_sensor.door", State: "on", Class: "door", Translated: "Open"}, "door-open", "Open"},
		{entity{ID: "binary_sensor.bolt", State: "on", Class: "lock", Translated: "Unlocked"}, "lock-open", "Unlocked"},
		{entity{ID: "light.desk", State: "off", Translated: "Aus"}, "lightbulb-off", "Aus"},
		{entity{ID: "person.jo", State: "not_home", Translated: "Away"}, "account", "Away"},
		{entity{ID: "weather.home", State: "partlycloudy", Translated: "Partly cloudy"}, "partlycloudy", "Partly cloudy"},
		{entity{ID: "sensor.today", State: "2099-06-14T23:30:00+00:00", Class: "timestamp"}, "clock", "01:30"},
		{entity{ID: "button.ring", State: "2099-06-15T22:30:00.123456+00:00"}, "hand", "16 Jun 00:30"},
		{entity{ID: "input_datetime.wake", State: "2099-06-15 07:00:00"}, "clock", "07:00"},
		{entity{ID: "sensor.boot", State: "2024-12-31T23:30:00+00:00", Class: "timestamp"}, "clock", "01 Jan 2025"},
		{entity{ID: "sensor.no_date", State: "2099-13-45T00:00"}, "", "2099-13-45T00:00"},
	} {
		house = append(house, c.entity)
		want = append(want, render.Row{Icon: c.icon, Label: cmp.Or(c.Name, c.ID), Value: c.value})
	}
	showsRows(t, map[string]any{}, house, want)
	showsRows(t, map[string]any{"entities": "sensor.typo"}, nil, []render.Row{{Label: "sensor.typo", Value: "--"}})
}

func TestTheEntitiesBlueprintShortensLabelsButKeepsThemApart(t *testing.T) {
	t.Parallel()
	// A name has a colon after its device's.
	for _, c := range []struct{ names, own, want []string }{
		{names: []string{"Living Room Temperature", "Living Room Humidity", "Living Room"}, want: []string{"Temperature", "Humidity", "Living Room"}},
		{names: []string{"Living Room: CO2", "Living Room: Noise", "Hall: Light"}, want: []string{"CO2", "Noise", "Hall Light"}},
		{names: []string{"Den: CO2", "Den: Noise", "Hall: CO2", "Hall: Noise"}, want: []string{"Den CO2", "Den Noise", "Hall CO2", "Hall Noise"}},
		{names: []string{"Bed Room 1", "Bed Room 2"}, want: []string{"Bed Room 1", "Bed Room 2"}},
		{names: []string{"Living Room: CO2"}, want: []string{"Living Room CO2"}},
		{names: []string{"Den CO2", "Den Noise", "Den Light"}, own: []string{"", "2.50"}, want: []string{"CO2", "2.50", "Light"}},
	} {
		var house []entity
		var want []render.Row
		for i, name := range c.names {
			e := entity{ID: fmt.Sprint("sensor.s", i), State: "1", Name: strings.Replace(name, ":", "", 1)}
			if device, _, has := strings.Cut(name, ":"); has {
				e.Device = device
			}
			house, want = append(house, e), append(want, render.Row{Label: c.want[i], Value: "1"})
		}
		showsRows(t, map[string]any{"row_labels": c.own}, house, want)
	}
}

func TestEveryIconOfTheEntitiesBlueprintIsBuiltIn(t *testing.T) {
	t.Parallel()
	var file struct {
		Variables struct{ Icons map[string]yaml.Node }
	}
	check.Must(t, yaml.Unmarshal([]byte(readDoc(t, "docs/blueprints/show-entities.yaml")), &file))
	if len(file.Variables.Icons) == 0 {
		t.Fatal("the blueprint has no icons")
	}
	names := []string{"help", "timer-sand"}
	for level := 0; level <= 100; level += 10 {
		names = append(names, fmt.Sprint("battery-", level))
	}
	for _, node := range file.Variables.Icons {
		byState := map[string]string{"": node.Value}
		if node.Kind == yaml.MappingNode {
			clear(byState)
			check.Must(t, node.Decode(&byState))
		}
		names = slices.AppendSeq(names, maps.Values(byState))
	}
	screen := render.Screen{Width: 128, Height: 32}
	for _, name := range names {
		clip, err := screen.Card(render.Card{Rows: []render.Row{{Icon: name}}})
		if err != nil || rig.Ink(clip.Still()).Empty() {
			t.Errorf("%s is not drawn: %v", name, err)
		}
	}
}

func TestTheNotifyBlueprintKeepsAMessageAsItIsWritten(t *testing.T) {
	t.Parallel()
	house := []entity{{ID: "sensor.price", State: "21.50", Precision: new(3)}}
	for message, want := range map[string]string{
		"Jo's \"parcel\"\nis here":           "Jo's \"parcel\"\nis here",
		"21.50":                              "21.50",
		"{{ trigger.to_state.state }}":       "21.50",
		"{{ states('sensor.price') | int }}": "21",
		`{{ '+4930' }}{{ '\u200b' }}`:        "+4930",
		"{{ '1,50' }}":                       "1,50",
		"{{ '[1.10,2]' }}":                   "[1.10,2]",
		"{{ '007' }}":                        "007",
		"{{ true }}":                         "True",
	} {
		action, variables := fillBlueprint(t, "notify.yaml", map[string]any{"message": message, "title": 42, "hold": true})
		action.draws(t, run{Variables: variables, House: house, Trigger: "sensor.price"}, "oledbot/all/notify", render.Card{Title: "42", Icon: "bell", Text: want})
	}
}

func TestTheHomeAssistantPageOfTheManualWorks(t *testing.T) {
	t.Parallel()
	samples := blocks(t, "docs/home-assistant.md", "yaml")
	onTheSimulator := strings.Replace(samples[0], "raspi", "sim", 1)
	expect(t, command(t, "oledbot", "config", "check", writeFile(t, "a.yaml", onTheSimulator)), 0, "is good")

	var action publishAction
	check.Must(t, yaml.Unmarshal([]byte(samples[1]), &action))
	for state, text := range map[string]string{"21.5": "21.5°", "unavailable": "--", `2"`: `2"°`} {
		action.draws(t, run{House: []entity{{ID: "sensor.outside", State: state}}}, "oledbot/desk/page/outside", render.Card{Title: "Outside", Icon: "thermometer", Text: text})
	}
}
