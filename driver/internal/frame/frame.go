// Package frame turns pictures into the bytes of a controller's RAM.
package frame

import (
	"bytes"
	"encoding/binary"
	"image"
)

const (
	eachLowBit    = 0x0101010101010101
	eachLowNibble = 0x0F0F0F0F0F0F0F0F
)

// Exact reports whether img holds only black and white or, if grey, only the
// 16 levels 0x00, 0x11 to 0xFF.
func Exact(img *image.Gray, grey bool) bool {
	exact := blackAndWhite
	if grey {
		exact = sixteenLevels
	}
	width, height := img.Rect.Dx(), img.Rect.Dy()
	if img.Stride == width {
		return exact(img.Pix[:width*height])
	}
	for y := range height {
		if !exact(img.Pix[y*img.Stride:][:width]) {
			return false
		}
	}
	return true
}

func blackAndWhite(pixels []byte) bool {
	return bytes.Count(pixels, []byte{0})+bytes.Count(pixels, []byte{0xFF}) == len(pixels)
}

// sixteenLevels reports whether the two nibbles of each pixel are equal.
func sixteenLevels(pixels []byte) bool {
	var wrong uint64
	for ; len(pixels) >= 8; pixels = pixels[8:] {
		wrong |= word(pixels) ^ word(pixels)>>4
	}
	for _, b := range pixels {
		wrong |= uint64(b ^ b>>4)
	}
	return wrong&eachLowNibble == 0
}

func word(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// PackPages stacks eight rows into each byte, bit 0 on top. img must be Exact.
func PackPages(ram []byte, img *image.Gray) {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	for top := 0; top < height; top += 8 {
		page, rows := ram[top/8*width:][:width], img.Pix[top*img.Stride:]
		packed := 0
		if top+8 <= height {
			packed = packBlocks(page, rows, img.Stride)
		}
		for x := packed; x < width; x++ {
			page[x] = 0
			for y := range min(8, height-top) {
				page[x] |= rows[y*img.Stride+x] & (1 << y)
			}
		}
	}
}

// packBlocks packs eight rows, eight columns at a time, and says how many columns that made.
func packBlocks(page, rows []byte, stride int) (x int) {
	for ; x+8 <= len(page); x += 8 {
		bit := func(y int) uint64 { return word(rows[y*stride+x:y*stride+x+8]) & (eachLowBit << y) }
		binary.LittleEndian.PutUint64(page[x:x+8], bit(0)|bit(1)|bit(2)|bit(3)|bit(4)|bit(5)|bit(6)|bit(7))
	}
	return x
}

// Copy copies src to dst, which has its size and no gaps between its rows.
func Copy(dst, src *image.Gray) {
	if src.Stride == dst.Stride {
		copy(dst.Pix, src.Pix)
		return
	}
	for y := range dst.Rect.Dy() {
		copy(dst.Pix[y*dst.Stride:][:dst.Stride], src.Pix[y*src.Stride:])
	}
}

// PackNibbles puts two pixels in each byte, the left one in the high nibble.
func PackNibbles(ram []byte, img *image.Gray) {
	columns := img.Rect.Dx() / 2
	for y := range img.Rect.Dy() {
		row := img.Pix[y*img.Stride:]
		for x := range columns {
			ram[y*columns+x] = row[2*x]&0xF0 | row[2*x+1]>>4
		}
	}
}

// Orient copies src to dst, mirrored left to right if asked and then turned
// clockwise by quarters. dst must have the turned size.
func Orient(dst, src *image.Gray, quarters int, mirror bool) {
	width, height := src.Rect.Dx(), src.Rect.Dy()
	origin, across, down := 0, 1, dst.Stride
	switch quarters % 4 {
	case 1:
		origin, across, down = height-1, dst.Stride, -1
	case 2:
		origin, across, down = (height-1)*dst.Stride+width-1, -1, -dst.Stride
	case 3:
		origin, across, down = (width-1)*dst.Stride, -dst.Stride, 1
	}
	if mirror {
		origin, across = origin+(width-1)*across, -across
	}
	for y := range height {
		for x, v := range src.Pix[y*src.Stride:][:width] {
			dst.Pix[origin+y*down+x*across] = v
		}
	}
}

// Clone returns a copy of img that shares no memory with it.
func Clone(img *image.Gray) *image.Gray {
	return &image.Gray{Pix: append([]byte(nil), img.Pix...), Stride: img.Stride, Rect: img.Rect}
}
