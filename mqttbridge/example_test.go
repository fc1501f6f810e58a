package mqttbridge_test

import (
	"context"
	"fmt"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/mqttbridge"
)

// Deliver takes what the broker would bring. For a bridge inside a robot, see examples/bridge.
func ExampleBridge_Deliver() {
	oled := driver.NewZJY004(sim.NewAdaptor(), driver.WithName("desk"))
	bridge := mqttbridge.New(oled, "tcp://localhost:1883", mqttbridge.WithDiscovery(""))

	fmt.Println(bridge.Deliver(context.Background(), "text", []byte(`{"icon": "home", "text": 21.5}`)))
	fmt.Println(bridge.Deliver(context.Background(), "contrast", []byte("unavailable")))
	// Output:
	// <nil>
	// "unavailable" is not a contrast: use 0 to 255, or 0% to 100%
}
