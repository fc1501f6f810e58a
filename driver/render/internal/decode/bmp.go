package decode

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math/bits"
	"slices"
)

// BMP's kinds of compression.
const (
	bmpPlain = iota
	bmpRLE8
	bmpRLE4
	bmpBitFields
	_ // JPEG, for printers
	_ // PNG, likewise
	bmpAlphaBitFields
)

// The lengths of BMP's headers, which tell its versions apart.
const (
	bmpFileHeader  = 14
	bmpOS2Header   = 12
	bmpAlphaHeader = 56
)

// bmp reads the Windows and OS/2 forms. The libraries for Go each refuse several that are in daily use.
type bmp struct {
	width, height int
	topDown       bool
	depth         int // bits a pixel
	compression   uint32
	masks         [4]uint32 // red, green, blue, alpha
	palette       color.Palette
	pixels        []byte
}

func openBMP(data []byte, _ Hints) (File, error) {
	length, offset := binary.LittleEndian.Uint32(data[bmpFileHeader:]), binary.LittleEndian.Uint32(data[10:])
	if length < bmpOS2Header || offset < bmpFileHeader+length {
		return File{}, errors.New("its header is damaged")
	}
	if uint64(offset) > uint64(len(data)) {
		return File{}, io.ErrUnexpectedEOF
	}
	b := bmp{pixels: data[offset:]}
	b.readHeader(data[bmpFileHeader:offset], int(length))
	if err := errors.Join(CheckSize(b.width, b.height), b.checkForm()); err != nil {
		return File{}, err
	}
	switch {
	case b.compression == bmpRLE8 || b.compression == bmpRLE4:
		return still(b.width, b.height, 1, b.decodeRuns), nil
	case len(b.pixels) < b.stride()*(b.height-1)+(b.width*b.depth+7)/8:
		return File{}, io.ErrUnexpectedEOF
	case b.depth <= 8:
		return still(b.width, b.height, 1, b.decodeIndexes), nil
	}
	return still(b.width, b.height, 4, b.decodeColours), nil
}

// readHeader takes all that lies between the file's header and the pixels.
func (b *bmp) readHeader(data []byte, length int) {
	var header [bmpAlphaHeader]byte // what a short header lacks is zero
	copy(header[:], data[:length])
	short := func(at int) int { return int(binary.LittleEndian.Uint16(header[at:])) }
	long := func(at int) uint32 { return binary.LittleEndian.Uint32(header[at:]) }
	entry := 4
	if length == bmpOS2Header {
		b.width, b.height, b.depth, entry = short(4), short(6), short(10), 3
	} else {
		b.width, b.height, b.depth, b.compression = int(int32(long(4))), int(int32(long(8))), short(14), long(16)
	}
	if b.topDown = b.height < 0; b.topDown {
		b.height = -b.height
	}
	switch {
	case b.compression == bmpBitFields || b.compression == bmpAlphaBitFields:
		copy(header[:], data) // the masks follow a header that has no room for them
		b.masks = [4]uint32{long(40), long(44), long(48)}
		if length >= bmpAlphaHeader || b.compression == bmpAlphaBitFields {
			b.masks[3] = long(52)
		}
	case b.depth == 16:
		b.masks = [4]uint32{0x7C00, 0x03E0, 0x001F}
	case b.depth == 32 && length >= bmpAlphaHeader:
		b.masks = [4]uint32{0xFF0000, 0xFF00, 0xFF, 0xFF000000}
	default:
		b.masks = [4]uint32{0xFF0000, 0xFF00, 0xFF}
	}
	b.palette = slices.Repeat(color.Palette{color.Black}, 256)
	for i, rest := 0, data[length:]; i < len(b.palette) && len(rest) >= entry; i, rest = i+1, rest[entry:] {
		b.palette[i] = color.RGBA{rest[2], rest[1], rest[0], 0xFF}
	}
}

