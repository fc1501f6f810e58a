package catalog

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// hearing takes retained messages, each a topic, a space and a payload.
func hearing(messages ...string) *Catalog {
	c := New("homeassistant", "oledbot")
	for _, m := range messages {
		topic, payload, _ := strings.Cut(m, " ")
		c.Hear(topic, []byte(payload), true)
	}
	return c
}

// listing puts minor entities in brackets, and a ! for each note.
func listing(c *Catalog) string {
	var lines []string
	for _, d := range c.Devices() {
		var values []string
		for _, e := range d.Entities {
			value := e.Name + "=" + e.Present
			if e.Minor {
				value = "(" + value + ")"
			}
			values = append(values, value)
		}
		lines = append(lines, d.Name+": "+strings.Join(values, ", ")+strings.Repeat("!", len(d.Notes)))
	}
	return strings.Join(lines, "\n")
}

const (
	zigbee = `"device":{"identifiers":["z1"],"name":"Hall"},"state_topic":"z/hall","availability_mode":"all","availability":[
		{"topic":"z/bridge/state","value_template":"{{ value_json.state }}"},{"topic":"z/hall/availability","value_template":"{{ value_json.state }}"}]}`
	door = `homeassistant/binary_sensor/z1/contact/config {"device_class":"door","payload_on":false,"payload_off":true,
		"value_template":"{{ value_json[\"contact\"] }}",` + zigbee
	battery = `homeassistant/sensor/z1/battery/config {"device_class":"battery","entity_category":"diagnostic","unit_of_measurement":"%",
		"value_template":"{{ value_json[\"battery\"] }}",` + zigbee
	zwaveLock = `homeassistant/lock/n4/lock/config {"name":"Gate_lock","state_topic":"zw/4/98","state_locked":255,"state_unlocked":0,
		"value_template":"{{ value_json.value }}","device":{"identifiers":["n4"],"name":"Gate"},"availability_mode":"all","availability":[
		{"topic":"zw/4/status","payload_available":"true","payload_not_available":"false","value_template":"{{'true' if value_json.value else 'false'}}"},
		{"topic":"zw/client","value_template":"{{'online' if value_json.value else 'offline'}}"}]}`
	plug = `tasmota/discovery/AABBCC001122/config {"dn":"Washer","fn":["Washer",null],"md":"Plug","ofln":"Offline","onln":"Online",
		"state":["OFF","ON","TOGGLE","HOLD"],"t":"washer","ft":"%prefix%/%topic%/","tp":["cmnd","stat","tele"],"rl":[1,0,0]}`
	plugSensors = `tasmota/discovery/AABBCC001122/sensors {"sn":{"Time":"2020-01-01T00:00:00","ENERGY":{"Power":9,"Factor":0.1},
		"DS18B20":{"Temperature":1},"TempUnit":"F"},"ver":1}`
)

