package typeface

import (
	"image"
	"image/draw"
	"math"
	"sync"
	"unicode"

	"github.com/go-fonts/dejavu/dejavusanscondensedbold"
	"github.com/hajimehoshi/bitmapfont/v4"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/oledbot/oledbot/driver/render/internal/icon"
)

// source draws a character, or returns nil if it has none.
type source func(r rune) *Glyph

var dejaVu = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(dejavusanscondensedbold.TTF) })

func fromFace(face font.Face, grey bool) source {
	// Anything larger is a damaged font, and no panel could show it.
	const largest = 4 * MaxSize
	return func(r rune) *Glyph {
		bounds, _, ok := face.GlyphBounds(r)
		if size := bounds.Max.Sub(bounds.Min); !ok || size.X.Ceil() > largest || size.Y.Ceil() > largest {
			return nil
		}
		area, drawn, origin, advance, ok := face.Glyph(fixed.Point26_6{}, r)
		if !ok {
			return nil
		}
		mask := image.NewAlpha(area)
		draw.Draw(mask, area, drawn, origin, draw.Src)
		g := Finish(mask, min(max(advance.Round(), 0), largest), grey)
		if g.Mask.Rect.Empty() && r != ' ' {
			return nil // bitmap faces claim every character, and draw the missing ones blank
		}
		return g
	}
}

// fromOutlines scales a font so that its capitals are a whole number of pixels
// tall, which keeps their top and bottom edges sharp.
func fromOutlines(load func() (*opentype.Font, error), capital int, grey bool) source {
	const probe = 1000
	scaled := sync.OnceValue(func() source {
		outlines, err := load()
		if err != nil {
			return nil
		}
		share := 0.72
		if index, err := outlines.GlyphIndex(nil, 'H'); err == nil && index != 0 {
			if bounds, _, err := outlines.GlyphBounds(nil, index, fixed.I(probe), font.HintingNone); err == nil {
				share = min(max(-float64(bounds.Min.Y)/64/probe, 0.3), 1.5)
			}
		}
		face, err := opentype.NewFace(outlines, &opentype.FaceOptions{Size: float64(capital) / share, DPI: 72})
		if err != nil {
			return nil
		}
		return fromFace(face, grey)
	})
	return func(r rune) *Glyph {
		if scaled() == nil {
			return nil
		}
		g := scaled()(r)
		if g != nil && !grey && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			g = withoutOvershoot(g, capital)
		}
		return g
	}
}

// withoutOvershoot crops the one pixel by which round letters pass the lines,
// which looks like a bump where there are no greys.
func withoutOvershoot(g *Glyph, capital int) *Glyph {
	ink := g.Mask.Rect
	if ink.Max.Y == 1 {
		ink.Max.Y = 0
	}
	if ink.Min.Y == -capital-1 {
		ink.Min.Y = -capital
	}
	cropped, _ := g.Mask.SubImage(ink).(*image.Alpha)
	return &Glyph{Mask: cropped, Advance: g.Advance}
}

// fromBitmaps draws the 12-pixel face, enlarged by whole steps towards size.
func fromBitmaps(size int) source {
	native := fromFace(bitmapfont.Face, false)
	// The face's own dots are crosses, which turn 21.5 into a sum.
	dots := map[rune][]string{'.': {".##.", ".##."}, ':': {".##.", ".##.", "....", "....", ".##.", ".##."}}
	return func(r rune) *Glyph {
		g := native(r)
		if rows, isDot := dots[r]; isDot {
			g = fromRows(rows)
		}
		return g.enlarged((size + 2) / Medium)
	}
}

// fromIcons draws the emoji that have an icon.
func fromIcons(size, capital int, grey bool) source {
	return func(r rune) *Glyph {
		drawing := icon.ForEmoji(r)
		if drawing == nil {
			return nil
		}
		g := Finish(drawing(size+size/6), 0, grey)
		ink := g.Mask.Rect
		gap := max(1, size/12)
		g.Advance = ink.Dx() + 2*gap
		return g.moved(image.Pt(gap-ink.Min.X, -(capital+ink.Dy())/2-ink.Min.Y))
	}
}

func capitalFor(size int) int { return int(math.Round(0.72 * float64(size))) }

func isMark(r rune) bool { return unicode.In(r, unicode.Mn, unicode.Me) }
