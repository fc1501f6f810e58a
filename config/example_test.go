package config_test

import (
	"fmt"

	"github.com/oledbot/oledbot/config"
)

func ExampleParse() {
	_, err := config.Parse([]byte(`
board: {platform: sim}
displays:
  - {name: desk, panel: zjy004, adress: 0x3C, refresh: 5}
`), nil)
	fmt.Println(err)
	// Output:
	// unknown key "displays[0].adress": did you mean "address"?
	// displays[0].refresh: 5 has no unit: write 5s for seconds, or 5m for minutes
}