func TestListing(t *testing.T) {
	for name, test := range map[string]struct {
		want     string
		messages []string
	}{
		"an open door":        {"Hall: Door=Open, (Battery=90%)", []string{door, battery, `z/hall {"contact":false,"battery":90.2}`, `z/bridge/state {"state":"online"}`}},
		"a shut door":         {"Hall: Door=Closed, (Battery=)", []string{door, battery, `z/hall {"contact":true,"battery":null}`}},
		"a door that is gone": {"Hall: Door=offline", []string{door, `z/hall {"contact":true}`, `z/hall/availability {"state":"offline"}`}},
		"ESPHome": {"Shed: =On, Temperature=21.46°C, Rain=", []string{
			`homeassistant/sensor/shed/t/config {"dev_cla":"temperature","unit_of_meas":"°C","sug_dsp_prc":2,"name":"Shed Temperature","stat_t":"shed/t","avty_t":"shed/status","dev":{"ids":"a1","name":"Shed"}}`,
			`homeassistant/light/shed/l/config {"schema":"json","name":"","stat_t":"shed/l","cmd_t":"shed/l/do","dev":{"ids":"a1"}}`,
			`homeassistant/sensor/shed/r/config {"name":"Rain","unit_of_meas":"mm","stat_t":"shed/r","dev":{"ids":["b2","a1"]}}`,
			`shed/t 21.456`, `shed/l {"state":"ON"}`, `shed/l/do {"state":"OFF"}`, `shed/r nan`, `shed/status online`,
		}},
		"Z-Wave JS UI":       {"Gate: Lock=Locked", []string{zwaveLock, `zw/4/98 {"time":1,"value":255}`, `zw/4/status {"value":true,"status":"Asleep"}`}},
		"Z-Wave JS UI, dead": {"Gate: Lock=offline", []string{zwaveLock, `zw/4/98 {"value":0}`, `zw/client {"value":false}`}},
		"OpenDTU": {"Roof: Power=312 W, Producing=On, (Status=Disconnected)", []string{
			`homeassistant/sensor/dtu_1/ch0_Power/config {"name":"Power","stat_t":"solar/1/0/power","unit_of_meas":"W","dev_cla":"power","exp_aft":15,"dev":{"name":"Roof","ids":"1"}}`,
			`homeassistant/binary_sensor/dtu_1/producing/config {"name":"Producing","stat_t":"solar/1/producing","pl_on":"1","pl_off":"0","dev":{"name":"Roof","ids":"1"}}`,
			`homeassistant/binary_sensor/dtu_1/s/config {"name":"Status","stat_t":"solar/s","avty_t":"solar/s","pl_on":"online","pl_off":"offline","dev_cla":"connectivity","ent_cat":"diagnostic","dev":{"ids":"1"}}`,
			`solar/1/0/power 312.4`, `solar/1/producing 1`, `solar/s offline`,
		}},
		"a device with shared keys": {"Boiler: Temperature=19.5°C, Target=21.0°C, Mode=heat, Flow=1.5 l/min, Pump=offline!", []string{
			`homeassistant/device/b/config {"dev":{"ids":"b","name":"Boiler"},"stat_t":"b","avty_t":"b/up","cmps":{"gone":{"p":"sensor"},
				"f":{"p":"sensor","name":"Flow","unit_of_meas":"l/min","val_tpl":"{{ value_json.f / 10 }}"},
				"x":{"p":"sensor","name":"Sum","val_tpl":"{{ value_json.f + 1 }}"},
				"p":{"p":"switch","name":"Pump","~":"pump","stat_t":"~/s","avty":[{"t":"~/up","pl_avail":"yes","pl_not_avail":"no"}]},
				"c":{"p":"climate","name":null,"temp_unit":"C","curr_temp_t":"b","curr_temp_tpl":"{{value_json.t}}","temp_stat_t":"b/target","mode_stat_t":"b/mode"}}}`,
			`b {"f":15,"t":19.5}`, `b/target 21`, `b/mode heat`, `pump/up no`,
		}},
		"a cover with no device": {"Blind: =Closed, Position=100%", []string{
			`homeassistant/cover/blind/config {"name":"Blind","stat_t":"c","stat_clsd":"CLOSE","pos_t":"+/p","pos_open":99}`, `c CLOSE`, `x/p 99`,
		}},
		"readings that are usually below 1": {"Air: CO2=413 ppm, Formaldehyde=0.08 ppm, Power factor=0.95%", []string{
			`homeassistant/device/a/config {"dev":{"ids":"a","name":"Air"},"cmps":{"c":{"p":"sensor","dev_cla":"carbon_dioxide","unit_of_meas":"ppm","stat_t":"c"},
				"f":{"p":"sensor","name":"Formaldehyde","unit_of_meas":"ppm","stat_t":"f"},"p":{"p":"sensor","dev_cla":"power_factor","unit_of_meas":"%","stat_t":"p"}}}`,
			`c 412.6`, `f 0.08`, `p 0.95`,
		}},
		"numbers that stand for on and off": {"A: =On", []string{
			`homeassistant/switch/a/config {"name":"A","stat_t":"a","pl_on":1,"pl_off":0,"val_tpl":"{{ 1 if value == 'run' else 0 }}"}`, `a run`,
		}},
		"any of two": {"A: =5!", []string{`homeassistant/sensor/a/config {"name":"A","stat_t":"a","avty_mode":"any","avty":[{"t":"x"},{"t":"y"}]}`, `a 5`, `x offline`, `y online`}},
		"availability as whole objects": {"A: =offline", []string{
			`homeassistant/sensor/a/config {"name":"A","stat_t":"a","avty_t":"x","pl_avail":"{\"up\":1}","pl_not_avail":"{\"up\":0}"}`, `x {"up":0}`,
		}},
		"availability in reverse": {"A: =5", []string{
			`homeassistant/sensor/a/config {"name":"A","stat_t":"a","avty_t":"fault","pl_avail":false,"pl_not_avail":true}`, `a 5`, `fault off`,
		}},
		"availability by a wildcard": {"A: =offline", []string{
			`homeassistant/sensor/a/config {"name":"A","stat_t":"a","avty_t":"up/+"}`, `a 5`, `up/hub offline`, `up/a online`,
		}},
		"availability in a state beside a status": {"A: =offline", []string{
			`homeassistant/sensor/a/config {"name":"A","stat_t":"a","avty_t":"x","avty_tpl":"{{ value_json.state }}","pl_avail":true,"pl_not_avail":false}`,
			`a 5`, `x {"state":false,"status":"ready"}`,
		}},
		"Tasmota's lightning sensor": {"Washer: =, Distance=12 km", []string{
			plug, `tasmota/discovery/AABBCC001122/sensors {"sn":{"AS3935":{"Distance":0}}}`, `tele/washer/SENSOR {"AS3935":{"Distance":12}}`,
		}},
		"a will among the readings": {"A: =offline", []string{
			`homeassistant/sensor/a/config {"name":"A","stat_t":"a","avty_t":"a","unit_of_meas":"W"}`, `a offline`,
		}},
		"Tasmota": {"Washer: =On, Temperature=70.1°F, Power=23 W, (Power factor=0.9)", []string{
			plug, plugSensors, `stat/washer/POWER ON`, `tele/washer/LWT Online`, `tele/washer/STATE {"Heap":25}`, `cmnd/washer/POWER OFF`,
			`tele/washer/SENSOR {"Time":"1970-01-01T00:05:00","ENERGY":{"Power":23,"Factor":0.9},"DS18B20":{"Temperature":70.1}}`,
		}},
		"Tasmota's old values": {"Washer: =, Temperature=, Power=, (Power factor=)", []string{
			plug, plugSensors, `tele/washer/SENSOR {"Time":"` + time.Now().AddDate(0, -1, 0).Format("2006-01-02T15:04:05") + `","ENERGY":{"Power":23}}`,
		}},
		"Tasmota, gone": {"Washer: =offline", []string{plug, `stat/washer/POWER ON`, `tele/washer/LWT Offline`}},
		"values with one name": {"M: Temperature=20.0°, Occupancy=Clear, Presence=Detected, Produced energy=, A=1, A 2=2", []string{
			`homeassistant/device/m/config {"dev":{"ids":"m","name":"M"},"stat_t":"m","cmps":{
				"a":{"p":"sensor","name":"A","stat_t":"a1"},"b":{"p":"sensor","name":"A","stat_t":"a2"},
				"c":{"p":"climate","curr_temp_t":"m","curr_temp_tpl":"{{value_json.t}}"},"t":{"p":"sensor","dev_cla":"temperature","val_tpl":"{{value_json.t}}"},
				"e":{"p":"sensor","dev_cla":"energy","val_tpl":"{{value_json.produced_energy}}"},
				"o":{"p":"binary_sensor","dev_cla":"occupancy","val_tpl":"{{value_json.occupancy}}"},
				"p":{"p":"binary_sensor","dev_cla":"occupancy","val_tpl":"{{value_json.presence}}"}}}`,
			`m {"t":20,"occupancy":"OFF","presence":"ON"}`, `a1 1`, `a2 2`,
		}},
		"plain topics": {"a: =7\nb: [\"c.d\"][0]=1, e.f=x\nb/set: =1\ncmnd/x/POWER: =ON", []string{
			`a 7`, `b {"c.d":[1],"e":{"f":"x"}}`, `b/set 1`, `cmnd/x/POWER ON`, `oledbot/desk/text Hi`, "photo \xff\xd8\xff\x00\x10\x01\x02", `other/desk/state {"a":1}`,
			`homeassistant/device/d/config {"dev":{"ids":["d"],"name":"Desk"},"o":{"name":"oledbot"},"avty_t":"other/desk/availability","cmps":{"s":{"p":"sensor","stat_t":"s"}}}`,
		}},
		"broken announcements": {"1: !\nx: !\ny: !", []string{
			`homeassistant/sensor/x/config [1`, `homeassistant/sensor/y/config {"stat_t":"a/#/b","dev":7,"avty":[3]}`, `tasmota/discovery/1/config {"tp":[]}`,
		}},
	} {
		t.Run(name, func(t *testing.T) {
			for range 2 {
				if got := listing(hearing(test.messages...)); got != test.want {
					t.Errorf("got\n%s\nwant\n%s", got, test.want)
				}
				slices.Reverse(test.messages)
			}
		})
	}
}

