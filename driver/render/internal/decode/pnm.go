package decode

import (
	"bytes"
	"errors"
	"image"
	"io"

	"github.com/oledbot/oledbot/driver/render/internal/tone"
)

// pnm reads PBM, PGM and PPM files, plain or binary.
type pnm struct {
	rest  []byte
	size  image.Point
	plain bool
	most  int // the value of white
	err   error
}

func openPNM(data []byte, _ Hints) (File, error) {
	const anyLength = 9 // digits; more could overflow
	kind := int(data[1] - '1')
	p := &pnm{rest: data[2:], plain: kind < 3, most: 1}
	decode, bytesAPixel := p.bitmap, 1.0
	p.size = image.Pt(p.number(anyLength), p.number(anyLength))
	switch kind % 3 {
	case 1:
		decode, p.most = p.greys, p.number(anyLength)
	case 2:
		decode, p.most, bytesAPixel = p.colours, p.number(anyLength), 4
	}
	if p.err != nil || p.most < 1 || p.most > 0xFFFF {
		return File{}, errors.New("its header is damaged")
	}
	if err := CheckSize(p.size.X, p.size.Y); err != nil {
		return File{}, err
	}
	if len(p.rest) <= RawLength(p.size, Rows) {
		return File{}, io.ErrUnexpectedEOF
	}
	p.rest = p.rest[1:]
	return still(p.size.X, p.size.Y, bytesAPixel, decode), nil
}

func (p *pnm) bitmap() (image.Image, error) {
	var img *image.Gray
	if p.plain {
		img = image.NewGray(image.Rectangle{Max: p.size})
		p.fill(img.Pix, func(int) int { return min(p.number(1), 1) * 0xFF })
	} else {
		img = Raw(p.rest[:RawLength(p.size, Rows)], p.size, Rows)
	}
	tone.Invert(img) // 1 is black
	return img, p.err
}

func (p *pnm) greys() (image.Image, error) {
	img := image.NewGray(image.Rectangle{Max: p.size})
	p.fill(img.Pix, func(int) int { return p.sample() })
	return img, p.err
}

func (p *pnm) colours() (image.Image, error) {
	img := image.NewRGBA(image.Rectangle{Max: p.size})
	p.fill(img.Pix, func(i int) int {
		if isAlpha := i%4 == 3; isAlpha {
			return 0xFF
		}
		return p.sample()
	})
	return img, p.err
}

// fill stops at the first fault.
func (p *pnm) fill(pix []byte, next func(i int) int) {
	for i := 0; i < len(pix) && p.err == nil; i++ {
		pix[i] = byte(next(i))
	}
}

// sample reads one channel, scaled to 255.
func (p *pnm) sample() int {
	value, length := 0, 1+min(p.most>>8, 1)
	switch {
	case p.plain:
		value = p.number(len("65535"))
	case len(p.rest) < length:
		p.err = io.ErrUnexpectedEOF
	default:
		for _, b := range p.rest[:length] {
			value = value<<8 | int(b)
		}
		p.rest = p.rest[length:]
	}
	return (min(value, p.most)*0xFF + p.most/2) / p.most
}

// number skips spaces and comments, and reads up to the given count of digits.
func (p *pnm) number(digits int) (value int) {
	for len(p.rest) > 0 && (p.rest[0] <= ' ' || p.rest[0] == '#') {
		if p.rest[0] == '#' {
			_, p.rest, _ = bytes.Cut(p.rest, []byte("\n"))
		} else {
			p.rest = p.rest[1:]
		}
	}
	read := 0
	for ; read < min(digits, len(p.rest)) && p.rest[read] >= '0' && p.rest[read] <= '9'; read++ {
		value = 10*value + int(p.rest[read]-'0')
	}
	if p.rest = p.rest[read:]; read == 0 {
		p.err = errors.New("a number is missing")
	}
	return value
}
