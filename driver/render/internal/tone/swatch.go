// Package tone brings pictures of any size and colour to a panel's few levels.
package tone

import (
	"image"
	"image/color"
	"image/draw"
	"slices"
)

// colour is brightness, two differences from grey, and opacity, all as they are over black.
type colour struct{ luma, blue, red, alpha byte }

const neutral = 0x80 // blue and red in a grey

var transparent = colour{blue: neutral, red: neutral}

// distance says how far two colours stand apart. Red is as far from black as mid-grey is.
func (c colour) distance(d colour) int {
	return max(gap(c.luma, d.luma), gap(c.blue, d.blue), gap(c.red, d.red), gap(c.alpha, d.alpha))
}

func gap(a, b byte) int { return int(max(a, b) - min(a, b)) }

// Swatch is a copy of a picture that is small enough to study.
type Swatch struct {
	size   image.Point
	pixels []colour
}

// SwatchSize shrinks each side by a whole factor, but not below detail. A block of the picture becomes one pixel.
func SwatchSize(picture image.Point, detail int) (size, block image.Point) {
	block = image.Pt(max(picture.X/detail, 1), max(picture.Y/detail, 1))
	return image.Pt((picture.X+block.X-1)/block.X, (picture.Y+block.Y-1)/block.Y), block
}

// Sample copies an area at [SwatchSize]. It goes a row at a time, which keeps memory low.
// It adds up each column first, so that all it does for most pixels is one addition a byte.
func Sample(img image.Image, area image.Rectangle, detail int) Swatch {
	size, block := SwatchSize(area.Size(), detail)
	s := Swatch{size, make([]colour, 0, size.X*size.Y)}
	rowAt, bytesAPixel := rowReader(img, area)
	columns := make([]uint32, bytesAPixel*area.Dx())
	for top := area.Min.Y; top < area.Max.Y; top += block.Y {
		rows := min(block.Y, area.Max.Y-top)
		clear(columns)
		for y := top; y < top+rows; y++ {
			for i, level := range rowAt(y)[:len(columns)] {
				columns[i] += uint32(level)
			}
		}
		for part := range slices.Chunk(columns, bytesAPixel*block.X) {
			if bytesAPixel < 4 {
				s.pixels = append(s.pixels, meanGrey(part, bytesAPixel, rows))
			} else {
				s.pixels = append(s.pixels, meanColour(part, rows))
			}
		}
	}
	return s
}

// rowReader gives the rows of an area, in grey of 8 or 16 bits, or else in RGBA.
// A row may run on past the area, and is valid until the next.
func rowReader(img image.Image, area image.Rectangle) (rowAt func(y int) []byte, bytesAPixel int) {
	switch img := img.(type) {
	case *image.Gray:
		return func(y int) []byte { return img.Pix[img.PixOffset(area.Min.X, y):] }, 1
	case *image.Gray16:
		return func(y int) []byte { return img.Pix[img.PixOffset(area.Min.X, y):] }, 2
	case *image.RGBA:
		return func(y int) []byte { return img.Pix[img.PixOffset(area.Min.X, y):] }, 4
	}
	row := image.NewRGBA(image.Rect(0, 0, area.Dx(), 1))
	if img, indexed := img.(*image.Paletted); indexed { // for which image/draw has no fast path
		var colours [256][4]byte
		for i, c := range img.Palette[:min(len(img.Palette), len(colours))] {
			if c != nil {
				r, g, b, a := c.RGBA()
				colours[i] = [4]byte{byte(r >> 8), byte(g >> 8), byte(b >> 8), byte(a >> 8)}
			}
		}
		return func(y int) []byte {
			for x, index := range img.Pix[img.PixOffset(area.Min.X, y):][:area.Dx()] {
				*(*[4]byte)(row.Pix[4*x:]) = colours[index]
			}
			return row.Pix
		}, 4
	}
	return func(y int) []byte {
		draw.Draw(row, row.Rect, img, image.Pt(area.Min.X, y), draw.Src)
		return row.Pix
	}, 4
}

// meanGrey takes only the high byte of a pixel that has two.
func meanGrey(columns []uint32, bytesAPixel, rows int) colour {
	var sum uint32
	for i := 0; i < len(columns); i += bytesAPixel {
		sum += columns[i]
	}
	return colour{mean(sum, len(columns)/bytesAPixel*rows), neutral, neutral, 0xFF}
}

func meanColour(columns []uint32, rows int) colour {
	var r, g, b, a uint32
	count := len(columns) / 4 * rows
	for ; len(columns) >= 4; columns = columns[4:] {
		r, g, b, a = r+columns[0], g+columns[1], b+columns[2], a+columns[3]
	}
	luma, blue, red := color.RGBToYCbCr(mean(r, count), mean(g, count), mean(b, count))
	return colour{luma, blue, red, mean(a, count)}
}

func mean(sum uint32, count int) byte {
	if count == 1 { // spares a small picture the division
		return byte(sum)
	}
	return byte((sum + uint32(count)/2) / uint32(count))
}

func (s Swatch) plane() *image.Gray { return image.NewGray(image.Rectangle{Max: s.size}) }

// Brightness gives each pixel's brightness on a black ground. A picture in one
// colour on a transparent ground gives its shape instead, so black icons show.
func (s Swatch) Brightness() *image.Gray {
	const dark = 0x60 // artwork with nothing brighter would be lost on black
	plane := s.plane()
	hasGround, oneColour, brightest := s.survey()
	for i, c := range s.pixels {
		if plane.Pix[i] = c.luma; hasGround && (oneColour || brightest < dark) {
			plane.Pix[i] = c.alpha
		}
	}
	return plane
}

// survey looks at the colours of what is solid.
func (s Swatch) survey() (hasGround, oneColour bool, brightest int) {
	const solid, sameColour = 0x80, 24
	if !slices.ContainsFunc(s.pixels, func(c colour) bool { return c.alpha < solid }) {
		return false, false, 0
	}
	least, most := [3]int{0xFF, 0xFF, 0xFF}, [3]int{0, -0xFF, -0xFF}
	for _, c := range s.pixels {
		for i, level := range [3]int{int(c.luma), int(c.blue) - neutral, int(c.red) - neutral} {
			if c.alpha >= solid {
				level = level * 0xFF / int(c.alpha)
				least[i], most[i] = min(least[i], level), max(most[i], level)
			}
		}
	}
	return true, max(most[0]-least[0], most[1]-least[1], most[2]-least[2]) <= sameColour, most[0]
}

// Colourless reports whether [Swatch.Brightness] leaves out no hue.
func (s Swatch) Colourless() bool {
	for _, c := range s.pixels {
		if c.blue != neutral || c.red != neutral {
			_, oneColour, _ := s.survey()
			return oneColour
		}
	}
	return true
}
