package text

import (
	"math"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

const unlimited = math.MaxInt32

// wrapping says how to break lines.
type wrapping struct {
	width     int
	mostLines int  // after which the rest is dropped
	reserve   bool // leave room for numbers to grow
	oneLine   bool // a line break is only a wide space
	columns   *columns
}

var onOneLine = wrapping{width: unlimited, mostLines: unlimited, oneLine: true}

// wrapper fills a block, a word at a time.
type wrapper struct {
	wrapping
	*Block

	items       []placed
	start       int // the first item of the line that is being filled
	pen         int
	reserved    int // on this line
	rightToLeft bool
}

func (t Text) wrap(face *typeface.Face, how wrapping) *Block {
	w := wrapper{wrapping: how, Block: &Block{face: face, Above: -face.Digits.Min.Y, Below: max(face.Digits.Max.Y, 0)}}
	w.items = make([]placed, 0, t.letters+t.letters/4+2)
	w.Lines = make([]Line, 0, min(t.letters, 3))
	for i, p := range t.paragraphs {
		if len(w.Lines) > how.mostLines {
			break
		}
		if !how.oneLine || i == 0 {
			w.rightToLeft = p.rightToLeft
		}
		w.addParagraph(p)
		if how.oneLine && i < len(t.paragraphs)-1 {
			w.addGap(3*w.face.Space, baseLevel(w.rightToLeft))
		} else {
			w.endLine(len(w.items))
		}
	}
	if len(w.Lines) == 0 {
		w.endLine(0)
	}
	// The small face has no row to spare between its lines.
	if w.Pitch = max(face.Size, w.Above+w.Below); face.Size > typeface.Small || w.Pitch > typeface.Small {
		w.Pitch = max(w.Pitch, w.Above+w.Below+1)
	}
	return w.Block
}

func baseLevel(rightToLeft bool) level {
	if rightToLeft {
		return 1
	}
	return 0
}

func (w *wrapper) addParagraph(p paragraph) {
	var deeper level // a line of English within one of Hebrew
	if w.rightToLeft && !p.rightToLeft {
		deeper = 2
	}
	origin, column := w.pen, 0
	for i := 0; i < len(p.words) && len(w.Lines) <= w.mostLines; i++ {
		word := p.words[i]
		w.addWord(word, deeper)
		gap := (word.spaces + 2*word.tabs) * w.face.Space
		switch {
		case word.tabs > 0 && w.columns != nil:
			column += w.columns.step(word)
			gap = max(origin+w.columns.start(column)-w.pen, w.face.Space)
		case i == 0 && len(word.letters) == 0 && !w.face.Mono:
			gap = 0
		}
		w.addGap(gap, word.gapLevel+deeper)
	}
}

func (w *wrapper) addGap(width int, at level) {
	if width > 0 {
		w.items, w.pen = append(w.items, placed{x: w.pen, advance: width, level: at}), w.pen+width
	}
}

func (w *wrapper) addLetters(letters []letter, deeper level) {
	for _, l := range letters {
		for i, g := range w.face.Draw(l.text).Glyphs {
			item := placed{g, w.pen, g.Advance, l.cut, l.level + deeper}
			if i > 0 {
				item.cut = withinWord
			}
			if l.text == " " {
				item.Glyph = nil
			}
			w.items, w.pen = append(w.items, item), w.pen+g.Advance
			w.Above, w.Below = max(w.Above, -g.Mask.Rect.Min.Y), max(w.Below, g.Mask.Rect.Max.Y)
		}
	}
}

// spareFor is the room in pixels that a word's numbers may need.
func (w *wrapper) spareFor(word word) int {
	if !w.reserve {
		return 0
	}
	return word.spare.digits*w.face.DigitWidth + word.spare.signs*w.face.Sign
}

func (w *wrapper) addWord(word word, deeper level) {
	first := len(w.items)
	w.addLetters(word.letters, deeper)
	last, spare := len(w.items)-1, w.spareFor(word)
	if last < first {
		return
	}
	if first > w.start && w.reach(last)+w.reserved+spare > w.width {
		w.endLine(first)
	}
	w.reserved += spare
	w.needs = max(w.needs, w.reach(last)+w.reserved)
	w.cramped = w.needs > w.width
	for w.reach(last) > w.width && w.start < last && len(w.Lines) <= w.mostLines {
		w.cutWord()
	}
}

// reach is the width of the line up to and with an item.
func (w *wrapper) reach(item int) int { return w.items[item].right() - w.items[w.start].left() }

// cutWord ends the line within a word that is too long, at the last of the mildest cuts that fit.
func (w *wrapper) cutWord() {
	best := w.start + 1
	for i := best; i < len(w.items) && w.reach(i-1) <= w.width; i++ {
		if w.items[i].cut <= w.items[best].cut {
			best = i
		}
	}
	w.worst = max(w.worst, w.items[best].cut)
	w.endLine(best)
}

// endLine makes a line of the items before next, less any gap at its end.
func (w *wrapper) endLine(next int) {
	w.Lines = append(w.Lines, newLine(withoutLastGap(w.items[w.start:next]), w.rightToLeft))
	w.start, w.reserved = next, 0
}
