package main

import (
	"errors"
	"image"
	"slices"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
)

func faultGallery() (image.Image, error) {
	cells, err := faultCells()
	if err != nil {
		return nil, err
	}
	return sheet(slices.Collect(slices.Chunk(cells, 3))), nil
}

// faultCells shows the test card on glass that is not what the driver was told.
func faultCells() ([]cell, error) {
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
		if err := errors.Join(errGlass, errDriven); err != nil {
			return nil, err
		}
		if glass.Controller == panel.SH1106 {
			// Its datasheet does not say whether the SSD1306's commands stop its converter, which would look like D.
			glass.Supplies = []panel.Supply{panel.External}
		}
		b, errStart := newBench(glass, driven, c.option)
		card, errCard := b.oled.Screen().TestCard()
		errShow := b.oled.ShowImage(card)
		cells = append(cells, cell{c.caption, b.glass.Image()})
		if err := errors.Join(errStart, errCard, errShow, b.oled.Halt()); err != nil {
			return nil, err
		}
	}
	return cells, nil
}
