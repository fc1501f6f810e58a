package typeface

import (
	"image"
	"image/draw"
	"math"
	"runtime"
	"runtime/debug"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/go-fonts/dejavu/dejavusanscondensedbold"
	"github.com/go-fonts/dejavu/dejavusansmonobold"
	"github.com/hajimehoshi/bitmapfont/v4"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/width"

	"github.com/oledbot/oledbot/driver/render/internal/icon"
)

// source draws a character, or returns nil if it has none.
type source func(r rune) *Glyph

// firstOf asks each source in turn.
func firstOf(sources ...source) source {
	return func(r rune) *Glyph {
		if r == utf8.RuneError { // it stands for damaged text, which gets a box and a warning
			return nil
		}
		for _, draw := range sources {
			if g := draw(r); g != nil {
				return g
			}
		}
		return nil
	}
}

// lazily puts off making a source until it is asked for something.
func lazily(create func() source) source {
	created := sync.OnceValue(create)
	return func(r rune) *Glyph { return created()(r) }
}

var (
	// DejaVu is the built-in scalable font.
	DejaVu     = builtInFont(dejavusanscondensedbold.TTF)
	dejaVuMono = builtInFont(dejavusansmonobold.TTF)
)

func builtInFont(file []byte) func() *sfnt.Font {
	return sync.OnceValue(func() *sfnt.Font {
		parsed, _ := sfnt.Parse(file) // built in, and the tests draw from it
		return parsed
	})
}

func fromFace(face font.Face, grey bool) source {
	return func(r rune) *Glyph {
		bounds, _, ok := face.GlyphBounds(r)
		if size := bounds.Max.Sub(bounds.Min); !ok || size.X.Ceil() > largestGlyph || size.Y.Ceil() > largestGlyph {
			return nil
		}
		area, drawn, origin, advance, ok := face.Glyph(fixed.Point26_6{}, r)
		if !ok {
			return nil
		}
		mask := image.NewAlpha(area)
		draw.Draw(mask, area, drawn, origin, draw.Src)
		g := Finish(mask, min(max(advance.Round(), 0), largestGlyph), grey)
		if g.Mask.Rect.Empty() && r != ' ' {
			return nil // bitmap faces claim every character, and draw the missing ones blank
		}
		return g
	}
}

// fromSmall draws the 8-pixel face.
func fromSmall(roomy bool) source {
	compose := inEightRows
	if roomy {
		compose = within(Medium - 1)
	}
	return firstOf(withAccents(smallLetters, compose), smallArabic, space(smallSpace))
}

func space(width int) source {
	return func(r rune) *Glyph {
		if r != ' ' {
			return nil
		}
		return blank(width)
	}
}

// everyScript unpacks the 12-pixel font of CJK and the rest.
var everyScript = lazily(func() source {
	// That takes buffers of several times its size, which a pool then holds through one collection.
	debug.FreeOSMemory()
	bitmapfont.Face.Metrics()
	runtime.GC()
	debug.FreeOSMemory()
	return fromFace(bitmapfont.Face, false)
})

// fromMedium draws the 12-pixel face, enlarged by whole steps towards size.
func fromMedium(size int) source {
	letters := firstOf(mediumLetters, space(pixelCell), mediumArabic, func(r rune) *Glyph {
		if isArabic(r) && unicode.IsLetter(r) { // they do not join, and some are only a dot
			return nil
		}
		return everyScript(r)
	})
	all := withAccents(letters, within(Medium))
	return func(r rune) *Glyph { return all(r).enlarged((size + 2) / Medium) }
}

// fromIcons draws the emoji that have an icon.
func fromIcons(size, capital int, grey bool) source {
	return func(r rune) *Glyph {
		drawing := icon.ForEmoji(r)
		if drawing == nil {
			return nil
		}
		g := Finish(drawing(size+size/6), 0, grey)
		ink, gap := g.Mask.Rect, max(1, size/12)
		return g.moved(image.Pt(0, -(capital+ink.Dy())/2-ink.Min.Y)).padded(gap, gap)
	}
}

func capitalFor(size int) int { return int(math.Round(0.72 * float64(size))) }

func isMark(r rune) bool { return unicode.In(r, unicode.Mn, unicode.Me) }

// isWide reports whether a character takes two columns in a terminal.
func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth || icon.ForEmoji(r) != nil
}
