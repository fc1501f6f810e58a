package driver

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"

	"github.com/oledbot/oledbot/driver/internal/frame"
	"github.com/oledbot/oledbot/driver/internal/motion"
	"github.com/oledbot/oledbot/driver/render"
)

// Bounds is the size to draw at, after rotation.
func (o *OLED) Bounds() image.Rectangle { return o.screen.Bounds() }

// Screen renders cards and pictures for this display.
func (o *OLED) Screen() render.Screen { return o.screen }

// Picture returns a copy of the wanted picture, before inversion.
func (o *OLED) Picture() *image.Gray {
	o.mu.Lock()
	defer o.mu.Unlock()
	return frame.Clone(o.picture)
}

// Clear blanks the drawing buffer. Display shows the result.
func (o *OLED) Clear() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	clear(o.canvas.Pix)
	return nil
}

// Set lights a pixel of the drawing buffer, or darkens it if c is 0. It ignores
// pixels outside the panel. Display shows the result.
func (o *OLED) Set(x, y, c int) {
	var level color.Gray
	if c != 0 {
		level.Y = 0xFF
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.canvas.SetGray(x, y, level)
}

// Display shows the drawing buffer.
func (o *OLED) Display() error { return o.want(o.commit) }

func (o *OLED) commit() {
	if !bytes.Equal(o.picture.Pix, o.canvas.Pix) {
		copy(o.picture.Pix, o.canvas.Pix)
		o.revision++
	}
}

// ShowImage shows a picture. One of the panel's size that holds only levels the
// panel has is shown pixel for pixel; any other is fitted as by [render.Screen.Picture].
func (o *OLED) ShowImage(img image.Image) error {
	step, isStep := img.(*motion.Step)
	if isStep {
		img = step.Gray
	}
	ready, ok := img.(*image.Gray)
	if !ok || ready == nil || ready.Rect.Size() != o.Bounds().Size() || !frame.Exact(ready, o.screen.Grey) {
		var err error
		if ready, err = o.screen.Picture(img, render.PictureOptions{}); err != nil {
			return o.named(err)
		}
	}
	e, err := o.change(func() {
		frame.Copy(o.canvas, ready)
		o.commit()
	})
	if err == nil && isStep {
		step.Charge, err = e.ApplyStep(o.settings.busShare)
	} else if err == nil {
		err = e.Apply()
	}
	return o.named(err)
}

// ShowText shows text at the largest size that fits. Text that cannot fit ends
// in an ellipsis; the scene package scrolls it instead.
func (o *OLED) ShowText(text string) error { return o.ShowCard(render.Card{Text: text}) }

// ShowCard shows a card that stands still.
func (o *OLED) ShowCard(card render.Card) error {
	card.Scroll = new(false)
	clip, err := o.screen.Card(card)
	if err != nil {
		return o.named(err)
	}
	return o.ShowImage(clip.Still())
}

// Draw hands paint a copy of the drawing buffer, for use with image/draw, and
// shows the result with each pixel at the nearest level that the panel has.
func (o *OLED) Draw(paint func(canvas draw.Image)) error {
	if paint == nil {
		return o.named(errors.New("no function to draw with"))
	}
	o.drawing <- struct{}{}
	defer func() { <-o.drawing }()
	o.mu.Lock()
	canvas := frame.Clone(o.canvas)
	o.mu.Unlock()
	paint(canvas)
	ready, err := o.screen.Picture(canvas, render.PictureOptions{Dither: render.DitherNone})
	if err != nil {
		return o.named(err)
	}
	return o.ShowImage(ready)
}
