package widget

import (
	"fmt"
	"image"
	"image/color"

	"github.com/boombuler/barcode/qr"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// A code is dark on a lit margin, in modules. The standard asks for four, but
// readers manage with one, and these screens have few pixels to give.
const leastMargin, bestMargin = 1, 4

// QR is the content of a QR code.
type QR string

// Empty implements [layout.Widget].
func (q QR) Empty() bool { return q == "" }

// Place gives the code the most pixels that leave room for the rest of the card.
func (q QR) Place(l *layout.Layout) error {
	const leastWidth = 28 // for words beside the code
	code, err := qr.Encode(string(q), qr.L, qr.Auto)
	if err != nil {
		return fmt.Errorf("%d bytes are too many for a QR code: shorten them", len(q))
	}
	needed := code.Bounds().Dx() + 2*leastMargin
	width, height := l.Area.Dx(), l.Area.Dy()
	beside, above := min(height, width-leastWidth-2-l.Gap()), min(width, height-typeface.Small-l.Gap())
	room := max(beside, above)
	if l.Alone() {
		room = min(width, height)
	}
	if room < needed {
		return fmt.Errorf("the QR code needs %dx%[1]d pixels, and this card has %dx%[2]d for it: shorten the code, or use a larger panel", needed, max(room, 0))
	}
	scale := room / needed
	if sturdier, err := qr.Encode(string(q), qr.M, qr.Auto); err == nil && (sturdier.Bounds().Dx()+2*bestMargin)*scale <= room {
		code = sturdier
	}
	side := min(room, (code.Bounds().Dx()+2*bestMargin)*scale)
	switch {
	case l.Alone():
		drawQR(l.Canvas, l.Area, code, side, scale)
	case beside == room || beside >= (code.Bounds().Dx()+bestMargin)*scale: // with at least half the best margin
		drawQR(l.Canvas, l.TakeLeft(min(side, beside)), code, min(side, beside), scale)
	default:
		drawQR(l.Canvas, l.TakeTop(side, l.Gap()), code, side, scale)
	}
	return nil
}

func drawQR(on *canvas.Canvas, area image.Rectangle, code image.Image, side, scale int) {
	square := func(side int) image.Rectangle {
		return image.Rect(0, 0, side, side).Add(area.Min.Add(area.Size().Sub(image.Pt(side, side)).Div(2)))
	}
	on.Fill(square(side), canvas.Lit)
	modules := square(code.Bounds().Dx() * scale)
	for y := range modules.Dy() {
		for x := range modules.Dx() {
			on.Base.Set(modules.Min.X+x, modules.Min.Y+y, color.GrayModel.Convert(code.At(x/scale, y/scale)))
		}
	}
}
