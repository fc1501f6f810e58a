package typeface

import (
	"image"
	"math"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/oledbot/oledbot/driver/render/internal/typeface/hint"
)

// largestGlyph is a limit in pixels. Anything larger is a damaged font, and no panel could show it.
const largestGlyph = 4 * MaxSize

// leaning is the bearing, in ems, beyond which a letter is meant to hang over its neighbour.
const leaning = -0.15

// outlines is a scalable font at one size.
type outlines struct {
	font   *sfnt.Font
	buffer sfnt.Buffer
	scale  float64 // pixels to a unit of the font
	em     float64
	grid   hint.Grid
	arabic func() hint.Grid
	widest float64 // if not 0, wider letters are condensed to this
}

// newOutlines scales a font so that its capitals are a whole number of pixels tall.
func newOutlines(scalable *sfnt.Font, capital int, grey bool) *outlines {
	units := float64(scalable.UnitsPerEm())
	o := &outlines{font: scalable, scale: 1 / units}
	share := 0.72
	if least, _ := o.letter('H').Bounds(); least[hint.Y] < 0 {
		share = min(max(-least[hint.Y], 0.3), 1.5)
	}
	o.em = float64(capital) / share
	o.scale = o.em / units
	o.grid = hint.NewGrid(o.em, grey, o.letter)
	o.arabic = sync.OnceValue(func() hint.Grid { return o.grid.Along(o.letter(tatweel)) })
	return o
}

func (o *outlines) letter(r rune) hint.Outline {
	shape, _, _ := o.load(o.index(r))
	return shape
}

// index is 0 for a character that the font lacks.
func (o *outlines) index(r rune) sfnt.GlyphIndex {
	index, _ := o.font.GlyphIndex(&o.buffer, r)
	return index
}

func (o *outlines) load(index sfnt.GlyphIndex) (shape hint.Outline, advance float64, ok bool) {
	const mostSegments = 2000
	if index == 0 {
		return nil, 0, false
	}
	unscaled := fixed.I(int(o.font.UnitsPerEm()))
	width, err := o.font.GlyphAdvance(&o.buffer, index, unscaled, font.HintingNone)
	if err != nil {
		return nil, 0, false
	}
	segments, err := o.font.LoadGlyph(&o.buffer, index, unscaled, nil)
	if err != nil || len(segments) > mostSegments {
		return nil, 0, false
	}
	shape, advance = hint.FromSegments(segments, o.scale), float64(width)/64*o.scale
	if !isSane(shape, advance) {
		return nil, 0, false
	}
	return shape, advance, true
}

func isSane(shape hint.Outline, advance float64) bool {
	least, most := shape.Bounds()
	return advance >= 0 && max(-least[hint.X], -least[hint.Y], most[hint.X], most[hint.Y], advance) <= largestGlyph
}

// cell is the width of every character, or 0 if they differ.
func (o *outlines) cell() int {
	_, narrow, _ := o.load(o.index('i'))
	if _, wide, _ := o.load(o.index('W')); wide != narrow {
		return 0
	}
	return int(narrow + 0.8)
}

func (o *outlines) glyph(r rune) *Glyph { return o.altered(r, nil) }

// altered draws a character, after any change to its shape.
func (o *outlines) altered(r rune, alter func(hint.Outline) hint.Outline) *Glyph {
	shape, advance, ok := o.load(o.index(r))
	switch {
	case !ok || len(shape) == 0 && r != ' ':
		return nil
	case len(shape) == 0:
		return blank(int(math.Round(max(advance, 0.3*o.em)))) // a space must stand out from the gaps between letters
	case isArabic(r) && !unicode.IsDigit(r):
		_, form := formOf(r)
		return o.inPlace(o.arabic(), shape, advance, form >= initial, form == final || form == medial)
	case r == 'Å': // fonts sink the ring into the letter
		if letter, mark := o.glyph('A'), o.glyph(ring); letter != nil && mark != nil {
			return letter.under(mark.over(letter))
		}
	case isMark(r):
		return o.draw(o.grid, shape)
	}
	least, most := shape.Bounds()
	left, right := least[hint.X], advance-most[hint.X]
	if alter != nil {
		shape, left, right = alter(shape), left*0.7, right/2
	}
	if width := most[hint.X] - least[hint.X]; o.widest > 0 && width > o.widest && !isWide(r) {
		shape = shape.Map(func(p hint.Point) hint.Point { return hint.Point{p[hint.X] * o.widest / width, p[hint.Y]} })
	}
	return o.withBearings(o.draw(o.grid, shape), left, right)
}

func (o *outlines) draw(grid hint.Grid, shape hint.Outline) *Glyph {
	g := blank(0)
	for _, part := range grid.Draw(shape) {
		g = g.with(&Glyph{Mask: part})
	}
	return Finish(g.Mask, 0, grid.Grey)
}

// withBearings spaces a glyph from its ink, which has moved. Neighbours never touch, unless the font leans far over them.
func (o *outlines) withBearings(g *Glyph, left, right float64) *Glyph {
	before, after := int(math.Floor(left+0.2)), int(math.Round(right+0.1))
	if left > leaning*o.em {
		before = max(before, 0)
	}
	if right > leaning*o.em {
		after = max(after, 1)
	}
	return g.padded(before, after)
}

// padded gives the ink so much room on each side.
func (g *Glyph) padded(left, right int) *Glyph {
	g = g.moved(image.Pt(left-g.Mask.Rect.Min.X, 0))
	g.Advance = max(g.Mask.Rect.Max.X+right, 0)
	return g
}

// inPlace draws a letter of a joining script, so that its ink meets its neighbour's on each side that joins.
func (o *outlines) inPlace(grid hint.Grid, shape hint.Outline, advance float64, joinsLeft, joinsRight bool) *Glyph {
	least, most := shape.Bounds()
	left, right := int(math.Round(least[hint.X])), int(math.Round(advance-most[hint.X]))
	// A joining stroke runs a little past the letter, and rounding must not open a gap there.
	if joinsLeft {
		left = min(left, 0)
	} else if least[hint.X] > leaning*o.em {
		left = max(int(least[hint.X]), 0)
	}
	if joinsRight {
		right = min(right, 0)
	} else if advance-most[hint.X] > leaning*o.em {
		right = max(right, 1)
	}
	return o.draw(grid, shape).padded(left, right)
}
