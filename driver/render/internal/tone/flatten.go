// Package tone brings pictures of any size and colour to a panel's few levels.
package tone

import (
	"image"
	"image/draw"
)

// Flatten gives each pixel's brightness on a black ground. A picture in one
// colour on a transparent ground gives its shape instead, so black icons show.
func Flatten(img image.Image) *image.Gray {
	const (
		solid     = 0x80
		oneColour = 24   // the spread of brightness that still counts as one
		dark      = 0x60 // artwork with nothing brighter would be lost on black
	)
	bounds := img.Bounds()
	flat := image.NewGray(image.Rectangle{Max: bounds.Size()})
	if grey, ok := img.(*image.Gray); ok {
		for y := range bounds.Dy() {
			copy(flat.Pix[y*flat.Stride:][:flat.Stride], grey.Pix[y*grey.Stride:])
		}
		return flat
	}
	darkest, brightest, hasGround := 0xFF, 0, false
	eachRow(img, flat, func(out, rgba []byte) {
		for x := range out {
			p := rgba[4*x:][:4]
			level, alpha := (19595*int(p[0])+38470*int(p[1])+7471*int(p[2])+1<<15)>>16, int(p[3])
			if out[x] = byte(level); alpha < solid {
				hasGround = true
				continue
			}
			if alpha < 0xFF {
				level = level * 0xFF / alpha
			}
			darkest, brightest = min(darkest, level), max(brightest, level)
		}
	})
	if hasGround && (brightest-darkest <= oneColour || brightest < dark) {
		eachRow(img, flat, func(out, rgba []byte) {
			for x := range out {
				out[x] = rgba[4*x+3]
			}
		})
	}
	return flat
}

// eachRow converts a row at a time, which keeps memory low and uses image/draw's fast paths.
func eachRow(img image.Image, flat *image.Gray, use func(out, rgba []byte)) {
	row := image.NewRGBA(image.Rect(0, 0, flat.Stride, 1))
	for y := range flat.Rect.Dy() {
		draw.Draw(row, row.Rect, img, img.Bounds().Min.Add(image.Pt(0, y)), draw.Src)
		use(flat.Pix[y*flat.Stride:][:flat.Stride], row.Pix)
	}
}

// Resize gives each new pixel the mean of the area that it covers.
func Resize(src *image.Gray, size image.Point) *image.Gray {
	from := src.Rect.Size()
	dst := image.NewGray(image.Rectangle{Max: size})
	sums := make([]int64, from.X)
	area := int64(from.X) * int64(from.Y)
	for y := range size.Y {
		clear(sums)
		overlaps(y, size.Y, from.Y, func(row int, weight int64) {
			for x, level := range src.Pix[row*src.Stride:][:from.X] {
				sums[x] += weight * int64(level)
			}
		})
		for x := range size.X {
			var sum int64
			overlaps(x, size.X, from.X, func(column int, weight int64) { sum += weight * sums[column] })
			dst.Pix[y*size.X+x] = byte((sum + area/2) / area)
		}
	}
	return dst
}

// overlaps visits the old pixels under new pixel i, with weights that add up to oldCount.
func overlaps(i, newCount, oldCount int, visit func(old int, weight int64)) {
	first, end := i*oldCount, (i+1)*oldCount
	for old := first / newCount; old*newCount < end; old++ {
		visit(old, int64(min(end, (old+1)*newCount)-max(first, old*newCount)))
	}
}
