// Package picture fits images and picture files to a screen. Each is first shrunk to a
// thumbnail, which suits any screen, and that is then placed and brought to the screen's levels.
package picture

import (
	"fmt"
	"image"
	"image/draw"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/internal/frame"
	"github.com/oledbot/oledbot/driver/render/internal/decode"
	"github.com/oledbot/oledbot/driver/render/internal/tone"
	"github.com/oledbot/oledbot/internal/filetype"
)

// Target is a screen, and the picture's options. Package render explains and checks them.
type Target struct {
	Size         image.Point
	Fit, Dither  string
	Threshold    int
	Grey, Invert bool
	Order        decode.Order
}

// Image fits an image to the screen.
func (t Target) Image(img image.Image) (*image.Gray, error) {
	if uniform, endless := img.(*image.Uniform); endless {
		filled := image.NewGray(image.Rectangle{Max: t.Size})
		draw.Draw(filled, filled.Rect, uniform, image.Point{}, draw.Src)
		img = filled
	}
	if err := decode.CheckSize(img.Bounds().Dx(), img.Bounds().Dy()); err != nil {
		return nil, fmt.Errorf("cannot show the picture: %w", err)
	}
	if img.Bounds().Size() == t.Size { // a program's own frames, which must be quick
		swatch := tone.Sample(img, img.Bounds(), max(t.Size.X, t.Size.Y))
		if plain := swatch.Brightness(); t.shrinker().literal || swatch.Colourless() && frame.Exact(plain, t.Grey) {
			return t.fit(thumbnail{size: t.Size, Study: tone.Study{Shades: plain}}, ditherNone), nil
		}
	}
	return t.fit(t.shrinker().shrink(img), ditherDiffusion), nil
}

// File decodes a file or raw bytes, and fits each frame to the screen.
func (t Target) File(file []byte) (Animation, error) {
	const formats = "PNG, JPEG, GIF, BMP, WebP, TIFF, SVG, PBM, PGM, PPM, XBM or a C array"
	format := filetype.Of(file)
	if format == filetype.Unknown {
		return t.raw(file, fmt.Errorf("not a picture: send %s, or %d raw bytes (got %d bytes)", formats, decode.RawLength(t.Size, t.Order), len(file)))
	}
	content, err := files.decode(file, format, t)
	if err != nil && format.ShortMark() {
		return t.raw(file, err)
	} else if err != nil {
		return Animation{}, err
	}
	forPhotos := ditherDiffusion
	if len(content.frames) > 1 {
		forPhotos = ditherOrdered
	}
	animation := Animation{ends: content.ends, plays: content.plays}
	for _, small := range content.frames {
		animation.Frames = append(animation.Frames, t.fit(small, forPhotos))
	}
	return animation, nil
}

// raw is tried on whatever is not a good file, since raw bytes can start like one by chance.
func (t Target) raw(file []byte, asFile error) (Animation, error) {
	bits := decode.Raw(file, t.Size, t.Order)
	if bits == nil {
		return Animation{}, asFile
	}
	return Animation{Frames: []*image.Gray{t.fit(thumbnail{size: t.Size, Study: tone.Study{Shades: bits}}, ditherNone)}}, nil
}

// Animation is a file's frames at a screen's size. A still has one, and is not to be played.
type Animation struct {
	Frames []*image.Gray
	ends   []time.Duration // of each frame, from the start
	plays  int             // 0 is for ever
}

// Length is the time that one pass takes.
func (a Animation) Length() time.Duration { return a.ends[len(a.ends)-1] }

// Draw paints the frame that shows at a time, and says how long that holds. A hold of 0 is for ever.
func (a Animation) Draw(dst *image.Gray, at time.Duration) (hold time.Duration) {
	if a.plays > 0 && int64(at/a.Length()) >= int64(a.plays) {
		copy(dst.Pix, a.Frames[len(a.Frames)-1].Pix)
		return 0
	}
	at %= a.Length()
	i, _ := slices.BinarySearch(a.ends, at+1)
	copy(dst.Pix, a.Frames[i].Pix)
	return a.ends[i] - at
}
