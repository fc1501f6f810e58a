package catalog

import (
	"slices"
	"strings"
)

const mostPlaces = 6

type pair struct{ on, off string }

// binaryWords says what on and off mean, by device class. Any other is On and Off.
var binaryWords = map[string]pair{
	"door": {"Open", "Closed"}, "garage_door": {"Open", "Closed"}, "window": {"Open", "Closed"}, "opening": {"Open", "Closed"},
	"battery": {"Low", "OK"}, "battery_charging": {"Charging", "Not charging"}, "cold": {"Cold", "Normal"}, "heat": {"Hot", "Normal"},
	"carbon_monoxide": {"Detected", "Clear"}, "gas": {"Detected", "Clear"}, "smoke": {"Detected", "Clear"}, "sound": {"Detected", "Clear"},
	"motion": {"Detected", "Clear"}, "occupancy": {"Detected", "Clear"}, "vibration": {"Detected", "Clear"}, "tamper": {"Detected", "Clear"},
	"connectivity": {"Connected", "Disconnected"}, "light": {"Light", "Dark"}, "lock": {"Unlocked", "Locked"}, "moisture": {"Wet", "Dry"},
	"moving": {"Moving", "Still"}, "plug": {"Plugged in", "Unplugged"}, "presence": {"Home", "Away"}, "problem": {"Problem", "OK"},
	"running": {"Running", "Stopped"}, "safety": {"Unsafe", "Safe"}, "update": {"Available", "Up to date"},
}

// classOrder is the order in which people look for them.
var classOrder = strings.Fields(`smoke gas carbon_monoxide door garage_door window opening motion occupancy presence moisture vibration
	carbon_dioxide pm25 temperature humidity pressure atmospheric_pressure illuminance power energy voltage current`)

var unitsByDecimals = [][]string{
	strings.Fields("% W VA var Wh hPa mbar Pa lx ppb µg/m³ μg/m³ dB dBm mV mA lqi"),
	strings.Fields("°C °F Hz kPa psi km/h m/s mph"),
	strings.Fields("kW kWh kVA A bar inHg m³"),
}

// usualDecimals is nil, which shows a value as it is sent, where the size of the numbers is not known: volts may be a cell's or the mains'.
func usualDecimals(class, unit string) *int {
	switch {
	case class == "temperature" && unit != "":
		return new(1)
	case class == "carbon_dioxide" && unit == "ppm": // other gases do harm far below 1 ppm
		return new(0)
	case class == "power_factor": // some count it to 1, and still call it a percentage
		return nil
	}
	for places, units := range unitsByDecimals {
		if slices.Contains(units, unit) {
			return new(places)
		}
	}
	return nil
}
