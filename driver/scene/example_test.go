package scene_test

import (
	"errors"
	"fmt"
	"time"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
)

func Example() {
	board := sim.NewAdaptor()
	oled := driver.NewZJY004(board)
	board.Attach(oled.Panel(), sim.Wiring{})
	screen := scene.New(oled,
		scene.WithLivePage(scene.LivePage{ID: "clock", Text: "{{ time }}"}),
		scene.WithSleepAfter(10*time.Minute))
	defer oled.Halt()
	defer screen.Halt()

	err := errors.Join(
		oled.Start(), screen.Start(),
		screen.SetPage("battery", render.Card{Icon: "battery", Progress: new(72.0), Lifetime: time.Minute}),
		screen.Notify(render.Card{Icon: "alert", Text: "Wheel stuck"}),
	)
	fmt.Println(err, screen.Status().Pages, screen.Status().Notifications)
	// Output: <nil> 2 1
}
