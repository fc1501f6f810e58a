package main

import (
	"image"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
)

func faultGallery() image.Image { return grid(faultCells(), 3) }

// faultCells shows the test card on glass that is not what the driver was told.
func faultCells() []cell {
	const usual = "ssd1306-128x64"
	var cells []cell
	for _, c := range []struct {
		caption, glass, driven string
		option                 driver.Option
	}{
		{"Right", usual, usual, nil},
		{"A: mirrored", usual, usual, driver.WithMirror()},
		{"B: upside down", usual, usual, driver.WithRotation(180)},
		{"C: SH1106 set as SSD1306", "sh1106-128x64", usual, nil},
		{"D: SSD1306 set as SH1106", usual, "sh1106-128x64", nil},
		{"E: 64 rows set as 32", usual, "ssd1306-128x32", nil},
		{"F: 32 rows set as 64", "ssd1306-128x32", usual, nil},
		{"G: column offset too small", "aom12832a1", "aom12832a1", driver.WithColumnOffset(0)},
		{"H: column offset too large", "zjy004", "zjy004", driver.WithColumnOffset(40)},
	} {
		glass, errGlass := panel.Lookup(c.glass)
		driven, errDriven := panel.Lookup(c.driven)
		must(errGlass, errDriven)
		if glass.Controller == panel.SH1106 {
			// Its datasheet does not say whether the SSD1306's commands stop its converter, which would look like D.
			glass.Supplies = []panel.Supply{panel.External}
		}
		card, err := driver.New(nil, driven, c.option).Screen().TestCard()
		must(err)
		cells = append(cells, cell{c.caption, glassWith(glass, driven, c.option, picture(card))[0]})
	}
	return cells
}
