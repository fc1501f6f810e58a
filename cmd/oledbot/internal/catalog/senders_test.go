package catalog

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// The files in testdata are made up, in the shapes that each sender's source gives. A line is a topic, a space and a payload.
func TestSenders(t *testing.T) {
	for sender, want := range map[string][]string{
		"esphome": {
			"Garden: Awning=opening, Awning Position=40%, Fan=Off, Pump=On",
			"Heat pump: Temperature=19.5°C, Low target=20.0°C, High target=24.0°C, Humidity=52%, Mode=heat_cool, Action=heating",
			"Shed: =On, Bolt=JAMMED, Door=Open, Temperature=21.4°C, Rain=, Frost limit=4.3°C, Minutes=15, Mode=Winter, (Status=Connected), (WiFi=-61 dBm)",
			"tap/valve/tap/state: =closed",
		},
		"zwave": {
			"Blind: Position=100%",
			"Garage: Barrier state=Open",
			"Gate: Lock=offline",
			"Hall: Door state simple=Open, Temperature air=21.4°C, Notification home security motion sensor status=Motion detection, Battery level=80%",
			"Lamp: Dimmer=58%",
			"Plug: Electric w value=12 W, Switch=Off",
			"Radiator: Target=21.0°C, Mode=heat",
		},
		"opendtu": {
			"OpenDTU: AC Power=312 W, (Status=Connected)",
			"Roof: Temperature=38.2°C, Power=312 W, PowerDC=327 W, CH1 Power=160 W, CH2 Power=167 W, YieldDay=1204 Wh, YieldTotal=812.35 kWh, " +
				"Voltage=231.4 V, Current=1.35 A, Producing=On, Efficiency=96%, PowerFactor=1.000, (Limit Persistent Relative=100.0%)",
		},
		"tasmota": {
			"Meter: Power 1=23 W, Power 2=67 W, Today=0.42 kWh, Total=12.345 kWh, Voltage=230 V, Boiler=On, Switch 2=Off, " +
				"(Export=1.5 kWh), (Tariff 1=4.1 kWh), (Tariff 2=8.2 kWh), (TotalStartTime=2026-01-01T00:00:00)",
			"Tasmota: Position=30%, (Direction=0), (Target=30)",
			"Tasmota: =On",
			"Weather: Temperature1=70.1°F, Pressure=29.9 inHg, Power=0.089 W, A2=512, Weight=1.25 kg, Energy 1=55, Distance=16.5 cm, Speed Act=14.8 km/h",
		},
	} {
		t.Run(sender, func(t *testing.T) {
			file, err := os.ReadFile("testdata/" + sender + ".txt")
			if err != nil {
				t.Fatal(err)
			}
			messages := slices.Collect(strings.Lines(string(file)))
			for range 2 {
				if got := listing(hearing(messages...)); got != strings.Join(want, "\n") {
					t.Errorf("got\n%s", got)
				}
				slices.Reverse(messages)
			}
		})
	}
}
