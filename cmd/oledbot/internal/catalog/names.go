package catalog

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/internal/field"
)

// classNames holds the names that are not simply the class.
var classNames = map[string]string{
	"aqi": "AQI", "carbon_dioxide": "CO2", "carbon_monoxide": "CO", "ph": "pH", "pm1": "PM1", "pm10": "PM10", "pm25": "PM2.5",
	"volatile_organic_compounds": "VOC", "volatile_organic_compounds_parts": "VOC", "atmospheric_pressure": "Pressure",
}

// nameByClass is for an entity with no name. A key such as produced_energy says more than its class, which alone would mislead.
func nameByClass(class string, path field.Path) string {
	if key := lastKey(path); class != "" && key != class && strings.Contains(key, class) {
		return capital(key)
	}
	return cmp.Or(classNames[class], capital(class))
}

func lastKey(path field.Path) string {
	if len(path) == 0 {
		return ""
	}
	return path[len(path)-1]
}

// withoutDevice shortens "Kitchen temperature", as older senders write it.
func withoutDevice(name, device string) string {
	if len(name) < len(device) || !strings.EqualFold(name[:len(device)], device) {
		return name
	}
	rest := name[len(device):]
	if short := strings.TrimLeft(rest, " _-:"); short != rest || rest == "" {
		return capital(short)
	}
	return name
}

// withoutRepeats drops a value that is announced twice, such as a thermostat's temperature that is a sensor too.
func withoutRepeats(entities []Entity) (kept []Entity) {
	type place struct {
		topic, field string
		scale        float64
	}
	first := map[place]Entity{}
	for _, e := range entities {
		at := place{e.Topic, e.Field, e.Scale}
		earlier, seen := first[at]
		if !seen {
			first[at] = e
		}
		if !seen || earlier.Name != e.Name && (earlier.Kind != "climate" || e.Kind != "sensor") {
			kept = append(kept, e)
		}
	}
	return kept
}

// nameApart gives entities that share a name the name of their key, or failing that a number, so that each can be asked for.
func nameApart(entities []Entity) {
	names, keys := map[string]int{}, map[string]int{}
	keyOf := func(e Entity) string {
		path, _ := field.Parse(e.Field) // it was written from a path
		return capital(lastKey(path))
	}
	for _, e := range entities {
		names[e.Name]++
		keys[keyOf(e)]++
	}
	taken := map[string]int{}
	for i, e := range entities {
		if key := keyOf(e); names[e.Name] > 1 && key != "" && keys[key] == 1 && e.Kind != "climate" {
			e.Name = key
		}
		if taken[e.Name]++; taken[e.Name] > 1 {
			e.Name = cmp.Or(e.Name, capital(e.Kind)) + " " + strconv.Itoa(taken[e.Name])
		}
		entities[i].Name = e.Name
	}
}
