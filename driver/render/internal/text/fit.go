package text

import (
	"image"
	"math"
	"slices"
	"sort"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Setter lays text out in one family.
type Setter struct {
	Family *typeface.Family
	Grey   bool
}

func (s Setter) face(size int) *typeface.Face { return s.Family.Face(size, s.Grey) }

// Wrap breaks all of t into lines, however many that takes.
func (s Setter) Wrap(t Text, size, width int) *Block {
	return t.wrap(s.face(size), wrapping{width: width, mostLines: math.MaxInt})
}

// OneLine sets all of t on a single line.
func (s Setter) OneLine(t Text, size int) *Block {
	return t.wrap(s.face(size), wrapping{width: math.MaxInt, mostLines: math.MaxInt, oneLine: true})
}

// Fit sets t at the largest of sizes at which it fits in room, or returns nil.
func (s Setter) Fit(t Text, sizes []int, room image.Point) *Block {
	try := func(size int, reserve, mayBreak bool) *Block {
		// No glyph covers less than this, so long text is never drawn large only to be measured.
		if t.letters*size/8 > room.X*(room.Y/size+1) || size > 2*room.Y {
			return nil
		}
		b := t.wrap(s.face(size), wrapping{width: room.X, mostLines: room.Y/size + 1, reserve: reserve})
		if b.Height() > room.Y || b.broken && !mayBreak || slices.ContainsFunc(b.Lines, func(l Line) bool { return l.Width > room.X }) {
			return nil
		}
		// The small face lacks many scripts, and scrolling is better than placeholders.
		if size == typeface.Small && len(sizes) > 1 && !s.Covers(t, size, room.Y) {
			return nil
		}
		return b
	}
	if tooLarge := sort.Search(len(sizes)-1, func(i int) bool { return try(sizes[i+1], true, false) == nil }); tooLarge > 0 {
		return s.balance(t, try(sizes[tooLarge], true, false), room.X)
	}
	if b := try(sizes[0], false, false); b != nil {
		return s.balance(t, b, room.X)
	}
	for _, size := range slices.Backward(sizes[:min(2, len(sizes))]) {
		if b := try(size, false, true); b != nil {
			return b
		}
	}
	return nil
}

// Covers reports whether nothing is gained by leaving size for a face with more glyphs.
func (s Setter) Covers(t Text, size, height int) bool {
	if size > typeface.Small || height < typeface.Medium-1 {
		return true
	}
	for _, w := range t.words {
		for _, letter := range w.letters {
			if _, found := s.face(size).Glyph(letter); found {
				continue
			}
			if _, found := s.face(s.Family.Sizes()[1]).Glyph(letter); found {
				return false
			}
		}
	}
	return true
}

// balance evens out a few lines, so that no word is left by itself on the last.
func (s Setter) balance(t Text, b *Block, width int) *Block {
	const few = 4
	lines := len(b.Lines)
	if lines == 1 || lines > few {
		return b
	}
	narrowed := func(width int) *Block { return t.wrap(b.face, wrapping{width: width, mostLines: lines, reserve: true}) }
	least := sort.Search(width+1, func(width int) bool {
		n := narrowed(width)
		return len(n.Lines) <= lines && !n.broken
	})
	if least > width {
		return b
	}
	return narrowed(least)
}
