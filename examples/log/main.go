// Log prints to the display with Go's own logger.
package main

import (
	"log"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/examples/internal/bench"
)

func main() {
	board := bench.Board()
	oled := driver.NewZJY004(board)
	screen := scene.New(oled)
	logger := log.New(screen, "", log.Ltime) // or log.SetOutput(screen), for all that the program logs
	bench.Run(gobot.NewRobot("log", []gobot.Connection{board}, []gobot.Device{screen, oled}, func() {
		logger.Print("Ready")
		steps := 0
		gobot.Every(time.Second, func() {
			steps++
			logger.Print("Step ", steps)
		})
	}))
}
