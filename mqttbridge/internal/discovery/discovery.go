// Package discovery describes a display to Home Assistant, by device-based MQTT discovery.
// One key that Home Assistant does not know, outside a component, voids the whole message.
package discovery

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"net/url"
	"regexp"
	"strings"
)

// MaxText is the longest state that Home Assistant takes.
const MaxText = 255

// Press is the payload for a press of the display's button, as an event entity takes it.
const Press = `{"event_type":"press"}`

// Display is what there is to say of a display.
type Display struct {
	Name  string
	Base  string // its topics are under this
	Model string
	// Version and WebURL may be empty.
	Version, WebURL string
	HasButton       bool
	// RemovesButton makes it the message that removes the button's entity, if there is one. The usual one must follow.
	RemovesButton bool
}

type message struct {
	Device       device               `json:"dev"`
	Origin       origin               `json:"o"`
	Availability string               `json:"avty_t"`
	Components   map[string]component `json:"cmps"`
}

type device struct {
	IDs     []string `json:"ids"`
	Name    string   `json:"name"`
	Model   string   `json:"mdl"`
	Version string   `json:"sw,omitempty"`
	URL     string   `json:"cu,omitempty"`
}

type origin struct {
	Name    string `json:"name"`
	Version string `json:"sw,omitempty"`
}

type component struct {
	Platform string `json:"p"`
	ID       string `json:"uniq_id,omitempty"`
	Name     string `json:"name,omitempty"`
	Icon     string `json:"ic,omitempty"`
	Category string `json:"ent_cat,omitempty"`
	Class    string `json:"dev_cla,omitempty"`

	Command       string   `json:"cmd_t,omitempty"`
	Retain        bool     `json:"ret,omitempty"`
	Events        []string `json:"event_types,omitempty"`
	State         string   `json:"stat_t,omitempty"`
	Value         string   `json:"val_tpl,omitempty"`
	StateClass    string   `json:"stat_cla,omitempty"`
	Longest       int      `json:"max,omitempty"`
	Image         string   `json:"img_t,omitempty"`
	ContentType   string   `json:"cont_type,omitempty"`
	On            string   `json:"pl_on,omitempty"`
	Off           string   `json:"pl_off,omitempty"`
	LightValue    string   `json:"stat_val_tpl,omitempty"`
	BrightCommand string   `json:"bri_cmd_t,omitempty"`
	BrightState   string   `json:"bri_stat_t,omitempty"`
	BrightValue   string   `json:"bri_val_tpl,omitempty"`
}

var (
	plainBase = regexp.MustCompile(`^([a-zA-Z0-9]+)/([a-zA-Z0-9_-]+)$`)
	notInID   = regexp.MustCompile(`[^a-zA-Z0-9_-]+`)
)

// ID is a name for the display under base that Home Assistant takes, and that no other base has.
func ID(base string) string {
	id := notInID.ReplaceAllString(base, "_")
	if plainBase.MatchString(base) {
		return id
	}
	return fmt.Sprintf("%s_%08x", id, crc32.ChecksumIEEE([]byte(base)))
}

// Topic is where the description of the display under base goes.
func Topic(prefix, base string) string { return prefix + "/device/" + ID(base) + "/config" }

// BirthTopic is where Home Assistant says that it has started.
func BirthTopic(prefix string) string { return prefix + "/status" }

// IsDescription reports whether a message is what [Describe] gave for any display.
func IsDescription(topic string, payload []byte) bool {
	return strings.HasSuffix(topic, "/config") && bytes.Contains(payload, []byte(`"o":{"name":"oledbot"`))
}

// webAddress leaves out what Home Assistant would refuse, and any login or token.
func webAddress(address string) string {
	u, err := url.Parse(address)
	if err != nil || u.Hostname() == "" || u.Scheme != "http" && u.Scheme != "https" && u.Scheme != "homeassistant" {
		return ""
	}
	return (&url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path}).String()
}

// Describe returns the payload for [Topic].
func Describe(d Display) ([]byte, error) {
	state := d.Base + "/state"
	field := func(name string) string { return "{{ value_json." + name + " }}" }
	// A JSON boolean would render as True, which matches neither word.
	flag := func(name string) string { return "{{ 'ON' if value_json." + name + " else 'OFF' }}" }
	counter := func(title, name string) component {
		return component{Platform: "sensor", Name: title, Category: "diagnostic", State: state, Value: field(name), StateClass: "total_increasing"}
	}
	button := func(title, icon, name string) component {
		return component{Platform: "button", Name: title, Icon: icon, Command: d.Base + "/" + name}
	}
	// The keys end the entities' ids, so they must never change. What is retained comes back when oledbot restarts.
	components := map[string]component{
		// The light is on when sleep is OFF. Home Assistant ignores a brightness of 0, at which a panel is still lit.
		"light": {
			Platform: "light", Name: "Display", Icon: "mdi:monitor", Command: d.Base + "/sleep", Retain: true, On: "OFF", Off: "ON",
			State: state, LightValue: flag("sleep"), BrightCommand: d.Base + "/contrast", BrightState: state, BrightValue: field("contrast or 1"),
		},
		"notify": {Platform: "notify", Name: "Notification", Command: d.Base + "/notify"},
		"text":   {Platform: "text", Name: "Text", Command: d.Base + "/text", Retain: true, State: state, Value: field("text"), Longest: MaxText},
		"invert": {Platform: "switch", Name: "Invert", Icon: "mdi:invert-colors", Command: d.Base + "/invert", Retain: true, State: state, Value: flag("invert")},
		"screen": {Platform: "image", Name: "Screen", Image: d.Base + "/screen", ContentType: "image/png"},
		"page":   {Platform: "sensor", Name: "Page", Icon: "mdi:book-open-page-variant", State: state, Value: field("page")},

		"dismiss": button("Dismiss", "mdi:bell-cancel", "dismiss"),
		"clear":   button("Clear", "mdi:eraser", "clear"),
		"next":    button("Next page", "mdi:skip-next", "next"),
		"reset":   {Platform: "button", Name: "Reset", Category: "config", Class: "restart", Command: d.Base + "/reset"},

		"panel":        {Platform: "binary_sensor", Name: "Panel", Category: "diagnostic", Class: "connectivity", State: state, Value: flag("panel_online")},
		"last_problem": {Platform: "sensor", Name: "Last error or warning", Icon: "mdi:alert-circle-outline", Category: "diagnostic", State: state, Value: field("last_problem")},
		"resets":       counter("Resets", "resets"),
		"bus_errors":   counter("Bus errors", "bus_errors"),
	}
	if d.HasButton {
		components["button"] = component{Platform: "event", Name: "Button", Class: "button", State: d.Base + "/button", Events: []string{"press"}}
	}
	id := ID(d.Base)
	for key, c := range components {
		c.ID = id + "_" + key
		components[key] = c
	}
	if d.RemovesButton {
		components["button"] = component{Platform: "event"}
	}
	return json.Marshal(message{device{[]string{id}, d.Name, d.Model, d.Version, webAddress(d.WebURL)}, origin{"oledbot", d.Version}, d.Base + "/availability", components})
}
