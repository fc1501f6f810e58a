package panel

import "fmt"

// usual holds what most modules on a controller have in common.
type usual struct {
	orientation []byte
	supplies    []Supply
	// scansColumns is set where the multiplex ratio counts RAM columns.
	scansColumns bool
}

func usualFor(c Controller) usual {
	either, external := []Supply{ChargePump, External}, []Supply{External}
	turned := []byte{0xA1, 0xC8}
	return map[Controller]usual{
		SSD1305: {orientation: turned, supplies: external},
		SSD1306: {orientation: turned, supplies: either},
		SSD1309: {orientation: turned, supplies: external},
		SSD1312: {orientation: []byte{0xA1, 0xC0}, supplies: either},
		SSD1315: {orientation: turned, supplies: either},
		SSD1316: {orientation: []byte{0xA0, 0xC0}, supplies: either},
		SSD1327: {orientation: []byte{0xA0, 0x51}, supplies: external},
		SH1106:  {orientation: turned, supplies: either},
		SH1107:  {orientation: []byte{0xA0, 0xC0}, supplies: either, scansColumns: true},
	}[c]
}

// Custom describes an unlisted panel with the controller's usual orientation
// and supply. init holds any register commands from the panel's datasheet.
// Change the result's fields for the rest; the driver checks them at Start.
func Custom(c Controller, width, height int, init ...byte) Panel {
	const setMultiplex = 0xA8
	u := usualFor(c)
	return Panel{
		Name:       fmt.Sprintf("%s-%dx%d", c, width, height),
		Controller: c,
		Width:      width,
		Height:     height,
		Sideways:   u.scansColumns && width != height,
		Buses:      everyBus(),
		Supplies:   u.supplies,
		Init:       append(append(u.orientation, setMultiplex, byte(height-1)), init...),
	}
}