func (b *bmp) checkForm() error {
	depths := map[uint32][]int{
		bmpPlain: {1, 2, 4, 8, 16, 24, 32}, bmpRLE8: {8}, bmpRLE4: {4}, bmpBitFields: {16, 32}, bmpAlphaBitFields: {16, 32},
	}
	if !slices.Contains(depths[b.compression], b.depth) {
		return fmt.Errorf("compression %d at %d bits a pixel is not supported", b.compression, b.depth)
	}
	return nil
}

func (b *bmp) stride() int { return (b.width*b.depth + 31) / 32 * 4 }

// rowOf turns a row's place in the file into its place in the picture.
func (b *bmp) rowOf(stored int) int {
	if b.topDown {
		return stored
	}
	return b.height - 1 - stored
}

// index reads the nth of the palette indexes that are packed in bytes.
func (b *bmp) index(packed []byte, n int) byte {
	return packed[n*b.depth/8] << (n * b.depth % 8) >> (8 - b.depth)
}

func (b *bmp) decodeIndexes() (image.Image, error) {
	img := image.NewPaletted(image.Rect(0, 0, b.width, b.height), b.palette)
	for y := range b.height {
		in, out := b.pixels[y*b.stride():], img.Pix[b.rowOf(y)*img.Stride:]
		for x := range b.width {
			out[x] = b.index(in, x)
		}
	}
	return img, nil
}

func (b *bmp) decodeColours() (image.Image, error) {
	img, hasAlpha := image.NewNRGBA(image.Rect(0, 0, b.width, b.height)), false
	for y := range b.height {
		in, out := b.pixels[y*b.stride():], img.Pix[b.rowOf(y)*img.Stride:]
		for x := range b.width {
			var stored [4]byte
			copy(stored[:b.depth/8], in[x*b.depth/8:])
			for channel, mask := range b.masks {
				out[4*x+channel] = masked(binary.LittleEndian.Uint32(stored[:]), mask)
			}
			hasAlpha = hasAlpha || out[4*x+3] != 0
		}
	}
	// Many programs leave the alpha channel at zero, and mean a solid picture.
	for i := 3; !hasAlpha && i < len(img.Pix); i += 4 {
		img.Pix[i] = 0xFF
	}
	return img, nil
}

// masked scales a bit field to 255.
func masked(pixel, mask uint32) byte {
	shift := bits.TrailingZeros32(mask)
	value, most := pixel&mask>>shift, mask>>shift
	if most == 0xFF || most == 0 {
		return byte(value)
	}
	return byte(uint64(value) * 0xFF / uint64(most))
}

func (b *bmp) decodeRuns() (image.Image, error) {
	const endOfRow, endOfPicture, jump = 0, 1, 2
	img := image.NewPaletted(image.Rect(0, 0, b.width, b.height), b.palette)
	x, y := 0, 0
	put := func(count int, index func(n int) byte) {
		for n := range min(count, b.width-x) { // some programs encode a row's padding too
			img.Pix[b.rowOf(y)*img.Stride+x+n] = index(n)
		}
		x = min(x+count, b.width)
	}
	for rest := b.pixels; y < b.height; {
		if len(rest) < 2 {
			return nil, io.ErrUnexpectedEOF
		}
		count, code := int(rest[0]), rest[1:2]
		literal := (int(code[0])*b.depth + 15) / 16 * 2
		switch rest = rest[2:]; {
		case count > 0:
			put(count, func(n int) byte { return b.index(code, n%(8/b.depth)) })
		case code[0] == endOfRow:
			x, y = 0, y+1
		case code[0] == endOfPicture:
			return img, nil
		case len(rest) < literal:
			return nil, io.ErrUnexpectedEOF
		case code[0] == jump:
			x, y, rest = min(x+int(rest[0]), b.width), y+int(rest[1]), rest[2:]
		default:
			put(int(code[0]), func(n int) byte { return b.index(rest, n) })
			rest = rest[literal:]
		}
	}
	return img, nil
}