func TestLaterMessages(t *testing.T) {
	c := hearing(door, battery, `z/hall {"contact":true,"battery":5}`)
	for _, step := range [][3]string{
		{"z/hall", `{"contact":false}`, "Hall: Door=Open, (Battery=5%)"},
		{"z/bridge/state", "offline", "Hall: Door=offline, (Battery=offline)"},
		{"z/bridge/state", "restarting", "Hall: Door=offline, (Battery=offline)"},
		{"z/bridge/state", "online", "Hall: Door=, (Battery=)"},
		{"z/hall", `{"contact":true}`, "Hall: Door=Closed, (Battery=)"},
		{"homeassistant/sensor/z1/battery/config", "", "Hall: Door=Closed"},
		{"z/hall", "", "Hall: Door="},
		{"homeassistant/binary_sensor/z1/contact/config", "", "z/bridge/state: =online"},
	} {
		c.Hear(step[0], []byte(step[1]), false)
		if got := listing(c); got != step[2] {
			t.Errorf("after %s %s: got %q, want %q", step[0], step[1], got, step[2])
		}
	}
}

func TestAvailabilityIsJudgedAsOnAPage(t *testing.T) {
	for source, steps := range map[string][][3]string{
		"a":    {{"a", "offline", "offline"}, {"a", "5", "5 W"}, {"a", "online", "5 W"}, {"a", "0", "0 W"}},
		"up/+": {{"a", "5", "5 W"}, {"up/1", "offline", "offline"}, {"up/1", "online", ""}, {"up/2", "online", ""}, {"a", "6", "6 W"}},
	} {
		c := hearing(`homeassistant/sensor/a/config {"stat_t":"a","unit_of_meas":"W","avty_t":"` + source + `"}`)
		for _, step := range steps {
			c.Hear(step[0], []byte(step[1]), false)
			if got := c.Devices()[0].Entities[0].Present; got != step[2] {
				t.Errorf("by %s, after %s %s: got %q, want %q", source, step[0], step[1], got, step[2])
			}
		}
	}
}

