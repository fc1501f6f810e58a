package compose

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/driver/render"
)

// classesByIcon lists Home Assistant's device classes and components, under built-in icons. A shut padlock would belie "Unlocked".
var classesByIcon = map[string]string{
	"thermometer": "temperature climate", "humidity": "humidity", "water": "moisture water volume volume_flow_rate precipitation",
	"gauge": "pressure atmospheric_pressure speed", "sun": "illuminance irradiance", "battery": "battery", "battery-charging": "battery_charging",
	"flash": "power apparent_power reactive_power", "meter": "energy energy_storage", "sine-wave": "voltage current frequency power_factor",
	"co2": "carbon_dioxide", "co": "carbon_monoxide", "gas": "gas", "smoke": "smoke", "fire": "heat", "snowflake": "cold",
	"air-filter": "aqi pm1 pm25 pm10 volatile_organic_compounds volatile_organic_compounds_parts",
	"door":       "door opening", "window": "window", "garage": "garage garage_door gate", "blinds": "cover blind curtain shade shutter awning",
	"motion": "motion moving occupancy", "person": "presence", "vibrate": "vibration", "volume": "sound sound_pressure", "wind": "wind_speed",
	"key": "lock", "lightbulb": "light", "power": "switch", "plug": "outlet plug", "fan": "fan",
	"signal": "signal_strength connectivity", "alert": "problem safety", "shield": "tamper", "clock": "timestamp", "timer": "duration", "calendar": "date",
}

var iconByClass = func() map[string]string {
	icons := map[string]string{}
	for icon, classes := range classesByIcon {
		for class := range strings.FieldsSeq(classes) {
			icons[class] = icon
		}
	}
	return icons
}()

// iconOf gives only built-in icons, as the icon font may be missing where the page runs.
func iconOf(e catalog.Entity) string {
	if e.Kind == "" {
		return iconByClass[strings.ToLower(valueName(e))]
	}
	return cmp.Or(iconByClass[e.Class], builtIn(e.Icon), iconByClass[e.Kind])
}

func builtIn(announced string) string {
	name := strings.TrimPrefix(announced, "mdi:")
	for _, icon := range []string{announced, name} { // a few mean something else with no prefix
		if _, err := (render.Screen{Width: 16, Height: 16}).Card(render.Card{Icon: icon}); err != nil || !bareWord.MatchString(name) {
			return ""
		}
	}
	return name
}

// leadingNumber finds the digits on either side of the point.
var leadingNumber = regexp.MustCompile(`^-?(\d+)\.?(\d*)`)

// decimalsOf goes by the present value where the catalog knows no decimals for the unit. A setting shows as it was set.
func decimalsOf(e catalog.Entity) *int {
	if e.Decimals != nil || e.Kind == "number" || e.Kind == "select" {
		return e.Decimals
	}
	digits := leadingNumber.FindStringSubmatch(e.Present)
	switch {
	case digits == nil:
	case e.Unit == "V" && len(digits[1]) > 2: // the mains, and not a cell
		return new(1)
	case e.Unit != "" && digits[1] != "0" && len(digits[2]) > 2:
		return new(2)
	}
	return nil
}
