// Eyes looks about and blinks. Only the pixels that change cross the bus.
package main

import (
	"image/color"
	"image/draw"
	"math"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/examples/internal/bench"
)

func paintEyes(canvas draw.Image, seconds float64) {
	gaze := 6 * math.Sin(seconds)
	open := min(1, 0.1+8*math.Abs(math.Mod(seconds, 4)-3.5))
	for y := range canvas.Bounds().Dy() {
		for x := range canvas.Bounds().Dx() {
			dx, dy := float64(x%32)-15.5, float64(y)-23.5 // from the middle of the nearer eye
			canvas.Set(x, y, color.Black)
			if math.Hypot(dx/14, dy/(19*open)) < 1 && math.Hypot(dx-gaze, dy-2) > 6 {
				canvas.Set(x, y, color.White)
			}
		}
	}
}

func main() {
	board := bench.Board()
	oled := driver.NewZJY004(board)
	bench.Run(gobot.NewRobot("eyes", []gobot.Connection{board}, []gobot.Device{oled}, func() {
		start := time.Now()
		gobot.Every(40*time.Millisecond, func() {
			// A frame that fails is replaced by the next.
			_ = oled.Draw(func(canvas draw.Image) { paintEyes(canvas, time.Since(start).Seconds()) })
		})
	}))
}
