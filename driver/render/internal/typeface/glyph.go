// Package typeface turns characters into pixels at a given size, falling back
// between faces so that most scripts work with no set-up.
package typeface

import (
	"image"
	"image/color"
	"image/draw"
)

// Glyph is one character's pixels, placed around the pen on the baseline. It is never changed.
type Glyph struct {
	Mask    *image.Alpha
	Advance int
}

// Draw lights the glyph's pixels with the pen at dot.
func (g *Glyph) Draw(dst *image.Gray, dot image.Point) {
	visible := g.Mask.Rect.Add(dot).Intersect(dst.Rect)
	for y := visible.Min.Y; y < visible.Max.Y; y++ {
		row := dst.Pix[dst.PixOffset(visible.Min.X, y):][:visible.Dx()]
		for x, level := range g.Mask.Pix[g.Mask.PixOffset(visible.Min.X-dot.X, y-dot.Y):][:len(row)] {
			row[x] = max(row[x], level)
		}
	}
}

func (g *Glyph) moved(by image.Point) *Glyph {
	mask := *g.Mask
	mask.Rect = mask.Rect.Add(by)
	return &Glyph{Mask: &mask, Advance: g.Advance}
}

// with overlays another glyph's pixels.
func (g *Glyph) with(other *Glyph) *Glyph {
	mask := image.NewAlpha(g.Mask.Rect.Union(other.Mask.Rect))
	for _, part := range []*image.Alpha{g.Mask, other.Mask} {
		draw.Draw(mask, part.Rect, part, part.Rect.Min, draw.Over)
	}
	return &Glyph{Mask: mask, Advance: g.Advance}
}

// over centres a mark on a letter without changing its height.
func (g *Glyph) over(letter *Glyph) *Glyph {
	centre := func(r image.Rectangle) int { return r.Min.X + r.Max.X }
	return g.moved(image.Pt((centre(letter.Mask.Rect)-centre(g.Mask.Rect)+1)>>1, 0))
}

// Finish rounds a drawing to the panel's levels, and crops it to its ink.
func Finish(mask *image.Alpha, advance int, grey bool) *Glyph {
	// A little under half, so that thin strokes survive.
	const litFrom = 112
	var ink image.Rectangle
	for i, level := range mask.Pix {
		switch {
		case grey:
			level = byte((int(level) + 8) / 17 * 17)
		case level >= litFrom:
			level = 0xFF
		default:
			level = 0
		}
		if mask.Pix[i] = level; level != 0 {
			at := mask.Rect.Min.Add(image.Pt(i%mask.Stride, i/mask.Stride))
			ink = ink.Union(image.Rectangle{at, at.Add(image.Pt(1, 1))})
		}
	}
	cropped := image.NewAlpha(ink)
	draw.Draw(cropped, ink, mask, ink.Min, draw.Src)
	return &Glyph{Mask: cropped, Advance: advance}
}

func (g *Glyph) enlarged(times int) *Glyph {
	if g == nil || times <= 1 {
		return g
	}
	from := g.Mask.Rect
	mask := image.NewAlpha(image.Rectangle{from.Min.Mul(times), from.Max.Mul(times)})
	for i := range mask.Pix {
		mask.Pix[i] = g.Mask.AlphaAt(from.Min.X+i%mask.Stride/times, from.Min.Y+i/mask.Stride/times).A
	}
	return &Glyph{Mask: mask, Advance: g.Advance * times}
}

// placeholder is the empty box that stands for a missing character.
func placeholder(height int) *Glyph {
	stroke := max(1, height/10)
	mask := image.NewAlpha(image.Rect(0, -height, max(4, height*3/5), 0))
	draw.Draw(mask, mask.Rect, image.Opaque, image.Point{}, draw.Src)
	draw.Draw(mask, mask.Rect.Inset(stroke), image.NewUniform(color.Alpha{}), image.Point{}, draw.Src)
	return &Glyph{Mask: mask, Advance: mask.Rect.Dx() + stroke}
}
