package decode

import "image"

// Order is how the bits of raw bytes or a C array are laid out. It is empty if nobody has said.
type Order string

// The orders, which package render explains.
const (
	Rows  Order = "rows"
	Pages Order = "pages"
	XBM   Order = "xbm"
)

// RawLength is how many bytes a picture of one bit a pixel takes.
func RawLength(size image.Point, order Order) int {
	if order == Pages {
		return (size.Y + 7) / 8 * size.X
	}
	return (size.X + 7) / 8 * size.Y
}

// Raw reads one bit a pixel, or returns nil if the length is wrong. In rows, a byte runs
// rightwards from its top bit; in pages, it runs downwards from its low bit; in XBM, rightwards from its low bit.
func Raw(data []byte, size image.Point, order Order) *image.Gray {
	if len(data) != RawLength(size, order) {
		return nil
	}
	img, stride := image.NewGray(image.Rectangle{Max: size}), (size.X+7)/8
	for y := range size.Y {
		for x := range size.X {
			switch order {
			case Pages:
				img.Pix[y*size.X+x] = data[y/8*size.X+x] >> (y % 8) & 1 * 0xFF
			case XBM:
				img.Pix[y*size.X+x] = data[y*stride+x/8] >> (x % 8) & 1 * 0xFF
			default:
				img.Pix[y*size.X+x] = data[y*stride+x/8] >> (7 - x%8) & 1 * 0xFF
			}
		}
	}
	return img
}
