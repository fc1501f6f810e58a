package main

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"path/filepath"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/rig"
)

// show draws one sample on a display.
type show func(*driver.OLED) error

// glassWith returns what a simulated glass shows for each sample, when it is driven as the given kind of panel.
func glassWith(glass, driven panel.Panel, option driver.Option, samples ...show) (pictures []*image.Gray) {
	wiring, options := rig.Setup{Bus: glass.Buses[0]}.Wire()
	board := sim.NewAdaptor()
	oled, simulated := driver.New(board, driven, append(options, option)...), board.Attach(glass, wiring)
	must(oled.Start())
	for _, sample := range samples {
		if sample(oled) != nil {
			must(oled.ShowText("(refused)"))
		}
		pictures = append(pictures, simulated.Image())
	}
	must(oled.Halt())
	return pictures
}

// gallery has a row for each sample, and a column for each of the five panels.
func gallery(samples ...show) image.Image {
	rows := make([][]cell, len(samples))
	for _, p := range panel.All()[:5] {
		for i, glass := range glassWith(p, p, nil, samples...) {
			rows[i] = append(rows[i], cell{glass: glass})
		}
		rows[0][len(rows[0])-1].caption = fmt.Sprintf("%s %dx%d", p.Name, p.Width, p.Height)
	}
	return sheet(rows)
}

func card(c render.Card) show { return func(o *driver.OLED) error { return o.ShowCard(c) } }

func text(s string) show { return card(render.Card{Text: s}) }

func textGallery() image.Image {
	return gallery(
		text("21.5°C"),
		text("The washing machine has finished"),
		text("Outside -12.5°C"),
		text("Küche 19° · 42 µg/m³\nÉté, Żółć, Ångström"),
		text("Привет, мир! Γειά σου κόσμε"),
		text("Cửa sổ mở ở bếp"),
		text("דלת פתוחה\nالباب مفتوح"),
		text("你好 안녕 こんにちは"),
		text("🔋 87% ↑ €4.20 👍"),
		text("🟢 up\n🔴 down"),
		card(render.Card{Text: "Disk  Use\nroot  15%\nusb  100%", Mono: true, Align: render.AlignLeft}),
		text("A message that is too long for the panel scrolls, or ends in an ellipsis when scrolling is off, as it is in this still picture."),
	)
}

func picture(img image.Image) show { return func(o *driver.OLED) error { return o.ShowImage(img) } }

// paint makes a picture from a function of the distance from its centre, in halves of its height.
func paint(width, height int, at func(x, y float64) color.Color) image.Image {
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			img.Set(x, y, at(float64(2*x+1-width)/float64(height), float64(2*y+1-height)/float64(height)))
		}
	}
	return img
}

func shadedBall() image.Image {
	return paint(640, 480, func(x, y float64) color.Color {
		if rest := 0.7 - x*x - y*y; rest > 0 {
			return color.Gray{byte(255 * min(max(math.Sqrt(rest)-0.5*x-0.5*y, 0), 1))}
		}
		return color.Gray{byte(40 * (y + 1))}
	})
}

func imageGallery() image.Image {
	thinLines := paint(400, 200, func(x, y float64) color.Color {
		if math.Abs(math.Hypot(x, y)-0.8) < 0.012 || math.Abs(y-0.5*math.Sin(2*x)) < 0.014 {
			return color.White
		}
		return color.Black
	})
	blackHeart := paint(15, 15, func(x, y float64) color.Color {
		if x, y = 1.25*x, 0.15-1.25*y; x*x+y*y-1 < math.Cbrt(x*x)*y {
			return color.Black
		}
		return color.Transparent
	})
	samples := []show{picture(shadedBall()), picture(thinLines), picture(blackHeart)}
	for _, name := range []string{"night-with-stamp.jpg", "logo-colour-plus-black-text.png", "white-with-red-word.png", "icon.svg"} {
		file, err := os.ReadFile(filepath.Join("driver", "render", "testdata", "pictures", name))
		must(err)
		samples = append(samples, card(render.Card{Image: file}))
	}
	return gallery(samples...)
}

func iconGallery() image.Image {
	const perRow = 10
	var cells []cell
	for _, names := range render.Icons() {
		clip, err := render.Screen{Width: 25, Height: 25}.Card(render.Card{Icon: names[0]})
		must(err)
		cells = append(cells, cell{names[0], clip.Still()})
	}
	return grid(cells, perRow)
}
