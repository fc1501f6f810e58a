package preview_test

import (
	"compress/gzip"
	"encoding/json"
	"flag"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/choose"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/compose"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/preview"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

var pictures = flag.String("pictures", "", "save each device's pictures in this folder")

var datasheetPanels = []string{"aom12832a1", "zjy004", "hp12832", "rb132", "n069"}

func announced(t *testing.T) *catalog.Catalog {
	t.Helper()
	folder := os.Getenv("OLEDBOT_DISCOVERY")
	if folder == "" {
		t.Skip("OLEDBOT_DISCOVERY names no folder of announcements")
	}
	paths, err := filepath.Glob(filepath.Join(folder, "*.jsonl.gz"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no announcements in %s: %v", folder, err)
	}
	heard := catalog.New("homeassistant", "oledbot")
	for _, path := range paths {
		file, err := os.Open(path)
		check.Must(t, err)
		lines, err := gzip.NewReader(file)
		check.Must(t, err)
		for decoder := json.NewDecoder(lines); decoder.More(); {
			var message struct{ Topic, Payload string }
			check.Must(t, decoder.Decode(&message))
			heard.Hear(message.Topic, []byte(message.Payload), true)
		}
		check.Must(t, file.Close())
	}
	return heard
}

// pageOf ends the test unless the page passes the configuration's check with no warning.
func pageOf(t *testing.T, broker choose.Broker, names ...string) *config.Config {
	t.Helper()
	things, _, err := broker.Named(names)
	check.Must(t, err)
	page, leftOut, err := compose.New(things)
	check.Must(t, err)
	if labels := regexp.MustCompile(`label: [^,\n]*`).FindAllString(page.YAML(), -1); len(slices.Compact(slices.Sorted(slices.Values(labels)))) < len(labels) {
		t.Errorf("two rows have one label:\n%s", page.YAML())
	}
	c, err := preview.Alone(page.YAML())
	if err != nil || len(leftOut)+len(c.Warnings) > 0 {
		t.Fatalf("%v %q %+v\n%s", err, leftOut, c, page.YAML())
	}
	return c
}

func draw(t *testing.T, page *config.Config, heard *catalog.Catalog, panelName string) *image.Gray {
	t.Helper()
	p, err := panel.Lookup(panelName)
	check.Must(t, err)
	glass, warnings, err := preview.Draw(page, config.Display{Panel: p}, heard)
	check.Must(t, append(warnings, err)...)
	return glass
}

func shows(t *testing.T, page *config.Config, heard *catalog.Catalog, card render.Card) {
	t.Helper()
	for _, name := range datasheetPanels {
		clip, err := driver.New(nil, rig.Named(name).Panel).Screen().Card(card)
		check.Must(t, err)
		rig.Same(t, draw(t, page, heard, name), clip.Still())
	}
}

// report has a device say something for each of its entities.
func report(t *testing.T, heard *catalog.Catalog, d catalog.Device) {
	t.Helper()
	messages := map[string]map[string]string{}
	for _, e := range d.Entities {
		value := "21.46"
		for sent := range e.Words {
			value = max(value, sent)
		}
		if messages[e.Topic] == nil {
			messages[e.Topic] = map[string]string{}
		}
		messages[e.Topic][e.Field] = value
	}
	for topic, fields := range messages {
		message, err := json.Marshal(fields)
		check.Must(t, err)
		if whole, isWhole := fields[""]; isWhole {
			message = []byte(whole)
		}
		heard.Hear(topic, message, true)
	}
}

func TestEveryAnnouncedDeviceGivesAGoodPageOnEveryPanel(t *testing.T) {
	heard, drawn := announced(t), 0
	broker := choose.From(heard)
	for _, d := range heard.Devices() {
		if len(d.Entities) == 0 {
			continue
		}
		names := []string{d.Name}
		if !slices.ContainsFunc(d.Entities, func(e catalog.Entity) bool { return !e.Minor }) {
			names = append(names, d.Entities[0].Name)
		}
		page := pageOf(t, broker, names...)
		report(t, heard, d)
		for _, name := range datasheetPanels {
			glass := draw(t, page, heard, name)
			if rig.Ink(glass).Empty() {
				t.Errorf("%s is dark on %s", d.Name, name)
			}
			if *pictures != "" {
				file, err := os.Create(filepath.Join(*pictures, fmt.Sprintf("%03d-%s.png", drawn, name)))
				check.Must(t, err)
				check.Must(t, png.Encode(file, glass), file.Close())
			}
		}
		drawn++
	}
	if t.Logf("%d devices drawn", drawn); drawn == 0 {
		t.Error("no device has anything to read")
	}
}

func TestEveryAnnouncedDoorShowsOpenWhenItIs(t *testing.T) {
	heard, doors := announced(t), 0
	broker := choose.From(heard)
	for _, d := range heard.Devices() {
		for _, e := range d.Entities {
			if e.Class != "door" || e.Field != "contact" {
				continue
			}
			doors++
			page := pageOf(t, broker, d.Name, "contact")
			for message, word := range map[string]string{`{"contact": false}`: "Open", `{"contact": true}`: "Closed"} {
				heard.Hear(e.Topic, []byte(message), true)
				shows(t, page, heard, render.Card{Title: strings.TrimSpace(d.Name + " " + e.Name), Icon: "door", Text: word})
			}
		}
	}
	if doors == 0 {
		t.Error("there is no door")
	}
}

func TestOtherSendersShowWhatFindLists(t *testing.T) {
	heard := catalog.New("homeassistant", "oledbot")
	for _, sender := range []string{"esphome", "zwave", "opendtu", "tasmota"} {
		file, err := os.ReadFile("../catalog/testdata/" + sender + ".txt")
		check.Must(t, err)
		for line := range strings.Lines(string(file)) {
			topic, payload, _ := strings.Cut(line, " ")
			heard.Hear(topic, []byte(payload), true)
		}
	}
	broker := choose.From(heard)
	for names, card := range map[string]render.Card{
		"Garage":                   {Title: "Garage", Icon: "garage", Text: "Open"},
		"Lamp":                     {Title: "Lamp Dimmer", Icon: "lightbulb", Text: "58%"},
		"Gate":                     {Title: "Gate Lock", Icon: "key", Text: "offline"},
		"Hall|door":                {Title: "Hall Door", Icon: "door", Text: "Open"},
		"Shed|frost":               {Title: "Shed Frost limit", Text: "4.3°C"},
		"Roof|yieldtotal":          {Title: "Roof YieldTotal", Icon: "meter", Text: "812.35 kWh"},
		"Weather|power":            {Title: "Weather Power", Icon: "flash", Text: "0.089 W"},
		"Tasmota (Generic, blind)": {Title: "Tasmota Position", Icon: "blinds", Text: "30%"},
	} {
		t.Run(names, func(t *testing.T) { shows(t, pageOf(t, broker, strings.Split(names, "|")...), heard, card) })
	}
}

func TestAStrangersTextStaysTextOnTheGlass(t *testing.T) {
	for text, want := range map[string]string{
		"{{ hostname }}": "", "{{{ x }}} {{": "", "a`b \"c\" 'd'": "", "a: b # c": "", "- [x], {y}": "", "null": "", "*a &b !c": "", `C:\n`: "",
		"two\nlines": "two lines", "x\x1b[2J\a": "x [2J",
	} {
		if want == "" {
			want = text
		}
		heard := catalog.New("homeassistant", "oledbot")
		quoted, err := json.Marshal(text)
		check.Must(t, err)
		announce := func(id, keys string) {
			heard.Hear("homeassistant/sensor/"+id+"/config", fmt.Appendf(nil, `{"dev": {"ids": "x", "name": %s}, %s}`, quoted, keys), true)
		}
		announce("a", fmt.Sprintf(`"name": "Z%s, "stat_t": "a/1", "unit_of_meas": %s`, quoted[1:], quoted))
		announce("b", `"name": "Other", "stat_t": "$share/g/a/2"`)
		heard.Hear("a/1", []byte("5"), true)
		heard.Hear("a/2", []byte("7"), true)
		shows(t, pageOf(t, choose.From(heard), text, "other"), heard, render.Card{Title: want + " Other", Text: "7"})
		rows := []render.Row{{Label: "Z" + want, Value: "5 " + want}, {Label: "Other", Value: "7"}}
		shows(t, pageOf(t, choose.From(heard), text), heard, render.Card{Title: want, Rows: rows})
	}
}

func TestAnyTopicOfAnAvailabilityFilterCanSayOffline(t *testing.T) {
	page, err := preview.Alone(`{topic: hall/t, availability: "up/+"}`)
	check.Must(t, err)
	heard := catalog.New("homeassistant", "oledbot")
	for _, message := range [][2]string{{"hall/t", "21"}, {"up/hub", "offline"}, {"up/hall", "online"}} {
		heard.Hear(message[0], []byte(message[1]), true)
	}
	shows(t, page, heard, render.Card{Text: "offline"})
}
