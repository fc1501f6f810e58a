package picture

import (
	"image"
	"math"
	"slices"

	"github.com/oledbot/oledbot/driver/internal/frame"
	"github.com/oledbot/oledbot/driver/render/internal/tone"
)

// thumbnail is a small copy of a picture, from which any screen's is made. It is never changed, so screens can share it.
type thumbnail struct {
	tone.Study
	size image.Point // of the picture itself
	// plain is its brightness, kept where that may be all there is to show.
	plain *image.Gray
}

// shrinker makes thumbnails. It holds only as much of a [Target] as they depend on.
type shrinker struct {
	glass   int  // the screen's longer side, but the same for all usual panels
	ownSize bool // only the middle is wanted, and not shrunk
	literal bool // levels are wanted as they are
	frames  int
}

const usualGlass = 128

func (t Target) shrinker() shrinker {
	return shrinker{
		glass:   max(usualGlass, t.Size.X, t.Size.Y),
		ownSize: t.Fit == fitNone,
		literal: t.Threshold > 0 || t.Dither == ditherNone,
		frames:  1,
	}
}

// detail is the fewest pixels that a side is shrunk to. A still keeps three times
// the glass, so that a second resize blurs little. A long animation cannot afford that.
func (s shrinker) detail() int { return max(int(3*usualGlass/math.Sqrt(float64(s.frames))), s.glass) }

// area is the part of a picture that is needed.
func (s shrinker) area(whole image.Rectangle) image.Rectangle {
	if !s.ownSize {
		return whole
	}
	margin := image.Pt(max(whole.Dx()-s.detail(), 0)/2, max(whole.Dy()-s.detail(), 0)/2)
	return image.Rectangle{whole.Min.Add(margin), whole.Max.Sub(margin)}
}

func (s shrinker) shrink(img image.Image) thumbnail {
	area := s.area(img.Bounds())
	swatch := tone.Sample(img, area, s.detail())
	small := thumbnail{size: area.Size(), plain: swatch.Brightness()}
	small.Study = swatch.Study(small.plain)
	switch {
	case s.literal:
		small.Shades = small.plain
	case small.Ink == nil && s.frames == 1: // in an animation, it would undo every fade
		small.Shades = tone.Stretched(small.Shades)
	}
	if small.plain.Rect.Size() != small.size || !swatch.Colourless() {
		small.plain = nil
	}
	return small
}

func (small *thumbnail) planes() []**image.Gray {
	return []**image.Gray{&small.plain, &small.Shades, &small.Ink, &small.Shaded}
}

func (small thumbnail) bytes() (total int) {
	for _, plane := range small.planes() {
		if *plane != nil {
			total += len((*plane).Pix)
		}
	}
	return total
}

// upright undoes an EXIF orientation.
func (small thumbnail) upright(orientation int64) thumbnail {
	if orientation <= 1 || orientation > 8 {
		return small
	}
	quarters := [...]int{3: 2, 4: 2, 5: 3, 6: 1, 7: 1, 8: 3}[orientation]
	turn := func(size image.Point) image.Point {
		if quarters%2 == 1 {
			return image.Pt(size.Y, size.X)
		}
		return size
	}
	small.size = turn(small.size)
	for _, plane := range small.planes() {
		if *plane != nil {
			turned := image.NewGray(image.Rectangle{Max: turn((*plane).Rect.Size())})
			frame.Orient(turned, *plane, quarters, slices.Contains([]int64{2, 4, 5, 7}, orientation))
			*plane = turned
		}
	}
	return small
}

// resized returns a part of a plane at a size. The part is given in the picture's own pixels.
func (small thumbnail) resized(plane *image.Gray, part image.Rectangle, size image.Point) *image.Gray {
	scaled := func(p image.Point) image.Point {
		return image.Pt(p.X*plane.Rect.Dx()/small.size.X, p.Y*plane.Rect.Dy()/small.size.Y)
	}
	from, to := scaled(part.Min), scaled(part.Max)
	part = image.Rect(from.X, from.Y, max(to.X, from.X+1), max(to.Y, from.Y+1))
	if part == plane.Rect && size == part.Size() {
		return frame.Clone(plane)
	}
	return tone.Resize(plane, part, size)
}
