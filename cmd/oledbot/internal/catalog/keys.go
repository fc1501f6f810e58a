package catalog

import (
	"cmp"
	"math"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/wildcard"
)

// keys is a JSON object of an announcement, under the long names of its keys.
type keys map[string]lenient.Value

// longNames holds the abbreviations of the keys that are read.
var longNames = map[string]string{
	"act_t": "action_topic", "act_tpl": "action_template", "avty": "availability", "avty_mode": "availability_mode",
	"avty_t": "availability_topic", "avty_tpl": "availability_template", "cmps": "components", "cns": "connections",
	"bri_scl": "brightness_scale", "bri_stat_t": "brightness_state_topic", "bri_val_tpl": "brightness_value_template",
	"curr_hum_t": "current_humidity_topic", "curr_hum_tpl": "current_humidity_template",
	"curr_temp_t": "current_temperature_topic", "curr_temp_tpl": "current_temperature_template",
	"dev": "device", "dev_cla": "device_class", "en": "enabled_by_default", "ent_cat": "entity_category",
	"exp_aft": "expire_after", "ic": "icon", "ids": "identifiers", "mdl": "model", "mdl_id": "model_id", "off_dly": "off_delay",
	"mode_stat_t": "mode_state_topic", "mode_stat_tpl": "mode_state_template", "o": "origin", "p": "platform",
	"pl_avail": "payload_available", "pl_not_avail": "payload_not_available", "pl_off": "payload_off", "pl_on": "payload_on",
	"pos_clsd": "position_closed", "pos_open": "position_open", "pos_t": "position_topic", "pos_tpl": "position_template",
	"stat_clsd": "state_closed", "stat_closing": "state_closing", "stat_jam": "state_jammed", "stat_locked": "state_locked",
	"stat_locking": "state_locking", "stat_off": "state_off", "stat_on": "state_on", "stat_open": "state_open",
	"stat_opening": "state_opening", "stat_stopped": "state_stopped", "stat_t": "state_topic", "stat_tpl": "state_template",
	"stat_unlocked": "state_unlocked", "stat_unlocking": "state_unlocking", "stat_val_tpl": "state_value_template",
	"sug_dsp_prc": "suggested_display_precision", "t": "topic", "temp_stat_t": "temperature_state_topic",
	"temp_stat_tpl": "temperature_state_template", "temp_unit": "temperature_unit", "unit_of_meas": "unit_of_measurement",
	"temp_hi_stat_t": "temperature_high_state_topic", "temp_hi_stat_tpl": "temperature_high_state_template",
	"temp_lo_stat_t": "temperature_low_state_topic", "temp_lo_stat_tpl": "temperature_low_state_template",
	"val_tpl": "value_template",
}

func readKeys(source string) (keys, error) {
	k := make(keys, min(24, len(source)/32))
	err := lenient.Members(source, func(key string, v lenient.Value) error {
		if long, short := longNames[key]; short {
			key = long
		}
		k[key] = v
		return nil
	})
	return k, err
}

// text gives a string, a number or a boolean as it was written, and else nothing.
func (k keys) text(key string) string {
	if v := k[key]; v.Scalar() {
		return v.Text
	}
	return ""
}

func (k keys) or(key, fallback string) string { return cmp.Or(k.text(key), fallback) }

// span reads seconds. It is 0 for anything else.
func (k keys) span(key string) time.Duration {
	if seconds, err := lenient.Number(k.text(key)); err == nil && seconds >= 1 && seconds < math.MaxInt32 {
		return time.Duration(seconds) * time.Second
	}
	return 0
}

// object has no keys if the value is not an object.
func object(v lenient.Value) keys {
	if v.Kind != lenient.Object {
		return nil
	}
	k, _ := readKeys(v.Text) // it was read once as a part of its message
	return k
}

// items takes a lone value for a list of one.
func items(v lenient.Value) (list []lenient.Value) {
	switch {
	case v.Kind == lenient.Null || v.Text == "":
		return nil
	case v.Kind != lenient.List:
		return []lenient.Value{v}
	}
	_ = lenient.Items(v.Text, func(item lenient.Value) error { // it was read once as a part of its message
		list = append(list, item)
		return nil
	})
	return list
}

// expand puts the base topic in place of a ~ at either end.
func (k keys) expand(topic string) string {
	base := k.text("~")
	if rest, found := strings.CutPrefix(topic, "~"); found && base != "" {
		return base + rest
	}
	if rest, found := strings.CutSuffix(topic, "~"); found && base != "" {
		return rest + base
	}
	return topic
}

// isSource reports whether a page could subscribe to a topic.
func isSource(topic string) bool {
	for level := range strings.SplitSeq(strings.TrimSuffix(topic, "/#"), "/") {
		if level != "+" && wildcard.In(level) {
			return false
		}
	}
	return topic != "" && utf8.ValidString(topic) && !strings.ContainsFunc(topic, unicode.IsControl)
}

// capital turns a key such as "battery_low" into a name.
func capital(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + strings.ReplaceAll(text[size:], "_", " ")
}
