package main

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"strings"

	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
)

var (
	battery = render.Row{Label: "Battery", Value: "87%", Progress: new(87.0)}
	mode    = render.Row{Label: "Mode", Value: "Patrol"}
)

// fivePanels has a different card on each.
func fivePanels() image.Image {
	var cells []cell
	for i, c := range []render.Card{
		{Title: "Power", Text: "412 W", Chart: wave()},
		{Face: "curious"},
		{Face: "happy", Text: "Docked"},
		{Title: "Rover", Icon: "robot", Rows: []render.Row{battery, mode, {Label: "Speed", Value: "0.4 m/s"}}},
		{Rows: []render.Row{{Label: "192.168.1.42"}, {Label: "CPU", Value: "35%", Progress: new(35.0)}}},
	} {
		p := panel.All()[i]
		cells = append(cells, cell{strings.ToUpper(string(p.Controller)), glassWith(p, p, nil, card(c))[0]})
	}
	return columns([]cell{cells[3]}, []cell{cells[0], cells[2]}, []cell{cells[1], cells[4]})
}

// wave ends at 412, which its cards show as their text.
func wave() (values []float64) {
	for i := range 48 {
		values = append(values, math.Round(309*(math.Sin(float64(i)/6)+math.Sin(float64(i)/2.3)/3)))
	}
	return values
}

func cardGallery() image.Image {
	var photo bytes.Buffer
	must(png.Encode(&photo, shadedBall()))
	return gallery(
		card(render.Card{Title: "Kitchen", Icon: "thermometer", Text: "21.5°"}),
		card(render.Card{Icon: "mdi:door-open", Text: "Back door open"}),
		card(render.Card{Title: "Battery", Progress: new(72.0)}),
		card(render.Card{Title: "Power", Text: "412 W", Chart: wave(), ChartGaps: []int{14, 15, 16, 17, 18, 19}}),
		card(render.Card{Text: "-412 W", Chart: []float64{200, 100, 20, -50, -412}}),
		card(render.Card{Title: "Rain", Chart: []float64{1, 1, 4, 12, 2}, ChartStyle: render.ChartBars, Max: new(8.0)}),
		card(render.Card{Title: "Dryer", Icon: "laundry", Text: "12 min", Progress: new(80.0)}),
		card(render.Card{Image: photo.Bytes(), Text: "Ball found"}),
		card(render.Card{QR: "http://rover.lan", Text: "Scan me"}),
	)
}

func rowGallery() image.Image {
	return gallery(
		card(render.Card{Rows: []render.Row{battery, mode}}),
		card(render.Card{Rows: []render.Row{{Icon: "thermometer", Value: "21.5°C"}, {Icon: "water", Value: "48%"}}}),
		card(render.Card{Title: "Rover", Icon: "robot", Rows: []render.Row{battery, mode}}),
		card(render.Card{Rows: []render.Row{
			{Label: "192.168.1.42"}, {Label: "CPU", Value: "35%", Progress: new(35.0)},
			{Label: "RAM", Value: "61%", Progress: new(61.0)}, {Label: "Disk", Value: "--"},
		}}),
	)
}

func faceGallery() image.Image {
	return gallery(
		card(render.Card{Face: "neutral"}),
		card(render.Card{Face: "sad", Look: "left"}),
		card(render.Card{Face: "happy", Text: "Hello!"}),
	)
}

func moodGallery() image.Image {
	const perRow = 7
	var cells []cell
	for _, mood := range render.Faces() {
		p := panel.All()[1]
		cells = append(cells, cell{mood, glassWith(p, p, nil, card(render.Card{Face: mood}))[0]})
	}
	return grid(cells, perRow)
}
