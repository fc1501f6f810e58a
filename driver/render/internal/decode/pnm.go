package decode

import (
	"bytes"
	"errors"
	"image"
	"io"
)

// pnm reads PBM, PGM and PPM files, plain or binary.
type pnm struct {
	rest  []byte
	plain bool
	most  int // the value of white
	err   error
}

func isPNM(data []byte) bool {
	return len(data) > 2 && data[0] == 'P' && data[1] >= '1' && data[1] <= '6' && (data[2] <= ' ' || data[2] == '#')
}

func decodePNM(data []byte) (Picture, error) {
	const anyLength = 9 // digits; more could overflow
	kind := int(data[1] - '1')
	bitmap, channels := kind%3 == 0, [...]int{1, 1, 3}[kind%3]
	p := &pnm{rest: data[2:], plain: kind < 3, most: 1}
	width, height := p.number(anyLength), p.number(anyLength)
	if !bitmap {
		p.most = p.number(anyLength)
	}
	if p.err != nil || p.most < 1 || p.most > 0xFFFF {
		return Picture{}, errors.New("its header is damaged")
	}
	if err := CheckSize(width, height); err != nil {
		return Picture{}, err
	}
	packed := (width + 7) / 8 * height
	if len(p.rest) <= packed {
		return Picture{}, io.ErrUnexpectedEOF
	}
	p.rest = p.rest[1:]

	var img *image.Gray
	if bitmap && !p.plain {
		img = Raw(p.rest[:packed], width, height)
	} else {
		img = image.NewGray(image.Rect(0, 0, width, height))
		for i := 0; i < len(img.Pix) && p.err == nil; i++ {
			img.Pix[i] = p.pixel(bitmap, channels)
		}
	}
	if bitmap { // 1 is black
		for i := range img.Pix {
			img.Pix[i] ^= 0xFF
		}
	}
	return single(img), p.err
}

func (p *pnm) pixel(bitmap bool, channels int) byte {
	if bitmap {
		return byte(min(p.number(1), 1) * 0xFF)
	}
	if channels == 1 {
		return byte(p.sample())
	}
	return byte((299*p.sample() + 587*p.sample() + 114*p.sample() + 500) / 1000)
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
