package picture

import (
	"cmp"
	"image"

	"github.com/oledbot/oledbot/driver/internal/frame"
	"github.com/oledbot/oledbot/driver/render/internal/tone"
)

// The values of render's Fit and Dither.
const (
	fitCover, fitStretch, fitNone              = "cover", "stretch", "none"
	ditherNone, ditherDiffusion, ditherOrdered = "none", "diffusion", "ordered"
)

// fit makes the screen's picture. It uses forPhotos where the options leave the dither open.
func (t Target) fit(small thumbnail, forPhotos string) *image.Gray {
	source, size := t.place(small.size, small.Ink != nil)
	resized := func(plane *image.Gray) *image.Gray { return small.resized(plane, source, size) }
	shrunk := size.X < source.Dx() || size.Y < source.Dy()
	var fitted *image.Gray
	if small.plain != nil && size == source.Size() {
		fitted = resized(small.plain)
	}
	switch {
	case t.Threshold > 0:
		fitted = resized(small.Shades)
		tone.Threshold(fitted, t.Threshold)
	case fitted != nil && frame.Exact(fitted, t.Grey):
	case t.Dither != "" || small.Ink == nil:
		fitted = t.dithered(resized(small.Shades), cmp.Or(t.Dither, forPhotos))
	default:
		if t.Grey {
			fitted = t.dithered(resized(small.Shades), ditherNone)
		} else {
			fitted = resized(small.Ink)
			tone.Sharpen(fitted, small.LitGround, shrunk)
		}
		if small.Shaded != nil {
			tone.Inlay(fitted, t.dithered(resized(small.Shades), forPhotos), resized(small.Shaded))
		}
	}
	if t.Invert {
		tone.Invert(fitted)
	}
	picture := image.NewGray(image.Rectangle{Max: t.Size})
	tone.Paste(picture, fitted, t.Size.Sub(size).Div(2))
	return picture
}

// dithered changes img, and returns it.
func (t Target) dithered(img *image.Gray, dither string) *image.Gray {
	step := tone.Mono
	if t.Grey {
		step = tone.Grey
	}
	switch {
	case frame.Exact(img, t.Grey):
	case dither == ditherDiffusion:
		step.Diffuse(img)
	case dither == ditherOrdered:
		step.Order(img)
	default:
		step.Round(img)
	}
	return img
}

// place returns the part of a picture to show, and the size to show it at.
func (t Target) place(own image.Point, isDrawing bool) (source image.Rectangle, size image.Point) {
	whole, screen := image.Rectangle{Max: own}, t.Size
	middle := func(size image.Point) image.Rectangle { return image.Rectangle{Max: size}.Add(own.Sub(size).Div(2)) }
	switch times := min(screen.X/own.X, screen.Y/own.Y); {
	case t.Fit == fitStretch:
		return whole, screen
	case t.Fit == fitCover:
		return middle(inscribe(screen, own)), screen
	case t.Fit == fitNone:
		size = image.Pt(min(own.X, screen.X), min(own.Y, screen.Y))
		return middle(size), size
	case isDrawing && times >= 1: // whole steps keep pixels square
		return whole, own.Mul(times)
	}
	return whole, inscribe(own, screen)
}

// inscribe returns the largest size with shape's aspect that fits in room.
func inscribe(shape, room image.Point) image.Point {
	if shape.X*room.Y > room.X*shape.Y {
		return image.Pt(room.X, max((shape.Y*room.X+shape.X/2)/shape.X, 1))
	}
	return image.Pt(max((shape.X*room.Y+shape.Y/2)/shape.Y, 1), room.Y)
}
