// Package typeface turns characters into pixels at a given size, falling back
// between faces so that most scripts work with no set-up.
package typeface

import (
	"bytes"
	"image"
	"image/draw"

	"github.com/oledbot/oledbot/driver/render/internal/tone"
)

// Glyph is one character's pixels, placed around the pen on the baseline. It is never changed.
type Glyph struct {
	Mask    *image.Alpha
	Advance int
}

// Draw lights the glyph's pixels with the pen at dot.
func (g *Glyph) Draw(dst *image.Gray, dot image.Point) {
	tone.Lighten(dst, (*image.Gray)(g.Mask), dot)
}

func (g *Glyph) moved(by image.Point) *Glyph {
	mask := *g.Mask
	mask.Rect = mask.Rect.Add(by)
	return &Glyph{Mask: &mask, Advance: g.Advance}
}

// with overlays another glyph's pixels.
func (g *Glyph) with(other *Glyph) *Glyph {
	mask := image.NewAlpha(g.Mask.Rect.Union(other.Mask.Rect))
	g.Draw((*image.Gray)(mask), image.Point{})
	other.Draw((*image.Gray)(mask), image.Point{})
	return &Glyph{Mask: mask, Advance: g.Advance}
}

// under puts a mark on top, with a dark row between.
func (g *Glyph) under(mark *Glyph) *Glyph {
	top := g.Mask.Rect.Min.Y
	// A horn or an ascender to one side need not lift the mark.
	for top < -1 && !g.litIn(image.Rect(mark.Mask.Rect.Min.X-1, top, mark.Mask.Rect.Max.X+1, top+1)) {
		top++
	}
	return g.with(mark.moved(image.Pt(0, top-1-mark.Mask.Rect.Max.Y)))
}

// above puts a mark beneath, with a dark row between.
func (g *Glyph) above(mark *Glyph) *Glyph {
	return g.with(mark.moved(image.Pt(0, g.Mask.Rect.Max.Y+1-mark.Mask.Rect.Min.Y)))
}

// beside puts another glyph on the right.
func (g *Glyph) beside(next *Glyph) *Glyph {
	both := g.with(next.moved(image.Pt(g.Advance, 0)))
	both.Advance += next.Advance
	return both
}

// spaced widens a glyph as far as it must to touch neither neighbour.
func (g *Glyph) spaced() *Glyph {
	by := max(0, -g.Mask.Rect.Min.X)
	wider := g.moved(image.Pt(by, 0))
	wider.Advance = max(g.Advance+by, wider.Mask.Rect.Max.X+1)
	return wider
}

// centredIn gives a glyph a set width, of which the last column is the spacing.
func (g *Glyph) centredIn(width int) *Glyph {
	g = g.narrowed(width - 1)
	centred := g.moved(image.Pt((width-g.Mask.Rect.Dx())/2-g.Mask.Rect.Min.X, 0))
	centred.Advance = width
	return centred
}

func (g *Glyph) litIn(area image.Rectangle) bool {
	part, _ := g.Mask.SubImage(area).(*image.Alpha)
	return !inkOf(part).Empty()
}

func blank(advance int) *Glyph { return &Glyph{Mask: &image.Alpha{}, Advance: advance} }

// block is a glyph that is one lit rectangle.
func block(area image.Rectangle) *Glyph {
	mask := image.NewAlpha(area)
	draw.Draw(mask, area, image.Opaque, image.Point{}, draw.Src)
	return &Glyph{Mask: mask}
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
	if grey {
		tone.Grey.Round((*image.Gray)(mask))
	} else {
		tone.Threshold((*image.Gray)(mask), litFrom)
	}
	cropped := image.NewAlpha(inkOf(mask))
	tone.Lighten((*image.Gray)(cropped), (*image.Gray)(mask), image.Point{})
	return &Glyph{Mask: cropped, Advance: advance}
}

func inkOf(mask *image.Alpha) (ink image.Rectangle) {
	area := mask.Rect
	for y := area.Min.Y; y < area.Max.Y && !area.Empty(); y++ {
		row := mask.Pix[mask.PixOffset(area.Min.X, y):][:area.Dx()]
		if end := len(bytes.TrimRight(row, "\x00")); end > 0 {
			ink = ink.Union(image.Rect(area.Max.X-len(bytes.TrimLeft(row, "\x00")), y, area.Min.X+end, y+1))
		}
	}
	return ink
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
	mask := block(image.Rect(0, -height, max(4, height*3/5), 0)).Mask
	draw.Draw(mask, mask.Rect.Inset(stroke), image.Transparent, image.Point{}, draw.Src)
	return &Glyph{Mask: mask, Advance: mask.Rect.Dx() + stroke}
}
