package typeface

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/harfbuzz"
	"golang.org/x/image/font/sfnt"

	"github.com/oledbot/oledbot/driver/render/internal/typeface/hint"
)

// IsShaped reports whether a letter or a mark depends on its neighbours for its shape or place,
// as in Arabic, Thai and the scripts of India. [Face.Draw] takes a whole run of those at once.
func IsShaped(r rune) bool {
	inScript := r >= 0x0600 && r <= 0x109F || r >= 0x1700 && r <= 0x1C4F || r >= 0xA800 && r <= 0xABFF
	return inScript && unicode.In(r, unicode.L, unicode.M)
}

// newShaper reads a font's rules for shaping. It returns nil if they are damaged.
func newShaper(file []byte) *harfbuzz.Font {
	defer ignoreDamage()
	loaders, err := opentype.NewLoaders(bytes.NewReader(file))
	if err != nil || len(loaders) == 0 {
		return nil
	}
	// The library would unpack every outline too, which takes several times the file's size.
	var needed []opentype.Table
	for name := range strings.SplitSeq("GDEF,GPOS,GSUB,OS/2,ankr,cmap,head,hhea,hmtx,kern,kerx,maxp,morx", ",") {
		tag := opentype.MustNewTag(name)
		if content, err := loaders[0].RawTable(tag); err == nil {
			needed = append(needed, opentype.Table{Tag: tag, Content: content})
		}
	}
	rules, err := opentype.NewLoader(bytes.NewReader(opentype.WriteTTF(needed)))
	if err != nil {
		return nil
	}
	parsed, err := gotext.NewFont(rules)
	if err != nil {
		return nil
	}
	return harfbuzz.NewFont(gotext.NewFace(parsed))
}

// ignoreDamage keeps a font's broken tables from ending the program. Its letters are then reported as missing.
func ignoreDamage() { _ = recover() }

// has reports whether the font can draw all of a text.
func (o *outlines) has(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r != Joiner && r != NonJoiner && o.index(r) == 0 })
}

// cluster is the letters and marks that a line must not break within.
type cluster struct {
	shape   hint.Outline
	advance float64
}

// shape draws a run of one script by the font's own rules, in reading order. It returns nil if it cannot.
func (o *outlines) shape(shaper *harfbuzz.Font, text string) (glyphs []*Glyph) {
	clusters, rightToLeft := o.clusters(shaper, []rune(text))
	grid := o.grid.Along(o.letter(joiningSample([]rune(text)[0])))
	for _, c := range clusters {
		least, most := c.shape.Bounds()
		touching := 0.005 * o.em
		glyphs = append(glyphs, o.inPlace(grid, c.shape, c.advance, least[hint.X] < touching, most[hint.X] > c.advance-touching))
	}
	if rightToLeft {
		slices.Reverse(glyphs)
	}
	return glyphs
}

// clusters come from left to right.
func (o *outlines) clusters(shaper *harfbuzz.Font, text []rune) (_ []cluster, rightToLeft bool) {
	defer ignoreDamage()
	buffer := harfbuzz.NewBuffer()
	buffer.AddRunes(text, 0, len(text))
	buffer.GuessSegmentProperties()
	buffer.Shape(shaper, nil)
	var clusters []cluster
	for i, info := range buffer.Info {
		if i == 0 || info.Cluster != buffer.Info[i-1].Cluster && mayPart(text, info.Cluster) {
			clusters = append(clusters, cluster{})
		}
		c, position := &clusters[len(clusters)-1], buffer.Pos[i]
		shape, _, ok := o.load(sfnt.GlyphIndex(info.Glyph))
		c.shape = append(c.shape, shape.Map(func(p hint.Point) hint.Point {
			return hint.Point{p[hint.X] + c.advance + float64(position.XOffset)*o.scale, p[hint.Y] - float64(position.YOffset)*o.scale}
		})...)
		if c.advance += float64(position.XAdvance) * o.scale; !ok || !isSane(c.shape, c.advance) {
			return nil, false
		}
	}
	return clusters, buffer.Props.Direction == harfbuzz.RightToLeft
}

// mayPart keeps the vowels of Thai and Lao that stand before or after a consonant with it.
func mayPart(text []rune, at int) bool {
	const before, after = "เแโใไເແໂໃໄ", "ะาๆະາໆ"
	return at == 0 || !strings.ContainsRune(before, text[at-1]) && !strings.ContainsRune(after, text[at])
}

// joiningSample gives a letter of r's script whose longest level stroke is the one that all its letters share.
func joiningSample(r rune) rune {
	const devanagari, thai, blockSize, ka = 0x0900, 0x0E00, 0x80, 0x15
	switch {
	case r < devanagari:
		return tatweel
	case r < thai: // the scripts of India are all laid out alike
		return r - r%blockSize + ka
	}
	return 'z'
}
