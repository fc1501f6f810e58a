// Hello shows a word.
package main

import (
	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/examples/internal/bench"
)

func main() {
	board := bench.Board()
	oled := driver.NewZJY004(board)
	bench.Run(gobot.NewRobot("hello", []gobot.Connection{board}, []gobot.Device{oled}, func() {
		bench.Report(oled.ShowText("Hello!"))
	}))
}
