// Rover shows a robot's status from a Gobot sensor's events: on a Raspberry Pi, its processor's temperature.
package main

import (
	"math"
	"time"

	"gobot.io/x/gobot/v2"
	"gobot.io/x/gobot/v2/drivers/aio"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/examples/internal/bench"
)

// warming stands in for the sensor on a board that has none.
type warming struct{ gobot.Adaptor }

func (warming) AnalogRead(string) (int, error) {
	return int(58_000 + 14_000*math.Sin(float64(time.Now().UnixMilli())/4000)), nil
}

func main() {
	board := bench.Board()
	input, ok := board.(aio.AnalogReader)
	if !ok {
		input = warming{board}
	}
	sensor := aio.NewAnalogSensorDriver(input, "thermal_zone0", aio.WithSensorCyclicRead(500*time.Millisecond))
	oled := driver.NewZJY004(board)
	screen := scene.New(oled, scene.WithLivePage(scene.LivePage{
		ID: "heat", Device: sensor, Event: aio.Value,
		Title: "Rover", Scale: 0.001, Decimals: new(1), Unit: "°C", // the sensor counts thousandths of a degree
		ShowChart: true, ChartSpan: 30 * time.Second,
	}))
	bench.Run(gobot.NewRobot("rover", []gobot.Connection{board}, []gobot.Device{sensor, screen, oled}))
}
