// Package decode reads picture files. It says how large a picture is, and how much
// memory it will take, before it decodes any of it.
package decode

import (
	"errors"
	"fmt"
	"image"
	"io"
	"time"

	"github.com/oledbot/oledbot/internal/filetype"
)

// Limits on one picture.
const (
	maxPixels    = 25_000_000
	maxSide      = 65_535
	maxFrames    = 500
	maxGIFPixels = 50_000_000 // frames times canvas
)

// Hints supplies what some formats leave open.
type Hints struct {
	Screen  image.Point // the size of a C array that does not give its own
	Order   Order       // of a C array
	OwnSize bool        // draw an SVG at the size that it gives, and not as large as is useful
}

// FrameFunc is given each frame of a file with its delay. A frame is valid until the next.
type FrameFunc func(frame image.Image, delay time.Duration)

// File is a picture whose header has been read.
type File struct {
	Size        image.Point
	Count       int   // of frames
	Orientation int64 // the EXIF number, which means nothing outside 1 to 8
	Memory      int64 // the most bytes that Decode takes

	format filetype.Type
	decode func(FrameFunc) (plays int, err error)
}

var openers = map[filetype.Type]func([]byte, Hints) (File, error){
	filetype.PNG:    openPNG,
	filetype.JPEG:   openJPEG,
	filetype.GIF:    openGIF,
	filetype.BMP:    openBMP,
	filetype.WebP:   openWebP,
	filetype.TIFF:   openTIFF,
	filetype.PNM:    openPNM,
	filetype.SVG:    openSVG,
	filetype.CArray: openArray,
}

// Open reads a file's header, and checks it against the limits.
func Open(data []byte, format filetype.Type, hints Hints) (file File, err error) {
	if openers[format] == nil {
		return File{}, fmt.Errorf("%s is not supported: send the picture as PNG or JPEG", format)
	}
	defer explain(format, &err)
	if file, err = openers[format](data, hints); err != nil {
		return File{}, err
	}
	file.format = format
	return file, CheckSize(file.Size.X, file.Size.Y)
}

// Decode is the costly step. It says how often an animation plays, where 0 is for ever.
func (f File) Decode(each FrameFunc) (plays int, err error) {
	defer explain(f.format, &err)
	return f.decode(each)
}

// explain names the format in an error. It makes an error of a panic too, since
// the libraries that do the decoding get their input from strangers.
func explain(format filetype.Type, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("it is damaged: %v", cause)
	}
	if errors.Is(*err, io.ErrUnexpectedEOF) || errors.Is(*err, io.EOF) {
		*err = errors.New("it is cut short")
	}
	if *err != nil {
		*err = fmt.Errorf("cannot read the %s picture: %w", format, *err)
	}
}

// CheckSize refuses a picture that is empty or too large.
func CheckSize(width, height int) error {
	switch {
	case width < 1 || height < 1:
		return errors.New("it has no pixels")
	case width > maxSide || height > maxSide || width > maxPixels/height:
		return fmt.Errorf("%dx%d is above the limit of %d megapixels, or %d on a side", width, height, maxPixels/1_000_000, maxSide)
	}
	return nil
}

// still describes a file of one frame.
func still(width, height int, bytesAPixel float64, decode func() (image.Image, error)) File {
	return File{
		Size: image.Pt(width, height), Count: 1, Memory: int64(float64(width) * float64(height) * bytesAPixel),
		decode: func(each FrameFunc) (int, error) {
			img, err := decode()
			if err == nil {
				each(img, 0)
			}
			return 0, err
		},
	}
}
