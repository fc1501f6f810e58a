package compose

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"unicode"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/choose"
	"github.com/oledbot/oledbot/internal/field"
)

// fillerLevels of a topic say nothing about which thing it is.
var fillerLevels = strings.Fields("tele stat sensor state status zigbee2mqtt + #")

var shorter = strings.NewReplacer(
	// Z-Wave JS UI names an entity by its id.
	"Temperature air", "Temp", "Humidity air", "Humidity", "Battery level", "Battery", "Battery islow", "Battery", "Door state simple", "Door",
	"Electric w value", "Power", "Electric kwh value", "Energy", "Electric v value", "Voltage", "Electric a value", "Current",
	"Notification home security motion sensor status", "Motion", "Barrier state", "Garage",

	"Current temperature", "Temp", "Local temperature", "Temp", "Target temperature", "Target", "Temperature", "Temp", "temperature", "temp",
	"Illuminance", "Light", "Atmospheric pressure", "Pressure", "Carbon dioxide", "CO2", "Carbon monoxide", "CO",
	"Volatile organic compounds", "VOC", "Signal strength", "Signal", "Linkquality", "Link",
)

func join(words ...string) string { return strings.Join(strings.Fields(strings.Join(words, " ")), " ") }

// spoken turns a key such as soil_moisture into words.
func spoken(key string) string {
	letters := []rune(join(strings.ReplaceAll(key, "_", " ")))
	if len(letters) > 0 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return string(letters)
}

// deviceName shortens a topic to its last two levels that mean something.
func deviceName(d catalog.Device) string {
	if !d.IsTopic {
		return d.Name
	}
	levels := slices.DeleteFunc(strings.Split(d.Name, "/"), func(level string) bool {
		return level == "" || slices.Contains(fillerLevels, strings.ToLower(level))
	})
	return cmp.Or(spoken(join(levels[max(len(levels)-2, 0):]...)), d.Name)
}

// valueName is empty for a device's main value, and for a topic's whole message.
func valueName(e catalog.Entity) string {
	if e.Kind != "" {
		return e.Name
	}
	return lastKeys(e.Field, 1)
}

func lastKeys(written string, keys int) string {
	path, _ := field.Parse(written)                                           // every row's field has been checked
	if len(path) > 0 && strings.Trim(path[len(path)-1], "0123456789") == "" { // an index alone says nothing
		keys++
	}
	return spoken(join(path[max(len(path)-keys, 0):]...))
}

// name gives the page its title, and each row a label that tells it from the others.
func (p *Page) name() {
	var devices, values, shortLabels []string
	for i, r := range p.rows {
		devices, values = append(devices, r.device), append(values, p.distinctName(i))
		shortLabels = append(shortLabels, join(r.device, shorter.Replace(values[i])))
	}
	if only := p.rows[0]; len(p.rows) == 1 {
		p.title = only.device
		// A device's name before On or Off reads as the state of all of it, even if the name has the entity's in it.
		inTitle := hasWords(p.title, values[0]) && (only.Words == nil || only.speaksForItself())
		if implied := inTitle || p.whole && only.speaksForItself(); !implied {
			p.title = join(p.title, shorter.Replace(values[0]))
		}
		return
	}
	shared := sharedStart(devices)
	p.title = shared
	if allAlike(values) && (shared == "" || !p.rows[0].speaksForItself()) {
		p.title = join(shared, values[0])
	}
	p.title = cmp.Or(p.title, strings.Join(slices.Compact(slices.Clone(devices)), ", "))
	for i, r := range p.rows {
		own, value := strings.TrimPrefix(join(r.device), shared), shorter.Replace(values[i])
		if count(shortLabels, shortLabels[i]) > 1 {
			value = values[i]
		}
		if own != "" && (allAlike(values) || count(devices, r.device) == 1 && r.speaksForItself()) {
			value = ""
		}
		p.rows[i].label = cmp.Or(join(spoken(own), value), spoken(r.Class), spoken(r.Kind), "Value")
	}
}

// speaksForItself reports whether a row's name says no more than its class does by an icon, a unit or words.
// With no name, a thermostat's target would be taken for the temperature.
func (r row) speaksForItself() bool {
	return r.Class != "" && hasWords(shorter.Replace(spoken(r.Class)), shorter.Replace(r.Name))
}

func hasWords(text, words string) bool {
	had := strings.Fields(strings.ToLower(text))
	return !slices.ContainsFunc(strings.Fields(strings.ToLower(words)), func(word string) bool { return !slices.Contains(had, word) })
}

// distinctName is the first of a row's possible names that no other row of its device has, or else its name and a number.
func (p *Page) distinctName(i int) string {
	r := p.rows[i]
	namesakes := func(among []row, name func(row) string) int {
		return len(slices.DeleteFunc(slices.Clone(among), func(other row) bool { return other.device != r.device || name(other) != name(r) }))
	}
	names := []func(row) string{
		func(r row) string { return valueName(r.Entity) },
		func(r row) string { return lastKeys(r.Field, 1) },
		func(r row) string { return lastKeys(r.Field, 2) },
		func(r row) string { return lastKeys(r.Field, 3) },
	}
	for _, name := range names {
		if namesakes(p.rows, name) == 1 {
			return name(r)
		}
	}
	return join(names[0](r), fmt.Sprint(namesakes(p.rows[:i+1], names[0])))
}

func count(all []string, one string) int {
	return len(slices.DeleteFunc(slices.Clone(all), func(other string) bool { return other != one }))
}

func allAlike(all []string) bool { return count(all, all[0]) == len(all) }

// sharedStart is the words that all the names begin with.
func sharedStart(names []string) string {
	shared := strings.Fields(names[0])
	for _, name := range names {
		words, n := strings.Fields(name), 0
		for n < min(len(shared), len(words)) && shared[n] == words[n] {
			n++
		}
		shared = shared[:n]
	}
	return join(shared...)
}

// idOf spells out what was asked for, so that the same names give the same id, and others another.
func idOf(things []choose.Thing) string {
	const longest = 48
	var names []string
	for _, thing := range things {
		names = append(names, thing.Name)
		for _, e := range thing.Entities {
			if !thing.Whole {
				names = append(names, cmp.Or(e.Name, e.Field, "state"))
			}
		}
	}
	isGap := func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) }
	id := cmp.Or(strings.Join(strings.FieldsFunc(strings.ToLower(join(names...)), isGap), "-"), "page")
	if len(id) > longest {
		return fmt.Sprintf("%s-%04x", strings.TrimRight(strings.ToValidUTF8(id[:longest-5], ""), "-"), uint16(crc32.ChecksumIEEE([]byte(id))))
	}
	return id
}
