package text

import (
	"image"
	"slices"
	"sort"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Setter lays text out in one family.
type Setter struct {
	Family *typeface.Family
	Grey   bool
	Mono   bool // one width for every character, with indents kept
	// Roomy lets the small face's accents reach beyond its eight rows. [Setter.Fit] decides that by itself.
	Roomy bool
}

func (s Setter) face(size int) *typeface.Face {
	return s.Family.Face(typeface.Style{Size: size, Grey: s.Grey, Mono: s.Mono, Roomy: s.Roomy})
}

// Wrap breaks all of t into lines, however many that takes.
func (s Setter) Wrap(t Text, size, width int) *Block {
	return t.wrap(s.face(size), wrapping{width: width, mostLines: unlimited})
}

// OneLine sets all of t on a single line.
func (s Setter) OneLine(t Text, size int) *Block {
	b := t.wrap(s.face(size), onOneLine)
	b.label = t.label
	return b
}

// Width is that of t on a single line.
func (s Setter) Width(t Text, size int) int {
	if t.Empty() {
		return 0
	}
	return s.OneLine(t, size).Width()
}

// Tallest returns size, or the largest one below it at which a line of t is no taller than height.
func (s Setter) Tallest(t Text, height, size int) int {
	return s.lowered(size, func(size int) bool { return size > 2*height || s.OneLine(t, size).Height() > height })
}

// Unsplit returns size, or the largest one below it at which every number in t, with its unit, fits in width.
func (s Setter) Unsplit(t Text, width, size int) int {
	return s.lowered(size, func(size int) bool { return s.PartsReading(t, size, width) })
}

// PartsReading reports whether wrapping t would break a line within a number, or before its unit.
func (s Setter) PartsReading(t Text, size, width int) bool {
	return !s.IsTable(t) && s.worstInNumbers(t, size, width) >= beforeUnit
}

// IsOverlongNumber reports whether t is only a number, with any unit, that no size keeps whole in width.
func (s Setter) IsOverlongNumber(t Text, width int) bool {
	return len(t.paragraphs) == 1 && len(t.paragraphs[0].words) == 1 && s.worstInNumbers(t, s.Family.Sizes()[0], width) == withinNumber
}

func (s Setter) lowered(size int, tooLarge func(size int) bool) int {
	sizes := s.Family.Sizes()
	below, _ := slices.BinarySearch(sizes, size)
	for ; below > 0 && tooLarge(size); below-- {
		size = sizes[below-1]
	}
	return size
}

// worstInNumbers is the worst cut that wrapping t would make in the words that hold a number.
func (s Setter) worstInNumbers(t Text, size, width int) cut {
	var numbers paragraph
	for _, p := range t.paragraphs {
		for _, w := range p.words {
			if slices.ContainsFunc(w.letters, func(l letter) bool { return l.cut >= beforeUnit }) {
				numbers.words = append(numbers.words, w)
			}
		}
	}
	return s.Wrap(Text{paragraphs: []paragraph{numbers}}, size, width).worst
}

// Fit sets t at the largest of sizes at which it fits in room, or returns nil. It cuts a word
// only if no size keeps it whole, and a number or its unit only if they are too long at the smallest size of all.
func (s Setter) Fit(t Text, sizes []int, room image.Point) *Block {
	f := fitting{s, t, sizes, room}
	if s.IsTable(t) || s.Mono && len(t.paragraphs) > 1 {
		if b := f.asTable(); b != nil || s.IsTable(t) {
			return b
		}
	}
	if b := f.largest(func(size int, reserve bool) *Block { return f.wrapped(size, reserve, betweenWords) }); b != nil {
		return t.balance(b)
	}
	for _, worst := range []cut{atJoint, withinWord, beforeUnit, withinNumber} {
		for _, size := range slices.Backward(sizes[:min(2, len(sizes))]) {
			if worst >= beforeUnit && size > typeface.Small {
				continue
			}
			if b := f.wrapped(size, false, worst); b != nil {
				return b
			}
		}
	}
	return nil
}

// fitting is one search for a size.
type fitting struct {
	Setter
	text  Text
	sizes []int
	room  image.Point
}

// largest finds the size that leaves numbers room to grow, or else takes the smallest without.
func (f fitting) largest(try func(size int, reserve bool) *Block) (best *Block) {
	sort.Search(len(f.sizes)-1, func(i int) bool {
		b := try(f.sizes[i+1], true)
		if b != nil {
			best = b
		}
		return b == nil
	})
	// Room for a minus is not worth the smallest face to a number that is so far from zero.
	if best == nil && len(f.sizes) > 1 && f.text.isLongCount() {
		best = try(f.sizes[1], false)
	}
	if best == nil {
		return try(f.sizes[0], false)
	}
	return best
}

// attempt returns what set makes at a size, if that fits.
func (f fitting) attempt(size int, set func(Setter) *Block) *Block {
	// No glyph covers less than this, so long text is never drawn large only to be measured.
	if f.text.letters*size/8 > f.room.X*(f.room.Y/size+1) || size > 2*f.room.Y {
		return nil
	}
	// The small face lacks many scripts, and scrolling is better than squeezing them.
	if size == typeface.Small && len(f.sizes) > 1 && !f.Covers(f.text, size, f.room.Y) {
		return nil
	}
	for _, roomy := range []bool{true, false} {
		f.Roomy = roomy
		if b := set(f.Setter); b != nil && b.Height() <= f.room.Y && b.Width() <= f.room.X {
			return b
		}
		if size > typeface.Small {
			break
		}
	}
	return nil
}

func (f fitting) wrapped(size int, reserve bool, worst cut) *Block {
	return f.attempt(size, func(s Setter) *Block {
		b := f.text.wrap(s.face(size), wrapping{width: f.room.X, mostLines: f.room.Y/size + 1, reserve: reserve})
		if b.worst > worst || b.cramped && worst == betweenWords {
			return nil
		}
		return b
	})
}

func (f fitting) asTable() *Block {
	table := f.text.asTable()
	b := f.largest(func(size int, reserve bool) *Block {
		return f.attempt(size, func(s Setter) *Block {
			padded := s.Mono && table.spaced && !table.tabbed // its numbers grow into the spaces
			if _, width := measureColumns(table.paragraphs, s.face(size), reserve && !padded); width > f.room.X {
				return nil
			}
			return table.unwrapped(s.face(size))
		})
	})
	if !f.IsTable(table) {
		return b
	}
	if b == nil {
		return f.attempt(f.sizes[0], f.narrowedTable)
	}
	b.Flush()
	return b
}

func (f fitting) narrowedTable(s Setter) *Block {
	b := s.Table(f.text, f.sizes[0], f.room.X)
	if b.Width() > f.room.X && !b.fold(f.room.X, f.room.Y/f.sizes[0]+1) {
		return nil
	}
	b.Flush()
	return b
}

// Covers reports whether nothing is gained by leaving size for a face with more glyphs.
func (s Setter) Covers(t Text, size, height int) bool {
	if size > typeface.Small || height < typeface.Medium-1 {
		return true
	}
	face := s.face(size)
	for l := range t.allLetters {
		if face.Draw(l.text).Rough {
			return false
		}
	}
	return true
}

// balance evens out a few lines, so that no word is left by itself on the last.
func (t Text) balance(b *Block) *Block {
	const few = 4
	lines := len(b.Lines)
	if lines == len(t.paragraphs) || lines > few {
		return b
	}
	for {
		narrowed := t.wrap(b.face, wrapping{width: b.needs - 1, mostLines: lines, reserve: true})
		if len(narrowed.Lines) > lines || narrowed.cramped {
			return b
		}
		b = narrowed
	}
}
