package catalog

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/internal/lenient"
)

var errNoPercent = errors.New("its scale does not count up from 0")

// state is one value that a component reports. A thermostat has several.
type state struct {
	name            string // follows the component's
	topic, template string
	class, unit     string
	scale           float64
	words           map[string]string // by what the template gives
	problem         error
}

// statesOf knows where each kind of component reports. It gives none for a kind that is not read.
func statesOf(kind string, k keys) (states []state) {
	s := state{topic: k.text("state_topic"), template: k.text("value_template"), class: k.text("device_class")}
	on, off := k.or("payload_on", "ON"), k.or("payload_off", "OFF")
	switch kind {
	case "sensor", "number":
		s.unit = strings.TrimSpace(k.text("unit_of_measurement"))
	case "select":
	case "binary_sensor":
		s.twoWords(on, off, binaryWords[s.class])
	case "switch":
		s.twoWords(k.or("state_on", on), k.or("state_off", off), pair{})
	case "light", "fan":
		s.template = k.or("state_value_template", s.template)
		switch k.text("schema") {
		case "json":
			s.template, on, off = "{{ value_json.state }}", "ON", "OFF"
		case "template":
			s.template, on, off = k.text("state_template"), "on", "off"
		}
		if s.twoWords(on, off, pair{}); isDimmer(k, s) {
			s.template, s.words = k.text("brightness_value_template"), map[string]string{"0": "Off"}
			s.inPercent(k.or("brightness_scale", "255"))
		}
	case "lock":
		s.words = stateWords(k, strings.ToUpper, "locked unlocked", "locking unlocking jammed open opening")
	case "cover":
		s.words = stateWords(k, strings.ToLower, "open closed", "opening closing stopped")
		// Z-Wave's garage door names its state as its position too, and 255 is no percentage.
		if p := position(k); p.topic != s.topic || p.template != s.template {
			states = append(states, p)
		}
	case "climate":
		s, states = state{}, thermostat(k)
	default:
		return nil
	}
	var reported []state
	for _, s := range append([]state{s}, states...) {
		if s.topic != "" {
			reported = append(reported, s)
		}
	}
	return reported
}

func (s *state) twoWords(on, off string, words pair) {
	s.words = map[string]string{on: cmp.Or(words.on, "On"), off: cmp.Or(words.off, "Off")}
	if on == off {
		s.problem = errors.New("it announces the same word for on and off")
	}
}

// stateWords reads keys such as state_locked. The rare states get a word only if they are announced, as their defaults can be read as they are.
func stateWords(k keys, byDefault func(string) string, usual, rare string) map[string]string {
	words := map[string]string{}
	for name := range strings.FieldsSeq(rare) {
		if sent := k.text("state_" + name); sent != "" {
			words[sent] = capital(name)
		}
	}
	for name := range strings.FieldsSeq(usual) {
		words[k.or("state_"+name, byDefault(name))] = capital(name)
	}
	return words
}

// inPercent is for a value that counts from 0 up to full.
func (s *state) inPercent(full string) {
	s.unit = "%"
	switch top, err := lenient.Number(full); {
	case err != nil || top <= 0:
		s.problem = errNoPercent
	case top != 100:
		s.scale = math.Round(100/top*1e6) / 1e6
	}
}

// isDimmer reports whether a light's state is worked out from its brightness, as in Z-Wave. Words cannot list every level that means on.
func isDimmer(k keys, s state) bool {
	if k.text("brightness_state_topic") != s.topic {
		return false
	}
	onOrOff, level := recognise(s.template), recognise(k.text("brightness_value_template"))
	return onOrOff != nil && level != nil && onOrOff.words(s.words)["0"] == "Off" && slices.Equal(onOrOff.path, level.path)
}

func position(k keys) state {
	s := state{name: "Position", topic: k.text("position_topic"), template: k.text("position_template"), class: k.text("device_class")}
	if s.inPercent(k.or("position_open", "100")); !lenient.SameWord(k.or("position_closed", "0"), "0") {
		s.problem = errNoPercent
	}
	return s
}

func thermostat(k keys) []state {
	unit := "°" // with no unit announced, it is whichever the house uses
	if letter := k.text("temperature_unit"); letter == "C" || letter == "F" {
		unit += letter
	}
	read := func(name, key, class, unit string) state {
		return state{name: name, topic: k.text(key + "_topic"), template: k.or(key+"_template", k.text("value_template")), class: class, unit: unit}
	}
	return []state{
		read("Temperature", "current_temperature", "temperature", unit), read("Target", "temperature_state", "temperature", unit),
		read("Low target", "temperature_low_state", "temperature", unit), read("High target", "temperature_high_state", "temperature", unit),
		read("Humidity", "current_humidity", "humidity", "%"), read("Mode", "mode_state", "", ""), read("Action", "action", "", ""),
	}
}
