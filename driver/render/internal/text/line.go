package text

import (
	"image"
	"slices"
	"sort"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// placed is a glyph on a line, or the gap between two words.
type placed struct {
	*typeface.Glyph     // nil for a gap
	x, advance      int // x counts from the start of the paragraph
	cut             cut
	level           level
}

// right leaves out the glyph's one pixel of spacing.
func (p placed) right() int {
	if p.Glyph == nil {
		return p.x
	}
	return p.x + max(p.advance-1, p.Mask.Rect.Max.X)
}

func (p placed) left() int {
	if p.Glyph == nil {
		return p.x
	}
	return p.x + min(p.Mask.Rect.Min.X, 0)
}

// Line is a row of glyphs.
type Line struct {
	Width       int
	RightToLeft bool // it is read from its right end

	items  []placed // in reading order
	shown  []placed // from left to right
	origin int      // the x that is drawn at the line's left end
}

func newLine(items []placed, rightToLeft bool) Line {
	l := Line{RightToLeft: rightToLeft, items: items, shown: items}
	if slices.ContainsFunc(items, func(p placed) bool { return p.level > 0 }) {
		l.shown = abutting(inVisualOrder(items))
	}
	if len(items) > 0 {
		l.origin = l.shown[0].left()
		last := l.shown[len(items)-1]
		l.Width = max(last.right(), last.x+last.advance-1) - l.origin
	}
	return l
}

// abutting moves each item to where the one before it ends.
func abutting(items []placed) []placed {
	x := 0
	for i := range items {
		items[i].x = x
		x += items[i].advance
	}
	return items
}

// Draw paints the part of the line that falls within dst, with its left end at dot.
func (l *Line) Draw(dst *image.Gray, dot image.Point) {
	const overhang = 2 * typeface.MaxSize
	dot.X -= l.origin
	first := sort.Search(len(l.shown), func(i int) bool { return dot.X+l.shown[i].x+overhang > dst.Rect.Min.X })
	for _, g := range l.shown[first:] {
		if dot.X+g.x-overhang > dst.Rect.Max.X {
			return
		}
		if g.Glyph != nil {
			g.Draw(dst, dot.Add(image.Pt(g.x, 0)))
		}
	}
}

// shortened ends the line in an ellipsis within width. It drops a number whole, with its unit, as a part of one is another number.
func (l *Line) shortened(ellipsis *typeface.Glyph, width int) Line {
	end := placed{Glyph: ellipsis, advance: ellipsis.Advance, level: baseLevel(l.RightToLeft)}
	first := func(count int) Line {
		return newLine(abutting(append(slices.Clone(l.items[:count]), end)), l.RightToLeft)
	}
	fits := sort.Search(len(l.items), func(i int) bool { return l.items[i].x+l.items[i].advance-l.items[0].left()+end.right() > width })
	for fits > 0 && first(fits).Width > width {
		fits--
	}
	whole := fits
	for whole > 0 && whole < len(l.items) && l.items[whole].cut >= beforeUnit {
		whole--
	}
	if whole > 0 {
		return first(whole)
	}
	return first(fits)
}
