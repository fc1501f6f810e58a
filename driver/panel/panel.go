// Package panel describes OLED panels as data: their size, controller, buses,
// supplies and the vendor's register values.
//
// [Lookup] finds a listed panel by name. [Custom] describes any other glass on
// a known controller.
package panel

import (
	"fmt"
	"slices"
	"strings"
)

// Controller names the chip bonded to the glass.
type Controller string

// The controllers that the driver and the simulator know.
const (
	SSD1305 Controller = "ssd1305"
	SSD1306 Controller = "ssd1306"
	SSD1309 Controller = "ssd1309"
	SSD1312 Controller = "ssd1312"
	SSD1315 Controller = "ssd1315"
	SSD1316 Controller = "ssd1316"
	SSD1327 Controller = "ssd1327"
	SH1106  Controller = "sh1106"
	SH1107  Controller = "sh1107"
)

// Bus names a way of wiring a panel to a board.
type Bus string

// The buses in the datasheets. SPI is the 4-wire kind, with a D/C pin.
const (
	I2C          Bus = "i2c"
	SPI          Bus = "spi"
	Parallel8080 Bus = "8080"
	Parallel6800 Bus = "6800"
)

// Supply says where the glass gets its high voltage.
type Supply string

// The supply variants.
const (
	ChargePump Supply = "pump"
	External   Supply = "external"
)

// Panel is one kind of glass on one controller.
type Panel struct {
	Name       string
	Part       string // the vendor's part number; empty for a generic module
	Aliases    []string
	Controller Controller

	Width, Height int // in pixels
	// ColumnOffset is the first RAM column that the glass shows, in pixels.
	ColumnOffset int
	// Sideways means that RAM columns run down the glass instead of across it.
	Sideways bool

	Buses    []Bus
	Supplies []Supply // the default first

	// Init is the vendor's command listing. Of two values for one register the
	// later wins, and a register left out keeps its reset value. Commands for
	// power, inversion and addressing are skipped: the driver owns those.
	Init []byte
}

// All returns every listed panel, the five with datasheets first.
func All() []Panel {
	return slices.Concat(datasheetPanels(), genericModules())
}

// Lookup finds a panel by its name, alias or part number, ignoring case.
func Lookup(name string) (Panel, error) {
	wanted := strings.TrimSpace(name)
	isWanted := func(s string) bool { return s != "" && strings.EqualFold(s, wanted) }
	var names []string
	for _, p := range All() {
		if isWanted(p.Name) || isWanted(p.Part) || slices.ContainsFunc(p.Aliases, isWanted) {
			return p, nil
		}
		names = append(names, p.Name)
	}
	return Panel{}, fmt.Errorf("unknown panel %q: choose one of %s", name, strings.Join(names, ", "))
}
