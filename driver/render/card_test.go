package render_test

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode"

	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

func TestEveryIconDraws(t *testing.T) {
	for _, names := range render.Icons() {
		for _, s := range []render.Screen{strip, grey} {
			want := clipOf(t, s, render.Card{Icon: names[0]}).Still()
			if light(want) == 0 {
				t.Errorf("%s is blank on %v", names[0], s)
			}
			rig.Same(t, clipOf(t, s, render.Card{Icon: "mdi:" + names[len(names)-1]}).Still(), want)
		}
	}
}

func TestEachPartOfACardShowsAndShiftsWithoutClipping(t *testing.T) {
	full := render.Card{Title: "Dryer", Icon: "laundry", Text: "12 min", Progress: new(80.0)}
	for _, s := range screens[:5] {
		clip := clipOf(t, s, full)
		for i, change := range []func(*render.Card){
			func(c *render.Card) { c.Title = "Fryer" }, func(c *render.Card) { c.Icon = "fan" }, func(c *render.Card) { c.Text = "13 min" },
			func(c *render.Card) { c.Progress = new(20.0) }, func(c *render.Card) { c.Chart = []float64{1, 5, 2} },
		} {
			other := full
			if change(&other); rig.Equal(clipOf(t, s, other).Still(), clip.Still()) {
				t.Errorf("%v: change %d does not show", s, i)
			}
		}
		for step := 1; step < 4; step++ {
			moved := clip.Shifted(step).Still()
			if light(moved) != light(clip.Still()) || rig.Equal(moved, clip.Shifted(step-1).Still()) {
				t.Errorf("%v: shift %d clips or does not move", s, step)
			}
		}
	}
}

func TestAQRCodeDecodesFromTheGlassOrIsRefused(t *testing.T) {
	decoded := 0
	for _, p := range panel.All() {
		for _, content := range []string{"hi", "http://rover.lan", "WIFI:T:WPA;S:Home;P:correct horse battery;;", "Grüße"} {
			synctest.Test(t, func(t *testing.T) {
				r := rig.Named(p.Name).Start(t)
				if err := r.ShowCard(render.Card{QR: content, Text: "Scan"}); err != nil {
					if !strings.Contains(err.Error(), "QR") || p.Height >= 48 {
						t.Errorf("%s: %v", p.Name, err)
					}
					return
				}
				const zoom, bezel = 4, 40
				glass := r.Glass.Image()
				photo := rig.Paint(glass.Rect.Size().Mul(zoom).Add(image.Pt(2*bezel, 2*bezel)), func(x, y int) byte {
					return glass.GrayAt(x/zoom-bezel/zoom, y/zoom-bezel/zoom).Y
				})
				bitmap, err := gozxing.NewBinaryBitmapFromImage(photo)
				check.Must(t, err)
				if result, err := qrcode.NewQRCodeReader().Decode(bitmap, nil); err != nil || result.GetText() != content {
					t.Errorf("%s: read %v, %v, want %q", p.Name, result, err, content)
				}
				decoded++
			})
		}
	}
	if decoded < 40 {
		t.Errorf("only %d codes fitted", decoded)
	}
}

