package sim_test

import (
	"fmt"
	"log"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
)

// A program's test can look at the glass, and break it.
func Example() {
	board := sim.NewAdaptor()
	oled := driver.NewZJY004(board)
	glass := board.Attach(oled.Panel(), sim.Wiring{})
	if err := oled.Start(); err != nil {
		log.Fatal(err)
	}
	defer oled.Halt()

	oled.Set(3, 4, 1)
	fmt.Println(oled.Display(), glass.Image().GrayAt(3, 4), glass.Breaches())
	glass.Inject(sim.BrownOut)
	fmt.Println(glass.Lit())
	fmt.Println(oled.Reset(), glass.Lit())
	// Output:
	// <nil> {255} []
	// false
	// <nil> true
}
