// Bridge lets MQTT share a robot's display:
//
//	mosquitto_pub -t oledbot/rover/text -m Hello
package main

import (
	"flag"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/examples/internal/bench"
	"github.com/oledbot/oledbot/mqttbridge"
)

func main() {
	broker := flag.String("broker", "tcp://localhost:1883", "the broker, which may start later")
	board := bench.Board()
	oled := driver.NewZJY004(board, driver.WithName("rover"))
	bridge := mqttbridge.New(oled, *broker)
	// Gobot halts devices in the order given, so the bridge comes first.
	bench.Run(gobot.NewRobot("rover", []gobot.Connection{board}, []gobot.Device{bridge, oled}, func() {
		bench.Report(oled.ShowText("Ready"))
	}))
}
