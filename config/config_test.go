package config

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/oledbot/oledbot/driver"
)

const onSim = "board: {platform: sim}\n"

func write(t *testing.T, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func parse(t *testing.T, yaml string) *Config {
	t.Helper()
	c, err := Parse([]byte(yaml), nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestEveryFormatAndEncodingReadsAlike(t *testing.T) {
	utf16 := func(text string) string {
		encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		return encoded
	}
	for name, text := range map[string]string{
		"a.yaml": "---\nMQTT:\n  username: me\n  password: 0123\nhttp:\n" + onSim + "displays:\n- Name: Küche\n  panel: ZJY004\n  reset_pin: 011\n  address: 0x3D\n  rotation: 090\n  mirror: yes\n",
		"a.toml": "[mqtt]\nusername='me'\npassword='0123'\n[board]\nplatform='sim'\n[[displays]]\nname='Küche'\npanel='zjy004'\nreset_pin='011'\naddress=0x3D\nrotation=90\nmirror=true\n",
		"a.json": `{"mqtt":{"username":"me","password":"0123"},"board":{"platform":"sim"},` + "\n" + `"displays":[{"name":"Küche","panel":"zjy004","reset_pin":"011","address":61,"rotation":90.0}]}`,
	} {
		for _, saved := range []string{text, "\uFEFF" + text, strings.ReplaceAll(text, "\n", "\r\n"), utf16(text)} {
			c, err := Load(write(t, t.TempDir(), name, saved), nil)
			if err != nil {
				t.Fatal(err)
			}
			d := c.Displays[0]
			got := fmt.Sprintln(c.MQTT.Password, d.Name, d.Wiring.Reset, d.Wiring.Address, driver.New(nil, d.Panel, d.DriverOptions...).Bounds())
			if want := "0123 Küche 011 61 (0,0)-(48,64)\n"; got != want {
				t.Errorf("%s gave %s", name, got)
			}
		}
	}
}

func TestAddressesAsPeopleWriteThem(t *testing.T) {
	for _, address := range []string{"0x3C", `"0x3c"`, "3C", "3Ch", "60", "0x78", "78"} {
		if got := parse(t, onSim+"displays: [{panel: n069, address: "+address+"}]").Displays[0].Wiring.Address; got != 0x3C {
			t.Errorf("%s is %#x", address, got)
		}
	}
}

func TestFlagsBeatTheEnvironmentWhichBeatsTheFile(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "secret", "\uFEFF pass word\r\n")
	path := write(t, folder, "a.yaml", "mqtt: {broker: file, prefix: file, username: file, password_file: secret}\nhttp:\n"+onSim+"displays: [{panel: n069}]")
	t.Setenv("OLEDBOT_MQTT_BROKER", "env")
	t.Setenv("OLEDBOT_MQTT_PREFIX", "env")
	t.Setenv("OLEDBOT_HTTP_LISTEN", "8080")
	c, err := Load(path, map[string]string{"mqtt.broker": "flag"})
	if err != nil {
		t.Fatal(err)
	}
	if got := []string{c.MQTT.Broker, c.MQTT.Prefix, c.MQTT.Username, c.MQTT.Password, c.HTTP.Listen}; !slices.Equal(got, []string{"flag", "env", "file", " pass word", "127.0.0.1:8080"}) {
		t.Errorf("got %q", got)
	}
}

func TestAVariableNamedForASectionHidesNothing(t *testing.T) {
	for _, name := range []string{"OLEDBOT_MQTT", "OLEDBOT_BOARD", "OLEDBOT_DISPLAYS"} {
		t.Setenv(name, "tcp://elsewhere")
	}
	c := parse(t, "mqtt: {prefix: home}\n"+onSim+"displays: [{panel: n069}]")
	if c.MQTT.Prefix != "home" || len(c.Warnings) != 3 || !strings.Contains(c.Warnings[0], "OLEDBOT_MQTT is ignored") {
		t.Errorf("the prefix is %q, with the warnings %q", c.MQTT.Prefix, c.Warnings)
	}
}

func TestOnlyWhatAReloadCannotChangeNeedsARestart(t *testing.T) {
	running := parse(t, onSim+"displays: [{panel: n069, mirror: true, pages: [{text: a}]}]")
	changed := parse(t, "log_level: debug\nmqtt: {prefix: x}\n"+onSim+"displays: [{panel: n069, rotation: 180, dim_after: 1m, pages: [{rows: [b]}]}]")
	if got := changed.NeedsRestart(running); !slices.Equal(got, []string{"displays[0].mirror", "displays[0].rotation", "mqtt.prefix"}) {
		t.Errorf("got %q", got)
	}
}

func TestAnUnlistedPanelIsDescribedInPlace(t *testing.T) {
	p := parse(t, onSim+`displays: [{panel: {controller: SSD1306, width: 48, height: 32, column_offset: 40, init: "0xDA, 0x12"}}]`).Displays[0].Panel
	if p.Name != "ssd1306-48x32" || p.ColumnOffset != 40 || !strings.HasSuffix(string(p.Init), "\xDA\x12") {
		t.Errorf("got %+v", p)
	}
}

func mistakes() map[string]string {
	display := func(keys string) string { return onSim + "displays: [{panel: zjy004, " + keys + "}]" }
	top := func(keys string) string { return keys + "\n" + display("") }
	return map[string]string{
		display("adress: "):                                                `unknown key "displays[0].adress": did you mean "address"`,
		display("refresh: 5"):                                              "displays[0].refresh: 5 has no unit: write 5s",
		display("refresh: -5s"):                                            "displays[0].refresh: ",
		display("contrast: 300"):                                           "displays[0].contrast: ",
		display("contrast: 3.7"):                                           "displays[0].contrast: ",
		display("rotation: 45"):                                            "displays[0].rotation: ",
		display("address: 0xFF"):                                           "displays[0].address: ",
		display("name: a/b"):                                               "displays[0].name: ",
		display("name: all"):                                               "displays[0].name: ",
		display("name: “desk”"):                                            "curly quote",
		display("name: a, Name: b"):                                        "given twice",
		display("spi_speed: 4MHz"):                                         "displays[0].spi_speed: it does nothing on the i2c bus",
		display("bus: 8080, data_pins: [1]"):                               "displays[0].data_pins: ",
		display("reset_pin: 1, vcc_pin: 1"):                                "displays[0].vcc_pin: ",
		display("font: nowhere.ttf"):                                       "displays[0].font: ",
		display("bus_share: 1"):                                            "1% or 100%",
		display("bus_share: 0%"):                                           "displays[0].bus_share: ",
		display("reset_pin: 7, button_pin: 7"):                             "displays[0].button_pin: ",
		display(`pages: [{topic: a, unit: %}]`):                            "needs quotes, as in unit: '%'",
		display(`pages: [{topic: a, field: E.P[1], unit: W}]`):             "needs quotes, as in field: 'E.P[1]'",
		display(`pages: [{topic: a, field: ["a b"].c}]`):                   `needs quotes, as in field: '["a b"].c'`,
		display(`pages: [{topic: a, availability: true}]`):                 "availability: write the topic",
		display(`pages: [{topic: a, text: "{{ .t | round(1) }}"}]`):        "not in brackets",
		display(`pages: [{topic: a, max: 1, rows: [{field: a, max: 1}]}]`): "displays[0].pages[0]: rows[0]: min and max",
		display(`pages: [{rows: [{lable: x}]}]`):                           `"displays[0].pages[0].rows[0].lable": did you mean "label"`,
		display(`pages: [{rows: [{value: "{{ .x }}"}]}]`):                  "rows[0].value: a page that shows a value needs a topic",
		display(`pages: [{rows: [{label: x, topic: "a/#/b"}]}]`):           "not a topic filter",
		top("icons: config.go"):                                            "not a TTF",
		display("page_time: 0"):                                            "displays[0].page_time: ",
		display(`pages: [{text: "{{ .x"}]`):                                "displays[0].pages[0]: ",
		display(`pages: [{text: {{ time }}}]`):                             "needs quotes",
		display(`pages: [{text: x, topic: "a/#/b"}]`):                      "not a topic filter",
		display(`name: Desk}, {name: desk, panel: n069`):                   "displays[1].name: displays[0] already has",
		display(`address: 60}, {address: 0x78, panel: n069`):               "displays[1].address: displays[0] already has",
		onSim + "displays: [{panel: n069, bus: spi}]":                      "displays[0].bus: ",
		onSim + "displays: [{panel: rb132, supply: pump}]":                 "displays[0].supply: ",
		onSim + "displays: {desk: {panel: n069}}":                          "displays: write a list",
		"board: {platform: firmata}\ndisplays: [{panel: n069}]":            "board.port: ",
		top("mqtt: localhost"):                                             "mqtt: write keys and values",
		top("mqtt: {broker: 'http://u:hunter2@x'}"):                        "mqtt.broker: ",
		top("mqtt: {password: hunter2}"):                                   "mqtt.username: ",
		top("mqtt: {password: *hunter2}"):                                  "put it in quotes",
		top("mqtt: {password: !hunter2 }"):                                 "put it in quotes",
		top("mqtt: {password:hunter2}"):                                    "a colon and a space",
		top("mqtt: {prefix: a/#}"):                                         "mqtt.prefix: ",
		top("mqtt: {broker: embedded, listen: '0.0.0.0:1883'}"):            "mqtt.listen: other machines",
		top("http: {listen: ':8080'}"):                                     "http.listen: other machines",
		top("keep_lit: true\n---"):                                         "second document",
		top("mqtt:\n  broker:\u00A0x\n  prefix: y"):                        "line 2 has a no-break space",
		top("# caf\xE9"):                                                   "line 1 is not UTF-8",
		"":                                                                 "board.platform: ",
	}
}

func TestMistakesNameTheKeyAndNeverAPassword(t *testing.T) {
	for yaml, want := range mistakes() {
		if _, err := Parse([]byte(yaml), nil); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s\ngave %v\nwant %s", yaml, err, want)
		}
	}
}

func TestTheExampleIsGoodWithAndWithoutItsComments(t *testing.T) {
	uncommented := regexp.MustCompile(`(?m)^( *)# ( *(?:- )?[a-z_]+:)`).ReplaceAllString(Example(), "$1$2")
	uncommented = regexp.MustCompile(`(?m)^ *(port|password_file):.*`).ReplaceAllString(uncommented, "")
	if parse(t, Example()).HTTP.Listen != "" || parse(t, uncommented).HTTP.Listen == "" {
		t.Error("the page is not off in the example, or not on without its comments")
	}
}

// knownKeys puts an unknown key in every section, and gathers the keys that the errors offer in its place.
func knownKeys(t *testing.T) (keys []string) {
	t.Helper()
	_, err := Parse([]byte(strings.ReplaceAll(`{?, board: {?, platform: sim}, mqtt: {?}, homeassistant: {?}, http: {?},
  displays: [{?, panel: {?, controller: sh1106, width: 128, height: 64}, pages: [{?, rows: [{?, label: x}]}]}]}`, "?", "zzzzzzzz: 1")), nil)
	if err == nil {
		t.Fatal("unknown keys were accepted")
	}
	for _, offer := range regexp.MustCompile(`"(.*)zzzzzzzz": the keys here are (.*)`).FindAllStringSubmatch(err.Error(), -1) {
		for key := range strings.SplitSeq(offer[2], ", ") {
			keys = append(keys, strings.ReplaceAll(offer[1], "[0]", "[]")+key)
		}
	}
	return slices.Sorted(slices.Values(keys))
}

func TestTheManualListsExactlyTheKeys(t *testing.T) {
	manual, err := os.ReadFile("../docs/configuration.md")
	if err != nil {
		t.Fatal(err)
	}
	// A table's heading names its section, and each row starts with its keys.
	listed := []string{"board", "mqtt", "homeassistant", "http"} // which have only a heading
	var section string
	for line := range strings.Lines(string(manual)) {
		cell, _, _ := strings.Cut(strings.TrimPrefix(line, "| "), "|")
		if under, heading := strings.CutPrefix(strings.TrimSpace(cell), "Key"); heading {
			section = strings.TrimPrefix(strings.Trim(strings.TrimPrefix(under, " under "), "`")+".", ".")
		} else if strings.HasPrefix(line, "| `") {
			for key := range strings.SplitSeq(cell, ",") {
				listed = append(listed, section+strings.Trim(key, "` "))
			}
		}
	}
	keys := knownKeys(t)
	if slices.Sort(listed); !slices.Equal(listed, keys) {
		t.Errorf("the manual lists\n%s\nand the keys are\n%s", listed, keys)
	}
}

func FuzzRead(f *testing.F) {
	for yaml := range mistakes() {
		f.Add(yaml, uint8(0))
	}
	f.Add(`{"board": {"platform": "sim"}, "displays": [{"panel": "n069", "data_pins": [1, {}]}]}`, uint8(1))
	f.Add("[[displays]]\npanel = {controller = 'sh1107', width = 1, height = 132}", uint8(2))
	f.Fuzz(func(t *testing.T, text string, format uint8) {
		if strings.Contains(strings.ToLower(text), "_file") || strings.Contains(strings.ToLower(text), "font") || strings.Contains(strings.ToLower(text), "icons") {
			return // it would open whatever the fuzzer names
		}
		c, err := read([]byte(text), []string{"a.yaml", "a.json", "a.toml"}[format%3], nil)
		if err == nil && driver.New(nil, c.Displays[0].Panel, c.Displays[0].DriverOptions...).Check() != nil {
			t.Error("a display that the driver refuses was let through")
		}
	})
}

func TestASharedFilterIsAMistakeThatStillStarts(t *testing.T) {
	for _, filter := range []string{"$share/g/home/t", "$SHARE/g/#", "$queue/t", "$share/g", "$share", "$share/g/$queue/t"} {
		c := parse(t, onSim+fmt.Sprintf(`displays: [{panel: zjy004, pages: [{topic: %q, text: "{{ . }}"}, {rows: [{topic: %[1]q, value: "{{ . }}"}]}]}]`, filter))
		if len(c.Mistakes) != 2 || !strings.Contains(c.Mistakes[1].Error(), fmt.Sprintf("rows[0].topic: %q is a shared subscription", filter)) {
			t.Errorf("%s gave %v", filter, c.Mistakes)
		}
		if err := checkBridge("desk", "none", c.Displays[0].BridgeOptions...); err != nil {
			t.Errorf("%s does not start: %v", filter, err)
		}
	}
	if c := parse(t, onSim+`displays: [{panel: zjy004, pages: [{topic: $SYS/share/t, text: "{{ . }}"}]}]`); c.Mistakes != nil {
		t.Error(c.Mistakes)
	}
}
