// Package console keeps the last lines of a program's output, and wraps them for a screen.
package console

import (
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/oledbot/oledbot/driver/render"
)

// Console holds no more lines than its screen shows. It is for one goroutine at a time.
type Console struct {
	screen   render.Screen
	lines    []line // oldest first
	open     stream // the line that is still being written
	appended stream // the line that Append has not yet been given the end of
}

type line struct {
	text []byte
	rows []string // nil until it is first shown
}

// New returns an empty console.
func New(screen render.Screen) *Console { return &Console{screen: screen} }

// Continue takes more of a stream, which may end anywhere.
func (c *Console) Continue(output []byte) { c.read(&c.open, output) }

// Append adds lines above any that the stream has left open. Each shows once it has ended.
func (c *Console) Append(lines []byte) { c.read(&c.appended, lines) }

func (c *Console) read(from *stream, output []byte) {
	most := c.screen.LineCount()
	for _, b := range output {
		if !from.take(b) {
			continue
		}
		var room []byte
		if len(c.lines) >= most {
			room, c.lines = c.lines[0].text[:0], slices.Delete(c.lines, 0, 1)
		}
		c.lines = append(c.lines, line{text: append(room, from.line...)})
		from.restart()
	}
}

// Clear drops all the text. An escape that has begun is still skipped to its end.
func (c *Console) Clear() { c.lines, c.open.line, c.appended.line = nil, nil, nil }

// Rows returns the newest rows that fit on the screen, for [render.Screen.Lines].
func (c *Console) Rows() []string {
	var rows []string
	if open := withoutHalfCharacter(c.open.line); len(open) > 0 {
		rows = c.wrap(open)
	}
	most := c.screen.LineCount()
	for i := len(c.lines) - 1; i >= 0 && len(rows) < most; i-- {
		if c.lines[i].rows == nil {
			c.lines[i].rows = c.wrap(c.lines[i].text)
		}
		rows = slices.Concat(c.lines[i].rows, rows)
	}
	return rows[max(len(rows)-most, 0):]
}

// wrap gives at least one row. It breaks between words where it can.
func (c *Console) wrap(text []byte) (rows []string) {
	rest := c.visibleEnd([]rune(strings.TrimRightFunc(string(text), unicode.IsSpace)))
	for {
		end := c.fitting(rest)
		if end == len(rest) {
			return append(rows, string(rest))
		}
		end = bestBreak(rest, end)
		rows = append(rows, string(rest[:end]))
		rest = []rune(strings.TrimLeftFunc(string(rest[end:]), unicode.IsSpace))
	}
}

// visibleEnd skips what would only roll off the top, as wrapping is slow. The row that this cuts into rolls off too.
func (c *Console) visibleEnd(text []rune) []rune {
	start := len(text)
	for room := (c.screen.LineCount() + 1) * c.mostInARow(); room > 0 && start > 0; {
		if start--; !unicode.IsSpace(text[start]) { // any number of spaces may vanish at a break
			room--
		}
	}
	return text[start:]
}

// mostInARow goes by the narrowest characters, of two pixels.
func (c *Console) mostInARow() int { return c.screen.Width / 2 }

// fitting counts the characters that a row takes without scrolling, and at least one if there are any.
func (c *Console) fitting(text []rune) int {
	scrolls := func(count int) bool {
		clip, err := c.screen.Lines(string(text[:count]))
		return err != nil || clip.Length() > 0
	}
	most := min(len(text), c.mostInARow())
	if most == 0 || !scrolls(most) {
		return max(most, min(len(text), 1))
	}
	return max(sort.Search(most, func(i int) bool { return scrolls(i + 1) }), 1)
}

// bestBreak moves a break back to a space, or else out of a number, as a part of one is another number.
// One that is longer than a row, as an IP address can be, breaks after a point, which shows that it goes on.
func bestBreak(text []rune, end int) int {
	indent := slices.IndexFunc(text, func(r rune) bool { return r != ' ' })
	inNumber := func(r rune) bool { return unicode.IsDigit(r) || strings.ContainsRune(".,-", r) }
	for _, allowed := range []func(i int) bool{
		func(i int) bool { return text[i] == ' ' },
		func(i int) bool { return !unicode.IsMark(text[i]) && (!inNumber(text[i-1]) || !inNumber(text[i])) },
		func(i int) bool { return text[i-1] == '.' || text[i-1] == ',' },
	} {
		for i := end; i > indent; i-- {
			if allowed(i) {
				return i
			}
		}
	}
	return end
}

func withoutLastCharacter(text []byte) []byte {
	_, size := utf8.DecodeLastRune(text)
	return text[:len(text)-size]
}

// withoutHalfCharacter leaves out a character whose last bytes are still to come.
func withoutHalfCharacter(text []byte) []byte {
	for i := max(len(text)-utf8.UTFMax, 0); i < len(text); i++ {
		if !utf8.FullRune(text[i:]) {
			return text[:i]
		}
	}
	return text
}
