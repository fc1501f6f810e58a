// Grey shows a picture in the SSD1327's 16 levels.
package main

import (
	"image"
	"image/color"
	"math"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/examples/internal/bench"
)

func main() {
	// Any size will do: ShowImage fits it.
	ripples := image.NewGray(image.Rect(0, 0, 400, 300))
	for y := range 300 {
		for x := range 400 {
			distance := math.Hypot(float64(x-200), float64(y-150))
			ripples.SetGray(x, y, color.Gray{Y: byte(127 * (1 + math.Cos(distance/12)) * (1 - distance/260))})
		}
	}
	board := bench.Board()
	oled := driver.NewRB132(board)
	bench.Run(gobot.NewRobot("grey", []gobot.Connection{board}, []gobot.Device{oled}, func() {
		bench.Report(oled.ShowImage(ripples))
	}))
}
