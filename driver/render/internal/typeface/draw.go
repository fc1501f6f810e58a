package typeface

import (
	"image"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Minus is the sign of a negative number. Every face draws it short, so that keeping room for it costs little.
const Minus = '−'

// Drawn is a letter with its marks, or a run of a shaped script.
type Drawn struct {
	Glyphs  []*Glyph // in reading order
	Missing []rune   // those that are drawn as a box
	// Rough is set where a larger face's drawing was squeezed into the small face's rows.
	Rough bool
}

// Draw draws a letter with its marks, or a run of letters for which [IsShaped] holds.
func (f *Face) Draw(text string) Drawn {
	f.family.mu.Lock()
	defer f.family.mu.Unlock()
	return f.cached(text)
}

func (f *Face) cached(text string) Drawn {
	d, known := f.drawn[text]
	if !known {
		d = f.draw(text)
		if f.cell > 0 {
			d.Glyphs = f.inColumns(text, d.Glyphs)
		}
		f.family.remember(text, d)
		f.drawn[strings.Clone(text)] = d // text is part of a message, which may be long
	}
	return d
}

func (f *Face) draw(text string) (d Drawn) {
	first, _ := utf8.DecodeRuneInString(text)
	letters := text
	if IsShaped(first) {
		if f.own != nil && f.own.has(text) && f.family.shaper() != nil {
			if d.Glyphs = f.own.shape(f.family.shaper(), text); d.Glyphs != nil {
				return d
			}
		}
		letters = join(text)
	}
	for rest := []rune(letters); len(rest) > 0; {
		end := 1
		for end < len(rest) && isMark(rest[end]) {
			end++
		}
		f.addLetter(&d, rest[0], rest[1:end])
		rest = rest[end:]
	}
	if f.Size == Small && d.Missing != nil {
		return f.squeezed(text, d)
	}
	return d
}

// squeezed borrows what the small face lacks from an icon or a larger face, if they do better.
func (f *Face) squeezed(text string, own Drawn) Drawn {
	first, _ := utf8.DecodeRuneInString(text)
	if g := fromIcons(Small, capitalFor(Small), false)(first); g != nil {
		return Drawn{Glyphs: []*Glyph{g.squeezed()}, Rough: true}
	}
	larger := f.family.face(Style{Size: Medium}).cached(text)
	if len(larger.Missing) >= len(own.Missing) {
		return own
	}
	d := Drawn{Missing: larger.Missing, Rough: true}
	for _, g := range larger.Glyphs {
		d.Glyphs = append(d.Glyphs, g.squeezed())
	}
	return d
}

func (f *Face) addLetter(d *Drawn, letter rune, marks []rune) {
	g := f.letter(letter)
	if parts := []rune(norm.NFD.String(string(letter))); g == nil && len(parts) > 1 && unicode.IsLetter(letter) && isMark(parts[1]) {
		if g = f.letter(parts[0]); g != nil {
			marks = append(parts[1:], marks...)
		}
	}
	if g == nil {
		if isArabic(letter) {
			letter, _ = utf8.DecodeRuneInString(norm.NFKC.String(string(letter)))
		}
		d.Glyphs, d.Missing = append(d.Glyphs, f.box), append(d.Missing, letter)
		d.Missing = append(d.Missing, slices.DeleteFunc(slices.Clone(marks), func(r rune) bool { return f.mark(r) != nil })...)
		return
	}
	var boxes []*Glyph
	for _, r := range marks {
		switch mark := f.mark(r); {
		case isVowelPoint(r) && (mark == nil || f.Size < outlinesFrom):
		case mark == nil:
			boxes, d.Missing = append(boxes, f.box), append(d.Missing, r)
		default:
			g = marked(g, mark.over(g), f.Digits.Dy())
		}
	}
	if f.Size == Small && !f.Roomy && len(marks) > 0 {
		g = g.squeezed()
	}
	d.Glyphs = append(append(d.Glyphs, g), boxes...)
}

func (f *Face) letter(r rune) *Glyph {
	if r == Minus {
		hyphen := f.find('-')
		ink := hyphen.Mask.Rect
		return hyphen.moved(image.Pt(0, (f.Digits.Min.Y+f.Digits.Max.Y-ink.Dy())>>1-ink.Min.Y)).padded(0, 1)
	}
	if r >= '0' && r <= '9' {
		return f.numerals[r-'0'].centredIn(f.DigitWidth)
	}
	g := f.find(r)
	if plain := []rune(norm.NFKC.String(string(r))); g == nil && len(plain) == 1 {
		g = f.find(plain[0])
	}
	return g
}

func (f *Face) mark(r rune) *Glyph {
	if g := fullMarks(r); g != nil && f.Size < outlinesFrom {
		if g.Mask.Rect.Min.Y < 0 {
			return g.moved(image.Pt(0, -f.Digits.Dy()))
		}
		return g
	}
	return f.find(r)
}

// marked adds a mark that the font has no ready letter for: above, below or within, by where it is drawn.
func marked(letter, mark *Glyph, capital int) *Glyph {
	switch ink := mark.Mask.Rect; {
	case ink.Min.Y >= -1:
		return letter.above(mark)
	case ink.Max.Y < -capital/2:
		return letter.under(mark)
	}
	return letter.with(mark)
}

// isVowelPoint tells the marks of Hebrew and Arabic, which readers do without.
func isVowelPoint(r rune) bool { return r >= 0x0591 && r <= 0x06FF }

// inColumns gives text the columns that it takes in a terminal.
func (f *Face) inColumns(text string, glyphs []*Glyph) []*Glyph {
	first, _ := utf8.DecodeRuneInString(text)
	if !IsShaped(first) {
		width := f.cell
		if isWide(first) {
			width *= 2
		}
		return append([]*Glyph{glyphs[0].centredIn(width)}, glyphs[1:]...)
	}
	// Joined letters cannot be spaced out, so the run as a whole is padded.
	spare := 0
	for _, r := range text {
		if !unicode.In(r, unicode.Mn, unicode.Cf) {
			spare += f.cell
		}
	}
	for _, g := range glyphs {
		spare -= g.Advance
	}
	for spare < 0 {
		spare += f.cell
	}
	return append(slices.Clip(glyphs), blank(spare))
}
