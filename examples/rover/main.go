// Rover shows a robot's status from a Gobot sensor's events: on a Raspberry Pi, its processor's temperature.
package main

import (
	"fmt"
	"math"
	"time"

	"gobot.io/x/gobot/v2"
	"gobot.io/x/gobot/v2/drivers/aio"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/render"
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
	screen := scene.New(oled)

	bench.Run(gobot.NewRobot("rover", []gobot.Connection{board}, []gobot.Device{sensor, screen, oled}, func() {
		const tooHot = 70
		var history []float64
		var before float64
		bench.Report(sensor.On(aio.Value, func(data any) {
			millidegrees, _ := data.(float64)
			degrees := millidegrees / 1000
			history = append(history[max(0, len(history)-31):], degrees)
			bench.Report(screen.Show(render.Card{Title: "Rover", Text: fmt.Sprintf("%.1f°", degrees), Chart: history}))
			if degrees >= tooHot && before < tooHot {
				bench.Report(screen.Notify(render.Card{Icon: "alert", Text: "Too hot", Duration: 2 * time.Second}))
			}
			before = degrees
		}))
	}))
}
