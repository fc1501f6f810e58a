package render

import (
	"errors"
	"fmt"
	"image"
	"reflect"
	"slices"

	"github.com/oledbot/oledbot/driver/render/internal/decode"
	"github.com/oledbot/oledbot/driver/render/internal/picture"
	"github.com/oledbot/oledbot/internal/filetype"
)

// Fit says how a picture of another size meets the screen.
type Fit string

// The fits. The zero value is FitContain.
const (
	FitContain Fit = "contain" // all of it, with its aspect kept
	FitCover   Fit = "cover"   // fills the screen, cropping the sides
	FitStretch Fit = "stretch"
	FitNone    Fit = "none" // centred at its own size
)

// Dither says how shades that the screen lacks are shown.
type Dither string

// The dithers. The zero value dithers photos and leaves drawings crisp.
const (
	DitherNone      Dither = "none"
	DitherDiffusion Dither = "diffusion"
	DitherOrdered   Dither = "ordered"
)

// Order says how the bits of raw bytes or a C array are laid out.
type Order string

// The orders. The zero value is OrderRows, unless a C array says or looks otherwise.
const (
	OrderRows  Order = "rows"  // a byte is eight pixels of a row, the leftmost in the top bit
	OrderPages Order = "pages" // a byte is eight pixels of a column, the topmost in the low bit, as in an SSD1306's RAM
	OrderXBM   Order = "xbm"   // as OrderRows, but with the leftmost in the low bit
)

// PictureOptions overrides what is otherwise chosen from the picture.
type PictureOptions struct {
	Fit    Fit
	Dither Dither
	// Threshold, from 1 to 255, lights each pixel at least that bright and darkens the rest.
	Threshold int
	Invert    bool
	Order     Order
}

func (o PictureOptions) check() error {
	switch {
	case !slices.Contains([]Fit{"", FitContain, FitCover, FitStretch, FitNone}, o.Fit):
		return fmt.Errorf("unknown fit %.40q: use contain, cover, stretch or none", o.Fit)
	case !slices.Contains([]Dither{"", DitherNone, DitherDiffusion, DitherOrdered}, o.Dither):
		return fmt.Errorf("unknown dither %.40q: use none, diffusion or ordered", o.Dither)
	case !slices.Contains([]Order{"", OrderRows, OrderPages, OrderXBM}, o.Order):
		return fmt.Errorf("unknown order %.40q: use rows, pages or xbm", o.Order)
	case o.Threshold < 0 || o.Threshold > 0xFF:
		return fmt.Errorf("threshold %d is out of range: use 1 to 255", o.Threshold)
	case o.Threshold > 0 && o.Dither != "" && o.Dither != DitherNone:
		return errors.New("a picture takes a threshold or a dither, not both")
	}
	return nil
}

// Warnings names what [Screen.Decode] has to guess about a file with these options, and how to settle it.
func (o PictureOptions) Warnings(file []byte) []error {
	if filetype.Of(file) != filetype.CArray {
		return nil
	}
	guess, other := decode.GuessedOrder(file, decode.Order(o.Order)), decode.XBM
	switch guess {
	case "":
		return nil
	case decode.XBM:
		other = decode.Rows
	}
	return []error{fmt.Errorf("the C array's bit order is guessed to be %s: if every eight pixels are mirrored, "+
		"put the line // order: %s at the top of the file, and if not, // order: %[1]s", guess, other)}
}

// Picture fits an image to the screen. One of the screen's size that holds only
// the screen's levels comes through pixel for pixel.
func (s Screen) Picture(img image.Image, options PictureOptions) (*image.Gray, error) {
	if value := reflect.ValueOf(img); img == nil || value.Kind() == reflect.Pointer && value.IsNil() {
		return nil, errors.New("no picture was given")
	}
	if err := errors.Join(s.check(), options.check()); err != nil {
		return nil, err
	}
	return s.target(options).Image(img)
}

// Image is [Screen.Picture] as a clip.
func (s Screen) Image(img image.Image, options PictureOptions) (*Clip, error) {
	fitted, err := s.Picture(img, options)
	if err != nil {
		return nil, err
	}
	return &Clip{base: fitted}, nil
}

// Decode reads a PNG, JPEG, GIF, BMP, WebP, TIFF, SVG, PBM, PGM, PPM or XBM file, a C array,
// or raw bytes of one bit a pixel at exactly the screen's size. It refuses more than
// 25 megapixels, a GIF of more than 500 frames or 50 megapixels in all, and a
// picture that would not fit the memory that the machine or its cgroup has free.
//
// The process decodes one file at a time, and once for all screens that ask for it together.
func (s Screen) Decode(file []byte, options PictureOptions) (*Clip, error) {
	if err := errors.Join(s.check(), options.check()); err != nil {
		return nil, err
	}
	fitted, err := s.target(options).File(file)
	if err != nil {
		return nil, err
	}
	clip := &Clip{base: fitted.Frames[0]}
	if len(fitted.Frames) > 1 {
		clip.move, clip.length = fitted.Draw, fitted.Length()
	}
	return clip, nil
}

func (s Screen) target(o PictureOptions) picture.Target {
	return picture.Target{
		Size: s.Bounds().Size(), Grey: s.Grey,
		Fit: string(o.Fit), Dither: string(o.Dither), Threshold: o.Threshold, Invert: o.Invert, Order: decode.Order(o.Order),
	}
}
