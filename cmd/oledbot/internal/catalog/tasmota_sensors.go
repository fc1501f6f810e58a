package catalog

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/field"
	"github.com/oledbot/oledbot/internal/formula"
	"github.com/oledbot/oledbot/internal/lenient"
)

type quantity struct {
	name, class, unit string // the name is the key, unless it is given
	minor             bool
}

// quantities holds what Tasmota's keys measure. It announces no units but those of temperature, pressure and speed.
var quantities = map[string]quantity{
	"Temperature": {class: "temperature"}, "DewPoint": {name: "Dew point", class: "temperature", minor: true},
	"Humidity": {class: "humidity", unit: "%"}, "Moisture": {class: "moisture", unit: "%"},
	"Pressure": {class: "pressure"}, "SeaPressure": {name: "Sea pressure", class: "pressure", minor: true},
	"Illuminance": {class: "illuminance", unit: "lx"}, "Ambient": {class: "illuminance", unit: "lx"}, "CCT": {unit: "K"},
	"Speed": {class: "speed"}, "Distance": {class: "distance", unit: "cm"}, "Weight": {class: "weight", unit: "kg"},

	"CarbonDioxide": {name: "CO2", class: "carbon_dioxide", unit: "ppm"}, "eCO2": {class: "carbon_dioxide", unit: "ppm"}, "TVOC": {unit: "ppb"},
	"PM1": {class: "pm1", unit: "µg/m³"}, "PM2.5": {class: "pm25", unit: "µg/m³"}, "PM10": {class: "pm10", unit: "µg/m³"},
	"CF1": {unit: "µg/m³", minor: true}, "CF2.5": {unit: "µg/m³", minor: true}, "CF10": {unit: "µg/m³", minor: true},

	"Power": {class: "power", unit: "W"}, "ActivePower": {name: "Active power", class: "power", unit: "W"},
	"Voltage": {class: "voltage", unit: "V"}, "Current": {class: "current", unit: "A"}, "Battery": {class: "battery", unit: "%"},
	"Today": {class: "energy", unit: "kWh"}, "Total": {class: "energy", unit: "kWh"}, "Yesterday": {class: "energy", unit: "kWh", minor: true},
	"ImportActive": {"Import", "energy", "kWh", true}, "ExportActive": {"Export", "energy", "kWh", true},
	"TotalTariff": {"Tariff", "energy", "kWh", true}, "ExportTariff": {"Export tariff", "energy", "kWh", true},
	"ApparentPower": {"Apparent power", "apparent_power", "VA", true}, "ReactivePower": {"Reactive power", "reactive_power", "var", true},
	"Factor": {"Power factor", "power_factor", "", true}, "Frequency": {class: "frequency", unit: "Hz", minor: true},
	"Period": {unit: "Wh", minor: true}, "TotalStartTime": {minor: true}, "Id": {minor: true},
}

// quantityAt names the value at a path such as ENERGY.Power[1], TX23.Speed.Act or ANALOG.Temperature1.
func quantityAt(path field.Path) quantity {
	sensor, key, above, suffix := path[0], path[len(path)-1], path[len(path)-2], ""
	if phase, err := strconv.Atoi(key); err == nil {
		key, suffix = above, " "+strconv.Itoa(phase+1)
	} else if above == "Speed" {
		key, suffix = above, " "+key
	}
	q := quantities[key]
	switch {
	case sensor == "ANALOG": // its keys end in a pin's number
		q = quantities[strings.TrimRight(key, "0123456789")]
	case sensor == "AS3935" && key == "Distance": // of lightning
		q.unit = "km"
	case strings.HasPrefix(sensor, "Shutter"):
		if q.minor = true; key == "Position" {
			q = quantity{class: "shutter", unit: "%"}
		}
	case q.class == "energy" && sensor != "ENERGY": // a meter's script may count anything, in any unit
		q = quantity{minor: q.minor}
	}
	q.name, q.minor = cmp.Or(q.name, key)+suffix, q.minor || sensor == "ESP32"
	return q
}

// readings takes only the shape of the sample in the announcement. Its values are from when the device started.
func (t tasmota) readings(topic string) (entities []Entity) {
	sample, _, _ := formula.Read([]byte(t.sensors), clock.Stamp{}) // one that is unreadable has no paths under sn
	setting := func(key string) string {
		text, _ := sample.Text(field.Path{"sn", key})
		return text
	}
	unitByClass := map[string]string{"temperature": "°" + setting("TempUnit"), "pressure": setting("PressureUnit"), "speed": setting("SpeedUnit")}
	var sensors []string
	count := map[string]int{}
	for path := range sample.Paths() {
		if len(path) < 3 || path[0] != "sn" || len(entities) == mostFields {
			continue
		}
		q := quantityAt(path[1:])
		text, _ := sample.Text(path)
		if _, err := lenient.Number(text); err != nil && text != "" {
			q.class, q.unit = "", ""
		}
		// It gets no decimals, as Tasmota rounds to those that its owner has set.
		e := Entity{Name: q.name, Kind: "sensor", Class: q.class, Minor: q.minor, Topic: topic}
		e.Field, e.Unit = path[1:].String(), cmp.Or(q.unit, unitByClass[q.class])
		entities, sensors = append(entities, e), append(sensors, path[1])
		count[e.Name]++
	}
	for i, e := range entities {
		if count[e.Name] > 1 {
			entities[i].Name = sensors[i] + " " + e.Name
		}
	}
	return entities
}
