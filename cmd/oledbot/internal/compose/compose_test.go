package compose_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/choose"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/compose"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
)

// device has a sensor for each name, in a field of its own on the topic z/DEVICE.
func device(name string, sensors ...string) choose.Thing {
	thing := choose.Thing{Device: catalog.Device{Name: name}, Whole: true}
	for i, sensor := range sensors {
		e := catalog.Entity{Name: sensor, Kind: "sensor", Topic: "z/" + name}
		e.Field = fmt.Sprint("f", i)
		thing.Entities = append(thing.Entities, e)
	}
	return thing
}

func pageOf(t *testing.T, things ...choose.Thing) compose.Page {
	t.Helper()
	page, _, err := compose.New(things)
	check.Must(t, err)
	return page
}

func titleAndLabels(page compose.Page) string {
	var all []string
	for _, m := range regexp.MustCompile(`title: (.*)|label: ([^,\n]*)`).FindAllStringSubmatch(page.YAML(), -1) {
		all = append(all, m[1]+m[2])
	}
	return strings.Join(all, "|")
}

func TestTitlesAndLabelsTellValuesApart(t *testing.T) {
	for want, things := range map[string][]choose.Thing{
		"Hall Temp":                            {device("Hall", "Temperature")},
		"Hall|Temp|Light":                      {device("Hall", "Temperature", "Illuminance")},
		"Hall|Temperature|Local temperature":   {device("Hall", "Temperature", "Local temperature")},
		"Temperature|Hall|Loft":                {device("Hall", "Temperature"), device("Loft", "Temperature")},
		"Shed|Door Battery|Pump Flow":          {device("Shed door", "Battery level"), device("Shed pump", "Flow")},
		`"Hall, Loft"|Hall Rain|Loft Humidity`: {device("Hall", "Rain"), device("Loft", "Humidity air")},
	} {
		if got := titleAndLabels(pageOf(t, things...)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestANameThatSaysMoreThanItsIconStays(t *testing.T) {
	one := func(name, entity, class string) choose.Thing {
		thing := device(name, entity)
		if thing.Entities[0].Class = class; class == "" {
			thing.Entities[0].Kind, thing.Entities[0].Words = "switch", map[string]string{"ON": "On"}
		}
		return thing
	}
	for want, things := range map[string][]choose.Thing{
		"Freezer":                       {one("Freezer", "Local temperature", "temperature")},
		"Freezer Alarm limit":           {one("Freezer", "Alarm limit", "temperature")},
		"Garage door":                   {one("Garage door", "Door", "garage_door")},
		"Heat pump Pump":                {one("Heat pump", "Pump", "")},
		"Window Wind":                   {device("Window", "Wind")},
		"Garden wind":                   {device("Garden wind", "Wind")},
		`"Hall, Loft"|Hall Target|Loft`: {one("Hall", "Target", "temperature"), one("Loft", "Temperature", "temperature")},
		"Valve|Hall|Loft":               {one("Valve hall", "Temperature", "temperature"), one("Valve loft", "Temperature", "temperature")},
		"Valve Target|Hall|Loft":        {one("Valve hall", "Target", "temperature"), one("Valve loft", "Target", "temperature")},
		"Plug Child lock|Hall|Loft":     {one("Plug hall", "Child lock", ""), one("Plug loft", "Child lock", "")},
	} {
		if got := titleAndLabels(pageOf(t, things...)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestARowWithItsOwnTopicHasItsOwnAvailability(t *testing.T) {
	shed := device("Shed", "Rain", "Wind")
	shed.Entities[0].Availability = scene.Availability{{Source: "up", Field: "value"}}
	shed.Entities[0].StaleAfter, shed.Entities[1].StaleAfter, shed.Entities[1].Topic = time.Hour, time.Hour, "$share/g/wind"
	const want = `id: shed
title: Shed
stale_after: 1h
rows:
  - label: Rain
    topic: z/Shed
    availability: {topic: up, field: value}
    field: f0
  - {label: Wind, topic: wind, field: f1}
`
	if got := pageOf(t, shed).YAML(); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestWhatIsLeftOutIsNamed(t *testing.T) {
	big := device("Big", strings.Split("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "")...)
	big.Entities[0].Topic = "a/#/b"
	page, notes, err := compose.New([]choose.Thing{big})
	if err != nil || strings.Count(page.YAML(), "label:") != 24 || len(notes) != 2 || !strings.Contains(notes[0], "Big A") || !strings.Contains(notes[1], "Big Z") {
		t.Error(page.YAML(), notes, err)
	}
}

func TestAPageIsKnownAgain(t *testing.T) {
	hall := pageOf(t, device("Hall", "Rain", "Wind"))
	tank := choose.Thing{Device: catalog.Device{Name: "tank", IsTopic: true, Entities: []catalog.Entity{{Topic: "tank"}}}, Whole: true}
	for _, c := range []struct {
		page  compose.Page
		pages string
		id    string
		there bool
	}{
		{hall, `[{text: x}, {Topic: z/Hall, rows: [{field: .f1}, {field: ["f0"]}]}]`, "configured-2", true},
		{hall, `[{id: mine, topic: z/Hall, rows: [{field: f0}, {field: f1}, {field: more}]}]`, "mine", true},
		{hall, `[{id: mine, title: Hall, topic: z/Hall, field: f0}]`, "mine", true},
		{hall, `[{id: hall, topic: z/Hall, text: "{{ .f0 }}"}]`, "hall", true},
		{hall, `[{id: hall-rain, title: Hall, topic: z/Hall, field: f0}]`, "hall", false},
		{hall, `[{id: hall, text: Welcome}, {id: hall-2, topic: other}]`, "hall-3", false},
		{pageOf(t, device("Hall", "Rain", "Wind"), device("Loft", "Rain")),
			`[{id: hall-wind-loft-rain, title: "Hall, Loft", rows: [{topic: z/Hall, field: f1}, {topic: z/Loft, field: f0}]}]`, "hall-loft", false},
		{pageOf(t, tank), `[{topic: tank, unit: l}]`, "configured-1", true},
		{pageOf(t, tank), `[{topic: tank, text: "{{ if lt . 5 }}Empty{{ end }}"}]`, "tank", false},
	} {
		var file yaml.Node
		check.Must(t, yaml.Unmarshal([]byte(c.pages), &file))
		if id, there := c.page.Among(file.Content[0].Content); id != c.id || there != c.there {
			t.Errorf("among %s: got %s, %v", c.pages, id, there)
		}
	}
}
