package icon

import (
	"image"
	"image/draw"
	"math"
)

// mark is a stem and a dot, one above the other, between two heights on the grid.
type mark struct {
	top, bottom float64
	dotOnTop    bool
}

func exclamation(top, bottom float64) mark { return mark{top, bottom, false} }

func letterI(top, bottom float64) mark { return mark{top, bottom, true} }

// marked is a Material icon with a mark cut out of its middle. Below the size of the grid that
// mark is thinner than two pixels and may fall between them, so it is cut again in whole pixels.
func marked(data []byte, m mark) Drawing {
	drawing := material(data)
	return func(size int) *image.Alpha {
		const least = 7
		if size >= grid || size < least {
			return drawing(size)
		}
		odd := size - 1 + size%2 // which has a middle column
		mask := image.NewAlpha(image.Rect(0, 0, size, size))
		draw.Draw(mask, mask.Rect, drawing(odd), image.Point{}, draw.Src)
		row := func(height float64) int { return int(math.Round(height * float64(odd) / grid)) }
		bottom := min(row(m.bottom), odd-2)
		top := min(row(m.top), bottom-4)
		dot := max(odd/9, 1)
		gap := bottom - 2*dot
		if m.dotOnTop {
			gap = top + dot
		}
		for y := top; y <= bottom; y++ {
			at := mask.PixOffset(odd/2, y)
			mask.Pix[at-1], mask.Pix[at], mask.Pix[at+1] = 0xFF, 0, 0xFF
			if y >= gap && y < gap+dot || y == bottom {
				mask.Pix[at] = 0xFF
			}
		}
		return mask
	}
}
