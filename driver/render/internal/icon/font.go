package icon

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"sync"

	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/oledbot/oledbot/driver/render/internal/typeface/hint"
)

// Font is an icon font that is read when it is first needed.
type Font struct {
	load func() (glyphs, error)
}

// glyphs is a font's outlines, by name.
type glyphs struct {
	outlines *sfnt.Font
	byName   map[string]sfnt.GlyphIndex
}

// NewFont calls read at most once.
func NewFont(read func() ([]byte, error)) *Font {
	return &Font{load: sync.OnceValues(func() (glyphs, error) {
		if read == nil {
			return glyphs{}, errors.New("no file was given")
		}
		file, err := read()
		if err != nil {
			return glyphs{}, err
		}
		return parseFont(file)
	})}
}

func parseFont(file []byte) (glyphs, error) {
	outlines, err := sfnt.Parse(file)
	if err != nil {
		return glyphs{}, fmt.Errorf("it is not a TTF or OTF file: %w", err)
	}
	names, found := nameTable(file)
	if !found {
		return glyphs{}, errors.New("its glyphs have no names")
	}
	const standardNames = 258 // which the format defines, so that a file need not spell them
	byName := make(map[string]sfnt.GlyphIndex, len(names.GlyphNameIndexes))
	for glyph, at := range names.GlyphNameIndexes {
		var name string
		if at < standardNames {
			name, _ = outlines.GlyphName(nil, sfnt.GlyphIndex(glyph)) // a glyph with no name is left out
		} else if int(at-standardNames) < len(names.Strings) {
			name = names.Strings[at-standardNames]
		}
		if name != "" && name[0] != '.' {
			byName[plain(name)] = sfnt.GlyphIndex(glyph)
		}
	}
	for name, twin := range twins {
		if _, taken := byName[name]; !taken && byName[twin] != 0 {
			byName[name] = byName[twin]
		}
	}
	return glyphs{outlines, byName}, nil
}

// twins are the Material Design Icons that look just like another, and so have no glyph of their own name.
var twins = map[string]string{
	"cards-heart": "heart", "cards-heart-outline": "heart-outline", "circle": "checkbox-blank-circle",
	"circle-outline": "checkbox-blank-circle-outline", "radiobox-blank": "checkbox-blank-circle-outline",
	"login-variant": "exit-to-app", "minus-thick": "window-minimize", "music-note-eighth": "music-note",
	"navigation-variant": "near-me", "numeric-0": "alpha-o", "numeric-0-circle": "alpha-o-circle",
	"numeric-0-circle-outline": "alpha-o-circle-outline", "roman-numeral-1": "alpha-i", "roman-numeral-5": "alpha-v",
	"roman-numeral-10": "alpha-x", "size-l": "alpha-l", "terrain": "image-filter-hdr",
}

// nameTable reads all names at once. sfnt would search the table again for each of thousands.
func nameTable(file []byte) (names tables.PostNames20, found bool) {
	loader, err := opentype.NewLoader(bytes.NewReader(file))
	if err != nil {
		return names, false
	}
	table, err := loader.RawTable(opentype.MustNewTag("post"))
	if err != nil {
		return names, false
	}
	post, _, err := tables.ParsePost(table)
	names, found = post.Names.(tables.PostNames20)
	return names, found && err == nil
}

// drawing is nil for a name that the font lacks.
func (g glyphs) drawing(name string) (Drawing, error) {
	glyph, found := g.byName[name]
	if !found {
		return nil, nil
	}
	em := fixed.I(int(g.outlines.UnitsPerEm()))
	outline, errOutline := g.outlines.LoadGlyph(nil, glyph, em, nil)
	advance, errAdvance := g.outlines.GlyphAdvance(nil, glyph, em, font.HintingNone)
	metrics, errMetrics := g.outlines.Metrics(nil, em, font.HintingNone)
	if err := errors.Join(errOutline, errAdvance, errMetrics); err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	// The icon's square is the em, around the middle of the line and of the glyph's width.
	side := max(em, advance)
	corner := fixed.Point26_6{X: (advance - side) / 2, Y: (metrics.Descent - metrics.Ascent - side) / 2}
	return func(size int) *image.Alpha { return fill(outline, corner, side, size) }, nil
}

// fill paints the part of an outline that lies in a square.
func fill(outline sfnt.Segments, corner fixed.Point26_6, side fixed.Int26_6, size int) *image.Alpha {
	const unscaled = 64 // keeps the points in the units of corner and side
	scaled := func(at float64, from fixed.Int26_6) float64 {
		return float64(float32(at-float64(from)) * (float32(size) / float32(side)))
	}
	return hint.FromSegments(outline, unscaled).Map(func(p hint.Point) hint.Point {
		return hint.Point{scaled(p[hint.X], corner.X), scaled(p[hint.Y], corner.Y)}
	}).Coverage(image.Rect(0, 0, size, size))
}
