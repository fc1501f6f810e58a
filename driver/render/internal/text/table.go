package text

import "github.com/oledbot/oledbot/driver/render/internal/typeface"

// columns says where the text after each tab starts. Each column is as wide as its widest cell.
type columns struct {
	starts []int
	// padded is set where lines differ in their number of tabs. Several in a row then
	// only pad, as they would for a terminal, and do not stand for empty cells.
	padded bool
}

func (c *columns) step(w word) int {
	if c.padded {
		return min(w.tabs, 1)
	}
	return w.tabs
}

func (c *columns) start(column int) int { return c.starts[min(column, len(c.starts)-1)] }

// measureColumns also gives the width of the whole table.
func measureColumns(paragraphs []paragraph, face *typeface.Face, reserve bool) (c *columns, width int) {
	c = &columns{starts: []int{0}, padded: unevenlyTabbed(paragraphs)}
	w := wrapper{wrapping: wrapping{reserve: reserve}, Block: &Block{face: face}}
	var widths []int
	for _, p := range paragraphs {
		column, start := 0, w.pen
		for i, word := range p.words {
			w.items = w.items[:0]
			w.addLetters(word.letters, 0)
			if w.pen += w.spareFor(word); word.tabs == 0 && i < len(p.words)-1 {
				w.pen += word.spaces * face.Space
				continue
			}
			if word.tabs == 0 && column == 0 { // a heading spans the columns
				width = max(width, w.pen-start-1)
				continue
			}
			widths = append(widths, make([]int, max(column+1-len(widths), 0))...)
			widths[column] = max(widths[column], w.pen-start)
			column, start = column+c.step(word), w.pen
		}
	}
	gap := 2 * face.Space
	if face.Mono {
		gap = face.Space
	}
	for i, columnWidth := range widths {
		c.starts = append(c.starts, c.starts[i]+columnWidth+gap)
	}
	return c, max(width, c.starts[len(widths)]-gap-1)
}

func unevenlyTabbed(paragraphs []paragraph) bool {
	usual := 0
	for _, p := range paragraphs {
		tabs := 0
		for _, w := range p.words {
			tabs += w.tabs
		}
		if tabs > 0 && usual > 0 && tabs != usual {
			return true
		}
		usual = max(usual, tabs)
	}
	return false
}

// IsTable reports whether t has columns, which wrapping would break.
func (s Setter) IsTable(t Text) bool { return t.tabbed || s.Mono && t.spaced }

// Table sets each line of t whole, with its columns lined up. If that is wider
// than width, it closes up the gaps that run through all lines.
func (s Setter) Table(t Text, size, width int) *Block {
	b := t.asTable().unwrapped(s.face(size))
	if s.Mono && b.Width() > width {
		b.closeGaps()
	}
	b.Flush()
	return b
}

// Rows sets each text on one line, with the columns of all lined up.
func (s Setter) Rows(texts []Text, size int) []Line {
	var all []paragraph
	for _, t := range texts {
		all = append(all, t.paragraphs...)
	}
	how := onOneLine
	how.columns, _ = measureColumns(all, s.face(size), false)
	lines := make([]Line, len(texts))
	for i, t := range texts {
		lines[i] = t.wrap(s.face(size), how).Lines[0]
	}
	return lines
}

func (t Text) asTable() Text {
	if t.mixed {
		return t.split(true)
	}
	return t
}

func (t Text) unwrapped(face *typeface.Face) *Block {
	how := wrapping{width: unlimited, mostLines: unlimited}
	how.columns, _ = measureColumns(t.paragraphs, face, false)
	return t.wrap(face, how)
}