func TestValuesExpire(t *testing.T) {
	for keys, want := range map[string]time.Duration{`"exp_aft":"90"`: 90 * time.Second, `"off_dly":5`: 5 * time.Second, `"expire_after":1e30`: 0} {
		if got := hearing(`homeassistant/binary_sensor/a/config {"stat_t":"a",` + keys + `}`).Devices()[0].Entities[0].StaleAfter; got != want {
			t.Errorf("%s: stale after %v, want %v", keys, got, want)
		}
	}
}

func TestUnannouncedTopicsAreBounded(t *testing.T) {
	c, large := hearing(door), []byte(strings.Repeat("x", 200<<10))
	for i := range 60 {
		c.Hear(fmt.Sprint("noise/", i), large, true)
	}
	c.Hear("small", []byte("1"), true)
	c.Hear("z/hall", large, true)
	small, announced := len(c.Last("small")) == 1, len(c.Last("z/hall")) == 1
	if !small || !announced || c.Dropped() != 20 {
		t.Errorf("kept the small: %v, the announced: %v; dropped %d, want 20", small, announced, c.Dropped())
	}
}

func TestTemplates(t *testing.T) {
	const passedOver = "!\na: a.b=1234, l[0]=1, l[1]=2.56, s=on, y=true" // a note, and the plain topic in its place
	for template, want := range map[string]string{
		`{{ value_json.a.b }}`: "1234", `{{value_json['l'][1]|float(0)}}`: "2.56", `{{ value_json.get('a', {}).get("b") | int }}`: "1234",
		`{{ value_json.l.1 | round(1) }}`: "2.6", `{{ (value_json.a.b | float / 1000) | round(2) }}`: "1.23", `{{ float(value_json.a.b) * 0.1 }}`: "123.4",
		`{{ value_json.a.b / 10 | round(0) }}`: "123.4", `{{ value_json.a.b | multiply(2) | is_defined }}`: "2468",
		`{{ value_json["s"] | default('',True) | string | truncate(254, True, '', 0) }}`: "on",
		`{% if value_json["y"] %}wet{% else %}dry{% endif %}`:                            "wet", `{{ 'a' if not value_json.y else 'b' }}`: "b",
		`{{ "a" if value_json.s != 'off' else "b" }}`: "a", `{{ "a" if value_json.a.b == 0 else "b" }}`: "1234",
		`{%- if value_json.a is defined -%} {{ value_json.a.b }} {%- endif -%}`: "1234",
		`{{ {1: "low", 1234: "high"}[value_json.a.b] | default('low') }}`:       "high",
		`{% set v = {None:None,'on':'heating'} %}{{ v[value_json["s"]] }}`:      "heating",

		`{{ value_json.a.b + 1 }}`: passedOver, `{{ 100 - value_json.a.b }}`: passedOver, `{{ value_json.a.b / 0 }}`: passedOver, `{{ value_json.a.b * 0 }}`: passedOver,
		`{{ value_json.a.b // 10 }}`: passedOver, `{{ value_json.a.b ** 2 }}`: passedOver, `{{ value_json.a.b * 1e3 }}`: passedOver, `{{ value_json.a.b * 0.5 | int }}`: passedOver,
		`{{ value_json.s | int(0, 16) }}`: passedOver, `{{ value_json.s | int(base=16) }}`: passedOver, `{{ value_json.a.b | abs }}`: passedOver,
		`{{ value_json.l[-1] }}`: passedOver, `{{ value_json.s[:1] }}`: passedOver, `{{ value_json.s.upper() }}`: passedOver, `{{ value.split(',')[0] }}`: passedOver,
		`{{ value_json.a.b }}0`: passedOver, `{{ value_json.s }}{{ value_json.s }}`: passedOver, `{{ value_json.a.b | round(-2) }}`: passedOver,
		`{{ 'a' if value_json.a.b > 5 else 'b' }}`: passedOver, `{{ 'a' if value_json.y and value_json.s == 'x' else 'b' }}`: passedOver,
		`{% if value_json.s == 'x' %}{{ value_json.a.b }}{% endif %}`: passedOver, `{{ value_json.a.b if value_json.s is defined }}`: passedOver,
		`{{ 100 if value_json.a.b == 1 else 0 }}`: passedOver, `{{ {1: 5, 2: 10}[value_json.a.b] }}`: passedOver,
		`{% if value_json.y %}a{% elif value_json.s %}b{% else %}c{% endif %}`: passedOver, `{{ states('sun.sun') }}`: passedOver,
	} {
		got := listing(hearing(fmt.Sprintf(`homeassistant/sensor/a/config {"name":"A","stat_t":"a","val_tpl":%q}`, template), `a {"a":{"b":1234},"l":[1,2.56],"s":"on","y":true}`))
		if got = strings.TrimLeft(got, "A: ="); got != want {
			t.Errorf("%s: got %q, want %q", template, got, want)
		}
	}
}
