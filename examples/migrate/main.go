// Migrate is a program for Gobot's own SSD1306 driver, with only the constructor changed.
package main

import (
	"log"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/examples/internal/bench"
)

func main() {
	board := bench.Board()
	module, err := panel.Lookup("ssd1306-128x64")
	if err != nil {
		log.Fatal(err)
	}
	// In place of i2c.NewSSD1306Driver(board), whose picture is upside down from the usual one.
	oled := driver.New(board, module, driver.WithRotation(180))

	bench.Run(gobot.NewRobot("migrate", []gobot.Connection{board}, []gobot.Device{oled}, func() {
		bench.Report(oled.Clear())
		for x := range 128 {
			oled.Set(x, x/2, 1)
		}
		bench.Report(oled.SetContrast(200), oled.Display())
	}))
}