func TestABadCardNamesTheCause(t *testing.T) {
	for want, card := range map[string]render.Card{
		"thermometer":         {Icon: "termometer"},
		"0 to 100":            {Progress: new(math.NaN())},
		"finite":              {Chart: []float64{math.Inf(1)}},
		"row 1: unknown icon": {Rows: []render.Row{{Icon: "nope"}}},
		"sleepy":              {Face: "tired"},
		"left":                {Align: "middle"},
		"size":                {Size: 999},
		"limit":               {Text: strings.Repeat("x", render.MaxText+1)},
		"QR":                  {QR: strings.Repeat("x", 2000)},
	} {
		if _, err := usual.Card(card); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAGapInAChartIsDarkAndOutsideItsRange(t *testing.T) {
	for _, s := range screens[:5] {
		chart := func(gapValue float64, gaps ...int) *image.Gray {
			return clipOf(t, s, render.Card{Chart: []float64{20, 22, 21, gapValue, 23, 20, 21}, ChartGaps: gaps}).Still()
		}
		rig.Same(t, chart(0, 3), chart(1e9, 3))
		column := func(img *image.Gray, x int) int {
			return light(rig.Paint(image.Pt(1, s.Height), func(_, y int) byte { return img.GrayAt(x, y).Y }))
		}
		const labels = 14 // the width of the scale's ends
		middle := (s.Width - labels) / 2
		if column(chart(0, 3), middle) != 0 || column(chart(0, 3), 2*middle/3) == 0 || column(chart(22, 0, 1, 2, 4, 5, 6), middle) == 0 {
			t.Errorf("%v: a gap is lit, or a value beside it is not", s)
		}
	}
}

var litSquare = []byte("P1 1 1 0")

func TestAnImageByItselfIsThePicture(t *testing.T) {
	for _, s := range screens[:5] {
		options := render.PictureOptions{Fit: render.FitStretch}
		picture, err := s.Decode(litSquare, options)
		check.Must(t, err)
		rig.Same(t, clipOf(t, s, render.Card{Image: litSquare, ImageOptions: options}).Shifted(1).Still(), picture.Still())
	}
}

func TestRawBytesOfTheScreensSizeAreAnImageToo(t *testing.T) {
	for _, s := range screens[:5] {
		raw := func(eight byte) *image.Gray {
			return clipOf(t, s, render.Card{Image: bytes.Repeat([]byte{eight}, s.Width/8*s.Height), Text: "Hi"}).Still()
		}
		if light(raw(0xFF)) <= light(raw(0x0F)) {
			t.Errorf("%v: the image is lost", s)
		}
	}
}

func TestAnImageThatStopsDoesNotStopTheRest(t *testing.T) {
	var file bytes.Buffer
	animation := gif.GIF{LoopCount: -1, Delay: []int{20, 20}}
	for half := range 2 {
		frame := image.NewPaletted(image.Rect(0, 0, 2, 2), color.Palette{color.Black, color.White})
		frame.Pix[half], frame.Pix[3-half] = 1, 1
		animation.Image = append(animation.Image, frame)
	}
	check.Must(t, gif.EncodeAll(&file, &animation))
	for _, s := range screens[:5] {
		if clip := clipOf(t, s, render.Card{Image: file.Bytes(), Text: "Hi"}); len(slices.CompactFunc(frames(clip, time.Hour), rig.Equal)) != 2 {
			t.Errorf("%v: the image does not play once", s)
		}
		both := clipOf(t, s, render.Card{Image: file.Bytes(), Title: strings.Repeat("Long ", 20), Text: "Hi"})
		if _, hold := both.Frame(2 * time.Second); hold == 0 {
			t.Errorf("%v: the title stops with the image", s)
		}
	}
}

func TestNoPartOfACrowdedCardIsLeftOut(t *testing.T) {
	parts := []struct {
		name string
		set  func(c *render.Card, variant int)
	}{
		{"title", func(c *render.Card, v int) { c.Title = []string{"Hall", "Wall"}[v] }},
		{"icon", func(c *render.Card, v int) { c.Icon = []string{"flash", "home"}[v] }},
		{"text", func(c *render.Card, v int) { c.Text = []string{"412 W", "417 W"}[v] }},
		{"bar", func(c *render.Card, v int) { c.Progress = new(20 + 60*float64(v)) }},
		{"chart", func(c *render.Card, v int) { c.Chart = [][]float64{{1, 9}, {9, 1}}[v] }},
		{"rows", func(c *render.Card, v int) {
			c.Rows = []render.Row{{Label: "Day", Value: "3"}, {Label: "Now", Value: []string{"10", "17"}[v]}}
		}},
	}
	for _, s := range append(screens[:5:5], banded[:2]...) {
		for chosen := range 1 << len(parts) {
			var card render.Card
			for i, part := range parts {
				if chosen>>i&1 == 1 {
					part.set(&card, 0)
				}
			}
			for i, part := range parts {
				changed := card
				if part.set(&changed, 1); chosen>>i&1 == 1 && !shows(t, s, card, changed) {
					t.Errorf("%v: the %s never shows among parts %06b", s, part.name, chosen)
				}
			}
		}
	}
}
