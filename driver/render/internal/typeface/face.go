package typeface

import (
	"cmp"
	"image"
)

// Face is a family in one style.
type Face struct {
	Style
	// Digits is the ink of any digit. Text is given at least this much height,
	// so that a number keeps its place as it changes.
	Digits image.Rectangle
	// The advances of any digit, of a space and of [Minus].
	DigitWidth, Space, Sign int

	family   *Family
	own      *outlines // the user's scalable font, where this size uses it
	find     source
	drawn    map[string]Drawn
	box      *Glyph
	numerals [10]*Glyph
	cell     int // the advance of every character, or 0
}

func newFace(family *Family, style Style) *Face {
	f := &Face{Style: style, family: family, drawn: map[string]Drawn{}}
	if style.Size == Small {
		f.find = fromSmall(style.Roomy)
		if style.Mono {
			f.cell = pixelCell
		}
	} else {
		f.chooseSources()
	}
	for digit := '0'; digit <= '9'; digit++ {
		g := f.find(digit)
		f.numerals[digit-'0'] = g
		f.Digits, f.DigitWidth = f.Digits.Union(g.Mask.Rect), max(f.DigitWidth, g.Advance, g.Mask.Rect.Dx()+1)
	}
	f.box = placeholder(max(f.Digits.Dy(), smallLower))
	f.DigitWidth = cmp.Or(f.cell, f.DigitWidth)
	f.Space, f.Sign = f.cached(" ").Glyphs[0].Advance, f.cached(string(Minus)).Glyphs[0].Advance
	return f
}

// chooseSources puts the user's font before the built-in ones, unless it cannot give columns that are asked for.
func (f *Face) chooseSources() {
	own, ownCell := f.usersFont()
	capital := capitalFor(f.Size)
	pixels := fromMedium(f.Size)
	sans := lazily(func() source { return f.condensed(newOutlines(DejaVu(), capital, f.Grey)).distinct })
	builtIn := firstOf(sans, pixels)
	switch {
	case f.Size < outlinesFrom:
		builtIn = firstOf(pixels, sans)
		if f.Mono {
			f.cell = pixelCell
		}
	case f.Mono:
		mono := newOutlines(dejaVuMono(), capital, f.Grey)
		f.cell = mono.cell()
		builtIn = firstOf(f.condensed(mono).glyph, builtIn)
	}
	icons := fromIcons(f.Size, capital, f.Grey)
	f.find = firstOf(own, icons, builtIn)
	switch {
	case f.Mono && ownCell == 0:
		f.find = firstOf(icons, builtIn, own)
	case f.Mono:
		f.cell = ownCell
	}
	if f.own != nil {
		f.condensed(f.own)
	}
}

// usersFont also gives the width of its characters, or 0 if they differ.
func (f *Face) usersFont() (own source, cell int) {
	switch fixed := f.family.Fixed; {
	case fixed != nil:
		own = fromFace(fixed, f.Grey)
		if narrow, wide := own('i'), own('W'); narrow != nil && wide != nil && narrow.Advance == wide.Advance {
			cell = wide.Advance
		}
		return own, cell
	case f.family.scalable != nil:
		f.own = newOutlines(f.family.scalable, capitalFor(f.Size), f.Grey)
		return f.own.glyph, f.own.cell()
	}
	return firstOf(), 0
}

// condensed makes a font's letters fit the face's columns, if it has any.
func (f *Face) condensed(o *outlines) *outlines {
	o.widest = float64(max(f.cell-1, 0))
	return o
}
