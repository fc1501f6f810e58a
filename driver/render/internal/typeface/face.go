package typeface

import (
	"image"
	"sync"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/text/unicode/norm"
)

// Sizes are the heights of lines, in pixels.
const (
	Small   = 8
	Medium  = 12
	Large   = 16
	MaxSize = 180
)

// cacheBytes bounds the glyphs that a family keeps.
const cacheBytes = 2 << 20

// Outlines under 14 pixels are ragged on a monochrome panel, so bitmaps serve there.
var ladder = []int{Small, Medium, 14, Large, 18, 21, 24, 28, 32, 36, 41, 46, 52, 58, 65, 72, 82, 92, 104, 116, 128, 150, MaxSize}

// Family is a font at all its sizes, with the built-in faces behind it. The
// zero value has only those. It is safe from any goroutine.
type Family struct {
	Outlines *opentype.Font
	Fixed    font.Face

	mu     sync.Mutex // faces are not safe for concurrent use
	faces  map[faceKey]*Face
	cached int
}

type faceKey struct {
	size int
	grey bool
}

// Face is a family at one size.
type Face struct {
	Size int
	// Digits is the ink of any digit. Text is given at least this much height,
	// so that a number keeps its place as it changes.
	Digits image.Rectangle

	family  *Family
	sources []source
	standIn source // for what the sources lack; may be nil
	glyphs  map[string]drawn
	missing *Glyph
	figure  int // the advance of every digit
}

type drawn struct {
	glyph *Glyph
	found bool
}

// Sizes lists the sizes worth trying, smallest first.
func (f *Family) Sizes() []int {
	if f.Fixed == nil {
		return ladder
	}
	return []int{Small, f.fixedSize()}
}

func (f *Family) fixedSize() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return min(max(f.Fixed.Metrics().Height.Ceil(), Small+1), MaxSize)
}

// Nearest returns the size to use when the given one is asked for.
func (f *Family) Nearest(size int) int {
	switch {
	case f.Fixed != nil && size >= f.fixedSize():
		return f.fixedSize()
	case f.Fixed != nil || size < Medium:
		return Small
	case size < 14:
		return Medium
	}
	return min(size, MaxSize)
}

// Face returns the family at one of its sizes, anti-aliased if grey.
func (f *Family) Face(size int, grey bool) *Face {
	f.mu.Lock()
	defer f.mu.Unlock()
	key := faceKey{size, grey}
	if face := f.faces[key]; face != nil {
		return face
	}
	face := &Face{Size: size, family: f, sources: f.sources(size, grey), glyphs: map[string]drawn{}}
	if size == Small {
		face.standIn = fromSqueezed(fromIcons(Small, capitalFor(Small), false), fromBitmaps(Medium))
	}
	for digit := '0'; digit <= '9'; digit++ {
		g := face.find(digit)
		face.Digits, face.figure = face.Digits.Union(g.Mask.Rect), max(face.figure, g.Advance)
	}
	face.missing = placeholder(max(face.Digits.Dy(), smallLower))
	if f.faces == nil {
		f.faces = map[faceKey]*Face{}
	}
	f.faces[key] = face
	return face
}

func (f *Family) sources(size int, grey bool) []source {
	if size == Small {
		return []source{small}
	}
	capital := capitalFor(size)
	var own []source
	if f.Fixed != nil {
		own = append(own, fromFace(f.Fixed, grey))
	} else if f.Outlines != nil {
		own = append(own, fromOutlines(func() (*opentype.Font, error) { return f.Outlines, nil }, capital, grey))
	}
	icons, outlines, bitmaps := fromIcons(size, capital, grey), fromOutlines(dejaVu, capital, grey), fromBitmaps(size)
	if size < 14 {
		return append(own, icons, bitmaps, outlines)
	}
	return append(own, icons, outlines, bitmaps)
}

// Glyph draws a letter with its marks, or else a stand-in or a placeholder, and false.
func (f *Face) Glyph(cluster string) (g *Glyph, found bool) {
	family := f.family
	family.mu.Lock()
	defer family.mu.Unlock()
	d, cached := f.glyphs[cluster]
	if !cached {
		const entry = 128
		d = f.draw(cluster)
		if family.cached += entry + len(d.glyph.Mask.Pix); family.cached > cacheBytes {
			for _, face := range family.faces {
				clear(face.glyphs)
			}
			family.cached = 0
		}
		f.glyphs[cluster] = d
	}
	return d.glyph, d.found
}

func (f *Face) draw(cluster string) drawn {
	if g := f.compose(cluster); g != nil {
		return drawn{g, true}
	}
	if first, _ := utf8.DecodeRuneInString(cluster); f.standIn != nil {
		if g := f.standIn(first); g != nil {
			return drawn{glyph: g}
		}
	}
	return drawn{glyph: f.missing}
}

func (f *Face) compose(cluster string) *Glyph {
	first, length := utf8.DecodeRuneInString(cluster)
	g := f.find(first)
	if plain := []rune(norm.NFKC.String(string(first))); g == nil && len(plain) == 1 {
		g = f.find(plain[0])
	}
	if g == nil {
		return nil
	}
	if first >= '0' && first <= '9' {
		g = g.moved(image.Pt((f.figure-g.Advance)/2, 0))
		g.Advance = f.figure
	}
	for _, r := range cluster[length:] {
		mark := f.find(r)
		switch {
		case mark == nil || !isMark(r):
		case mark.Mask.Rect.Min.Y >= -1:
			g = g.with(mark.over(g))
		default:
			g = g.with(mark.over(g).moved(image.Pt(0, g.Mask.Rect.Min.Y-mark.Mask.Rect.Max.Y-f.Size/Medium)))
		}
	}
	return g
}

func (f *Face) find(r rune) *Glyph { return firstGlyph(f.sources, r) }

func firstGlyph(sources []source, r rune) *Glyph {
	if r == utf8.RuneError {
		return nil
	}
	for _, draw := range sources {
		if g := draw(r); g != nil {
			return g
		}
	}
	return nil
}
