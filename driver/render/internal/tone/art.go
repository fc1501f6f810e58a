package tone

import (
	"image"
	"slices"
)

// Art describes line art or pixel art: marks on a plain ground.
type Art struct {
	ground int
	reach  int // from the ground's level to the ink's; negative for dark ink
}

// AsArt tells drawings, which must stay crisp, from photos, which need dithering.
func AsArt(img *image.Gray) (art Art, isArt bool) {
	const (
		near        = 12 // allows for JPEG noise
		leastReach  = 40
		spriteSide  = 64
		spriteTones = 8
	)
	var counts [256]int
	for _, level := range img.Pix {
		counts[level]++
	}
	around := func(level int) (count int) {
		for _, n := range counts[max(level-near, 0):min(level+near+1, len(counts))] {
			count += n
		}
		return count
	}
	ground := slices.Index(counts[:], slices.Max(counts[:]))
	ink, tones := ground, 0
	for level, count := range counts {
		tones += min(count, 1)
		if count > 0 && max(level-ground, ground-level) >= leastReach && (ink == ground || count > counts[ink]) {
			ink = level
		}
	}
	if ink == ground {
		return Art{}, false
	}
	twoTones := (around(ground)+around(ink))/17 >= len(img.Pix)/20 // 85%
	sprite := tones <= spriteTones && max(img.Rect.Dx(), img.Rect.Dy()) <= spriteSide
	return Art{ground, ink - ground}, twoTones || sprite
}

// Sharpen brings art to black and white. If it was shrunk, a line that became
// thinner than a pixel is kept where it is strongest.
func (a Art) Sharpen(img *image.Gray, shrunk bool) {
	const half, faintest = 128, 14
	width, height := img.Rect.Dx(), img.Rect.Dy()
	levels := slices.Clone(img.Pix)
	inkAt := func(x, y int) int {
		if x < 0 || y < 0 || x >= width || y >= height {
			return 0
		}
		return (int(levels[y*width+x]) - a.ground) * 256 / a.reach
	}
	for i := range img.Pix {
		x, y := i%width, i/width
		ink := inkAt(x, y)
		peak := func(before, after int) bool { return ink > before && ink >= after && 2*ink >= before+after+2*faintest }
		inked := ink >= half || shrunk && (peak(inkAt(x-1, y), inkAt(x+1, y)) || peak(inkAt(x, y-1), inkAt(x, y+1)))
		if img.Pix[i] = 0; inked == (a.reach > 0) {
			img.Pix[i] = 0xFF
		}
	}
}
