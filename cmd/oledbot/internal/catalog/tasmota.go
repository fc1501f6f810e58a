package catalog

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/formula"
)

const tasmotaPrefix = "tasmota/discovery/"

// tasmota holds the two messages with which a device announces itself.
type tasmota struct{ config, sensors string }

type tasmotaConfig struct {
	Name       string   `json:"dn"`
	RelayNames []string `json:"fn"`
	Host       string   `json:"hn"`
	Model      string   `json:"md"`
	Offline    string   `json:"ofln"`
	Online     string   `json:"onln"`
	States     []string `json:"state"` // its words for off and on
	Topic      string   `json:"t"`
	FullTopic  string   `json:"ft"`
	Prefixes   []string `json:"tp"` // for commands, answers and telemetry
	Relays     []int    `json:"rl"`
	DeepSleep  int      `json:"dslp"`
}

var relayKinds = map[int]string{1: "switch", 2: "light"} // a shutter's two relays say nothing of where it is

func (c *Catalog) hearTasmota(topic, payload string) {
	address, part, _ := strings.Cut(strings.TrimPrefix(topic, tasmotaPrefix), "/")
	t := c.tasmotas[address]
	switch part {
	case "config":
		t.config = payload
	case "sensors":
		t.sensors = payload
	}
	c.tasmotas[address] = t
	a, _ := t.announcement(address, nil)
	for _, e := range a.entities {
		c.want(e)
	}
}

func (t tasmota) announcement(address string, heard map[string][]message) (a announcement, ok bool) {
	if strings.TrimSpace(t.config) == "" {
		return a, false
	}
	var config tasmotaConfig
	err := json.Unmarshal([]byte(t.config), &config)
	if err != nil || len(config.Prefixes) < 3 || len(config.States) < 2 || !isSource(config.FullTopic+config.Topic) {
		return announcement{label: cmp.Or(config.Name, address), notes: []string{"its announcement is not in Tasmota's form"}}, true
	}
	commands, answers, telemetry := config.folder(0, address), config.folder(1, address), config.folder(2, address)
	// Many are left with the name Tasmota, and only their topics tell them apart.
	a.identity = identity{[]string{connectionID("mac", address)}, cmp.Or(config.Name, config.Topic), config.Model + ", " + config.Topic}
	a.label, a.covers = address, []string{commands + "+", answers + "+", telemetry + "+"}
	readings := t.readings(telemetry + "SENSOR")
	staleAfter, timeField := config.ageing(heard[telemetry+"SENSOR"])
	for i := range readings {
		readings[i].StaleAfter, readings[i].TimeField = staleAfter, timeField
	}
	a.entities = append(config.relays(answers, heard), readings...)
	will, _ := presenceOf(form{}, cmp.Or(config.Online, "Online"), cmp.Or(config.Offline, "Offline"))
	will.Source = telemetry + "LWT"
	for i := range a.entities {
		if config.DeepSleep == 0 { // one that sleeps is offline between its readings
			a.entities[i].Availability = scene.Availability{will}
		}
	}
	if len(a.entities) == 0 {
		a.covers = nil // its topics are all that there is to offer
	}
	return a, true
}

// ageing follows Time only where the last reading shows that it can be trusted. It has no zone,
// and many devices are left in the wrong one, which would make every reading stale.
func (c tasmotaConfig) ageing(readings []message) (staleAfter time.Duration, timeField string) {
	const (
		longestPeriod = 3 * time.Hour // an hour's TelePeriod, with room for a clock that keeps no summer time
		longestSleep  = 26 * time.Hour
		beyondAnyZone = 2 * longestSleep
		neverSet      = 20 * 365 * 24 * time.Hour // such a clock counts from 1970
	)
	if c.DeepSleep != 0 {
		staleAfter = longestSleep
	}
	if len(readings) == 0 {
		return staleAfter, ""
	}
	last, _, _ := formula.Read(readings[len(readings)-1].payload, clock.Stamp{}) // one that is unreadable is not dated
	if age, dated := ageOf(last, "Time"); dated && (age > -time.Minute && age < 10*time.Minute || age > beyondAnyZone && age < neverSet) {
		return cmp.Or(staleAfter, longestPeriod), "Time"
	}
	return staleAfter, ""
}

func (c tasmotaConfig) folder(prefix int, address string) string {
	tokens := strings.NewReplacer("%prefix%", c.Prefixes[prefix], "%topic%", c.Topic, "%hostname%", c.Host, "%id%", address)
	return strings.TrimSuffix(strings.ReplaceAll(tokens.Replace(c.FullTopic), "//", "/"), "/") + "/"
}

// relays follows POWER, which is sent at each change. The telemetry would be wrong for minutes.
func (c tasmotaConfig) relays(folder string, heard map[string][]message) (entities []Entity) {
	alone := !slices.ContainsFunc(c.Relays[min(1, len(c.Relays)):], func(kind int) bool { return kind != 0 })
	for i, kind := range c.Relays {
		if relayKinds[kind] == "" {
			continue
		}
		number := strconv.Itoa(i + 1)
		e := Entity{Kind: relayKinds[kind], Topic: folder + "POWER" + number}
		e.Words = map[string]string{c.States[0]: "Off", c.States[1]: "On"}
		if alone && heard[e.Topic] == nil { // SetOption26 numbers a lone relay too, and is not announced
			e.Topic = folder + "POWER"
		}
		if i < len(c.RelayNames) && !alone && !strings.HasPrefix(c.RelayNames[i], "Tasmota") {
			e.Name = c.RelayNames[i]
		}
		if !alone && e.Name == "" {
			e.Name = capital(e.Kind) + " " + number
		}
		entities = append(entities, e)
	}
	return entities
}
