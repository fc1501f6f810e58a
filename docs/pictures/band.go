package main

import (
	"image"
	"slices"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
)

// bandGallery shows a yellow and blue module without its band declared, and with it.
func bandGallery() image.Image {
	const band = 16
	p, err := panel.Lookup("ssd1306-128x64")
	must(err)
	samples := []show{
		text("Door open"),
		card(render.Card{Title: "Kitchen", Icon: "thermometer", Text: "21.5°"}),
		card(render.Card{Rows: []render.Row{mode, battery, {Label: "Speed", Value: "0.4"}}}),
	}
	var rows [][]cell
	for _, declared := range []int{0, band} {
		var row []cell
		for _, glass := range glassWith(p, p, driver.WithTopBand(declared), samples...) {
			row = append(row, cell{glass: withGap(glass, band)})
		}
		rows = append(rows, row)
	}
	rows[0][0].caption, rows[1][0].caption = "without top_band", "top_band: 16"
	for _, row := range rows {
		row[1].caption, row[2].caption = " ", " "
	}
	return sheet(rows)
}

// withGap puts two grey rows below the band, where the glass has no pixels.
func withGap(glass *image.Gray, band int) *image.Gray {
	const gap = 2
	parted := image.NewGray(image.Rect(0, 0, glass.Rect.Dx(), glass.Rect.Dy()+gap))
	parted.Pix = slices.Insert(slices.Clone(glass.Pix), band*glass.Stride, slices.Repeat([]byte{0x30}, gap*glass.Stride)...)
	return parted
}
