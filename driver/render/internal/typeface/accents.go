package typeface

import (
	"cmp"
	"image"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The combining marks that need care of their own.
const (
	acute       = '\u0301'
	breve       = '\u0306'
	diaeresis   = '\u0308'
	ring        = '\u030A'
	turnedComma = '\u0312'
	horn        = '\u031B'
	commaBelow  = '\u0326'
	cedilla     = '\u0327'
	ogonek      = '\u0328'
	// stillClearWhenFlat are grave, acute, macron, dot and diaeresis.
	stillClearWhenFlat = "\u0300\u0301\u0304\u0307\u0308"
)

// dotless gives the letters that lose their dot under a mark.
var dotless = map[rune]rune{'i': 'ı', 'і': 'ı', 'j': 'ȷ'}

// accented is a letter of a pixel face, taken apart.
type accented struct {
	base   rune
	letter *Glyph
	above  []rune
	below  rune // 0 for none
	horn   bool
}

// withAccents adds every accented form of a pixel face's letters, with a dark row between letter and mark.
func withAccents(letters source, compose func(accented) *Glyph) source {
	return func(r rune) *Glyph {
		parts := []rune(norm.NFD.String(string(r)))
		if len(parts) < 2 || !unicode.IsLetter(r) || strings.ContainsRune("ďľťĽ", r) { // their carons stand beside them
			return letters(r)
		}
		a := accented{base: parts[0]}
		for _, mark := range parts[1:] {
			switch drawn := fullMarks(mark); {
			case mark == horn:
				a.horn = true
			case drawn == nil:
				return letters(r)
			case r == 'ģ':
				a.above = append(a.above, turnedComma)
			case mark == cedilla && strings.ContainsRune("GKLNRklnr", a.base): // Latvian writes it as a comma
				a.below = commaBelow
			case drawn.Mask.Rect.Min.Y >= 0:
				a.below = mark
			default:
				a.above = append(a.above, mark)
			}
		}
		if plain, dotted := dotless[a.base]; dotted && len(a.above) > 0 {
			a.base = plain
		}
		if a.letter = letters(a.base); a.letter == nil {
			return nil
		}
		if unicode.Is(unicode.Greek, r) && unicode.IsUpper(r) && slices.Equal(a.above, []rune{acute}) {
			tonos := drawing{"#", "#"}.glyph()
			return tonos.moved(image.Pt(0, a.letter.Mask.Rect.Min.Y+2)).beside(a.letter)
		}
		return compose(a).spaced()
	}
}

// within stacks the marks at full size, or sets them side by side where they would rise more than so many rows.
func within(rows int) func(accented) *Glyph {
	return func(a accented) *Glyph {
		g := a.withHorn(a.letter)
		for _, mark := range a.above {
			g = g.under(a.centred(a.mark(fullMarks, mark)))
		}
		if g.Mask.Rect.Min.Y < -rows {
			g = a.withHorn(a.letter).under(a.centred(a.inRow()))
		}
		return a.withBelow(g, fullMarks)
	}
}

// inEightRows makes room for the marks within the small face's own rows. The
// marks flatten if they can, and else the letter shrinks or leaves the baseline.
func inEightRows(a accented) *Glyph {
	ink := a.letter.Mask.Rect
	top, bottom := 1-Small, ink.Max.Y
	switch {
	case a.below == 0:
	case attaches(a.below):
		bottom = 0
	default:
		bottom = -1
	}
	var marks *Glyph
	if len(a.above) > 0 {
		marks = cmp.Or(a.flatMark(), a.inRow())
		top += marks.Mask.Rect.Dy() + 1
		if marks.Mask.Rect.Dy() > 1 && a.below == 0 && -ink.Min.Y >= smallCapital {
			bottom = 1 // a capital needs five rows
		}
	}
	g := a.letter.withFewerRows(bottom-top, false) // leaves out the rows that add least
	if short := shortLetters(a.base); short != nil && bottom-top == short.Mask.Rect.Dy() {
		g = short
	}
	g = a.withHorn(g.moved(image.Pt(0, bottom-g.Mask.Rect.Max.Y)))
	if marks != nil {
		g = g.under(a.centred(marks))
	}
	return a.withBelow(g, flatMarks)
}

// mark picks a mark's drawing to suit the letter's width.
func (a accented) mark(marks source, mark rune) *Glyph {
	if mark == diaeresis && a.letter.Mask.Rect.Dx()%2 == 0 {
		return drawing{"#..#"}.glyph()
	}
	return marks(mark)
}

// inRow sets the marks above side by side, in two rows.
func (a accented) inRow() *Glyph {
	row := blank(0)
	for _, mark := range a.above {
		if mark == ring {
			row = row.beside(drawing{"##", "##"}.glyph())
		} else {
			row = row.beside(a.mark(fullMarks, mark))
		}
	}
	return row
}

// centred moves a mark over the letter. Blank columns in the mark's drawing count.
func (a accented) centred(mark *Glyph) *Glyph {
	body := a.letter.Mask.Rect
	return mark.moved(image.Pt((body.Min.X+body.Max.X-mark.Advance+2)>>1, 0))
}

func (a accented) withHorn(g *Glyph) *Glyph {
	if !a.horn {
		return g
	}
	ink := g.Mask.Rect
	return g.with(drawing{".#", ".#", "#."}.glyph().moved(image.Pt(ink.Max.X, max(ink.Min.Y+2, 4-Small))))
}

// flatMark is the letter's mark in one row, or nil where that could be taken for another mark.
func (a accented) flatMark() *Glyph {
	switch mark := a.above[0]; {
	case len(a.above) > 1:
	case mark == breve && strings.ContainsRune("иИуУgG", a.base): // these take no circumflex or macron in any large language
		return drawing{strings.Repeat("#", 2+a.letter.Mask.Rect.Dx()%2)}.glyph()
	case a.below != 0 || strings.ContainsRune(stillClearWhenFlat, mark):
		return a.mark(flatMarks, mark)
	}
	return nil
}

func (a accented) withBelow(g *Glyph, marks source) *Glyph {
	if a.below == 0 {
		return g
	}
	mark := a.centred(marks(a.below))
	if attaches(a.below) {
		return g.with(mark)
	}
	return g.above(mark)
}

func attaches(mark rune) bool { return mark == cedilla || mark == ogonek }
