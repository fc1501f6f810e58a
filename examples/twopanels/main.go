// Twopanels drives two displays on one I2C bus.
package main

import (
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/examples/internal/bench"
)

func main() {
	board := bench.Board()
	date := driver.NewN069(board, driver.WithName("date"))
	clock := driver.NewZJY004(board, driver.WithName("clock"), driver.WithAddress(0x3D))
	bench.Run(gobot.NewRobot("twopanels", []gobot.Connection{board}, []gobot.Device{date, clock}, func() {
		gobot.Every(250*time.Millisecond, func() {
			// Text that has not changed sends nothing.
			now := time.Now()
			bench.Report(date.ShowText(now.Format("Mon 2 Jan")), clock.ShowText(now.Format("15:04\n05")))
		})
	}))
}
