package panel_test

import (
	"fmt"

	"github.com/oledbot/oledbot/driver/panel"
)

func ExampleLookup() {
	for _, name := range []string{"SSD1316-128x32", "RB132-2896GSWHG01", "ssd1306-128x64"} {
		p, err := panel.Lookup(name)
		fmt.Println(p.Name, p.Buses, err)
	}
	// Output:
	// hp12832 [spi] <nil>
	// rb132 [i2c spi 8080 6800] <nil>
	// ssd1306-128x64 [i2c spi 8080 6800] <nil>
}

func ExampleCustom() {
	p := panel.Custom(panel.SSD1306, 48, 32, 0xDA, 0x12)
	p.ColumnOffset = 40
	fmt.Println(p.Name)
	// Output: ssd1306-48x32
}
