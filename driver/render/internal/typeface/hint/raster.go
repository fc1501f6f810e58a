package hint

import (
	"image"
	"math"

	"golang.org/x/image/vector"
)

// half is the coverage from which a pixel is lit.
const half = 0x80

func rasterize(o Outline, grey bool) *image.Alpha {
	least, most := o.Bounds()
	mask := o.Coverage(image.Rect(int(math.Floor(least[X])), int(math.Floor(least[Y])), int(math.Ceil(most[X])), int(math.Ceil(most[Y]))))
	if grey {
		return mask
	}
	return threshold(mask)
}

// Coverage paints the part of an outline that lies in an area, as it is.
func (o Outline) Coverage(area image.Rectangle) *image.Alpha {
	pen := vector.NewRasterizer(area.Dx(), area.Dy())
	x := func(p Point) float32 { return float32(p[X] - float64(area.Min.X)) }
	y := func(p Point) float32 { return float32(p[Y] - float64(area.Min.Y)) }
	for _, contour := range o {
		pen.MoveTo(x(contour.start()), y(contour.start()))
		for _, s := range contour {
			switch len(s) {
			case 1:
				pen.LineTo(x(s[0]), y(s[0]))
			case 2:
				pen.QuadTo(x(s[0]), y(s[0]), x(s[1]), y(s[1]))
			default:
				pen.CubeTo(x(s[0]), y(s[0]), x(s[1]), y(s[1]), x(s[2]), y(s[2]))
			}
		}
	}
	mask := image.NewAlpha(area)
	if !area.Empty() {
		pen.Draw(mask, area, image.Opaque, image.Point{})
	}
	return mask
}

// threshold lights the pixels that are half covered, and those that alone carry a thinner stroke.
func threshold(covered *image.Alpha) *image.Alpha {
	const thinnest = 100 // the coverage of three pixels across a stroke
	lit := image.NewAlpha(covered.Rect)
	for i, level := range covered.Pix {
		x, y := covered.Rect.Min.X+i%covered.Stride, covered.Rect.Min.Y+i/covered.Stride
		carries := func(dx, dy int) bool {
			before, after := covered.AlphaAt(x-dx, y-dy).A, covered.AlphaAt(x+dx, y+dy).A
			return level > before && level >= after && int(before)+int(level)+int(after) >= thinnest
		}
		if level >= half || level > 0 && (carries(1, 0) || carries(0, 1)) {
			lit.Pix[i] = 0xFF
		}
	}
	fillPinholes(lit, covered)
	return lit
}

// fillPinholes lights the point of a narrow notch where it has come adrift from the rest of it.
func fillPinholes(lit, covered *image.Alpha) {
	for i, level := range covered.Pix {
		if level <= half/2 || level >= half {
			continue
		}
		x, y := lit.Rect.Min.X+i%lit.Stride, lit.Rect.Min.Y+i/lit.Stride
		on := func(dx, dy int) bool { return lit.AlphaAt(x+dx, y+dy).A != 0 }
		if on(-1, 0) && on(1, 0) && on(0, -1) && on(0, 1) && (!on(-1, -1) || !on(1, -1) || !on(-1, 1) || !on(1, 1)) {
			lit.Pix[i] = 0xFF
		}
	}
}
