package driver_test

import (
	"errors"
	"fmt"
	"image"
	"image/draw"
	"log"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
)

func Example() {
	board := sim.NewAdaptor() // or raspi.NewAdaptor()
	oled := driver.NewZJY004(board)
	board.Attach(oled.Panel(), sim.Wiring{})
	if err := oled.Start(); err != nil {
		log.Fatal(err)
	}
	defer oled.Halt()

	fmt.Println(oled.ShowText("Ready"), oled.Bounds())
	// Output: <nil> (0,0)-(64,48)
}

func ExampleOLED_Draw() {
	oled := driver.NewN069(sim.NewAdaptor())
	err := oled.Draw(func(canvas draw.Image) {
		draw.Draw(canvas, image.Rect(0, 0, 48, 16), image.White, image.Point{}, draw.Src)
	})
	// The picture is kept until the panel can show it.
	fmt.Println(errors.Is(err, driver.ErrNotStarted), oled.Picture().GrayAt(10, 10))
	// Output: true {255}
}
