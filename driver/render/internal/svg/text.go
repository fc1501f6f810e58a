package svg

import (
	"strings"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// em is the size at which outlines are read.
const em = 1 << 16

// letter is a glyph that has its place.
type letter struct {
	*style
	glyph sfnt.GlyphIndex
	at    point
}

// typesetter places the letters of a <text>, and draws them a line at a time, once the line's width is known.
type typesetter struct {
	*canvas
	font       *sfnt.Font // the one that all text gets. Being bold, it survives on small glass.
	buffer     sfnt.Buffer
	line       []letter
	at         point
	spaceIsDue bool
}

func (c *canvas) drawText(s *style) {
	t := typesetter{canvas: c, font: typeface.DejaVu()}
	t.set(s)
	t.endLine()
}

func (t *typesetter) set(s *style) {
	if s.properties["x"] != "" {
		t.endLine()
		t.at.x = t.across(s, "x")
	}
	if s.properties["y"] != "" {
		t.at.y = t.down(s, "y")
	}
	t.at = t.at.plus(point{t.across(s, "dx"), t.down(s, "dy")})
	for _, child := range s.children {
		switch t.spend(lineCost); {
		case child.name == "":
			for _, r := range t.read(child.text) {
				t.add(s, r)
			}
		case child.name == "textPath":
			refuse("text on a path is not supported: send it as PNG")
		case child.holdsText() && t.propertiesOf(child)["display"] != "none":
			t.set(t.enter(child, s))
		}
	}
}

func (t *typesetter) add(s *style, r rune) {
	if strings.ContainsRune(" \t\r\n", r) {
		t.spaceIsDue = len(t.line) > 0
		return
	}
	if t.spaceIsDue {
		t.spaceIsDue = false
		t.add(s, '\u00A0')
	}
	t.spend(elementCost)
	glyph, _ := t.font.GlyphIndex(&t.buffer, r)
	advance, err := t.font.GlyphAdvance(&t.buffer, glyph, fixed.Int26_6(em), font.HintingNone)
	if glyph == 0 || err != nil || unicode.In(r, unicode.Hebrew, unicode.Arabic, unicode.Nko) {
		refuse("its text has %q, which cannot be drawn in an SVG: turn the text into paths, or send it as PNG", r)
	}
	t.line = append(t.line, letter{s, glyph, t.at})
	t.at.x += float64(advance) * s.fontSize / em
}

func (t *typesetter) endLine() {
	if len(t.line) == 0 {
		return
	}
	first := t.line[0]
	baseline := t.inherited(first.style, "dominant-baseline") + t.inherited(first.style, "alignment-baseline")
	shift := point{
		x: (first.at.x - t.at.x) * map[string]float64{"middle": 0.5, "end": 1}[t.inherited(first.style, "text-anchor")],
		y: first.fontSize * map[string]float64{"middle": 0.27, "central": 0.35, "hanging": 0.74, "text-before-edge": 0.93}[baseline],
	}
	for _, l := range t.line {
		l.at = l.at.plus(shift)
		t.drawLetter(l)
	}
	t.line, t.spaceIsDue = t.line[:0], false
}

func (t *typesetter) drawLetter(l letter) {
	segments, err := t.font.LoadGlyph(&t.buffer, l.glyph, fixed.Int26_6(em), nil)
	if err != nil {
		refuse("the font is damaged: %w", err)
	}
	p := t.newPen(l.style)
	for _, segment := range segments {
		at := func(i int) point {
			return l.at.plus(point{float64(segment.Args[i].X) * l.fontSize / em, float64(segment.Args[i].Y) * l.fontSize / em})
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			p.close()
			p.move(at(0))
		case sfnt.SegmentOpLineTo:
			p.line(at(0))
		default: // a TrueType font has no cubic curves
			p.quadratic(at(0), at(1))
		}
	}
	p.close()
	t.fillAndStroke(l.style, p)
}
