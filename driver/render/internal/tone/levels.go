package tone

import "image"

// Step is the distance between a panel's levels.
type Step int

// The steps of the two kinds of panel.
const (
	Mono Step = 0xFF
	Grey Step = 0x11
)

func (s Step) nearest(level int) int { return (min(max(level, 0), 0xFF) + int(s)/2) / int(s) * int(s) }

// Round takes each pixel to the nearest level.
func (s Step) Round(img *image.Gray) {
	for i, level := range img.Pix {
		img.Pix[i] = byte(s.nearest(int(level)))
	}
}

// Diffuse dithers by Floyd and Steinberg's method, in alternate directions so that it leaves no streaks.
func (s Step) Diffuse(img *image.Gray) {
	width := img.Rect.Dx()
	owed, below := make([]int, width+2), make([]int, width+2) // in sixteenths
	for y := range img.Rect.Dy() {
		row, x, ahead := img.Pix[y*img.Stride:], 0, 1
		if y%2 == 1 {
			x, ahead = width-1, -1
		}
		for ; x >= 0 && x < width; x += ahead {
			if row[x] == 0 || row[x] == 0xFF {
				continue // no stray dots in pure black or white
			}
			wanted := int(row[x]) + owed[x+1]/16
			row[x] = byte(s.nearest(wanted))
			miss := wanted - int(row[x])
			owed[x+1+ahead] += 7 * miss
			below[x+1-ahead] += 3 * miss
			below[x+1] += 5 * miss
			below[x+1+ahead] += miss
		}
		owed, below = below, owed
		clear(below)
	}
}

// Order dithers by a fixed pattern, which does not shimmer in an animation.
func (s Step) Order(img *image.Gray) {
	bayer := [4][4]int{{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}
	for i, level := range img.Pix {
		lift := (2*bayer[i/img.Stride%4][i%img.Stride%4] + 1) * int(s) / 32
		img.Pix[i] = byte((int(level) + lift) / int(s) * int(s))
	}
}

// Threshold lights the pixels that are at least as bright as from.
func Threshold(img *image.Gray, from int) {
	for i, level := range img.Pix {
		if img.Pix[i] = 0; int(level) >= from {
			img.Pix[i] = 0xFF
		}
	}
}

// Invert swaps light and dark.
func Invert(img *image.Gray) {
	for i := range img.Pix {
		img.Pix[i] ^= 0xFF
	}
}

// Inlay takes the pixels of src where mask is mostly lit.
func Inlay(dst, src, mask *image.Gray) {
	for i, share := range mask.Pix {
		if share > 0xC0 {
			dst.Pix[i] = src.Pix[i]
		}
	}
}

// Paste copies src to dst, moved by an offset. Package draw has no fast path for greys.
func Paste(dst, src *image.Gray, by image.Point) {
	visible := src.Rect.Add(by).Intersect(dst.Rect)
	for y := visible.Min.Y; y < visible.Max.Y; y++ {
		copy(dst.Pix[dst.PixOffset(visible.Min.X, y):][:visible.Dx()], src.Pix[src.PixOffset(visible.Min.X-by.X, y-by.Y):])
	}
}

// Lighten lays src over dst, moved by an offset, and keeps the brighter of each two pixels.
func Lighten(dst, src *image.Gray, by image.Point) {
	visible := src.Rect.Add(by).Intersect(dst.Rect)
	for y := visible.Min.Y; y < visible.Max.Y; y++ {
		row := dst.Pix[dst.PixOffset(visible.Min.X, y):][:visible.Dx()]
		for x, level := range src.Pix[src.PixOffset(visible.Min.X-by.X, y-by.Y):][:len(row)] {
			row[x] = max(row[x], level)
		}
	}
}
