package text

import (
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/bidi"
	"github.com/go-text/typesetting/language"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// letter is what a face draws at once: a character with its marks, or a run of a shaped script.
type letter struct {
	text  string
	cut   cut // before it
	level level
}

// word is what lies between two places where a line breaks freely. Only an indent has no letters.
type word struct {
	letters      []letter
	spaces, tabs int   // after it
	gapLevel     level // of those
	spare        spare
}

// paragraph is one line of the source.
type paragraph struct {
	words       []word
	rightToLeft bool
}

// Text is cleaned text, ready to be laid out at any size.
type Text struct {
	lines      []string
	paragraphs []paragraph
	letters    int
	mixed      bool        // some of it runs from right to left
	tabbed     bool        // several lines have columns that tabs part
	spaced     bool        // it has several lines, and an indent or a run of spaces
	label      *alikeLabel // set by [TellApart]
}

// Parse cleans s and cuts it into words.
func Parse(s string) Text {
	if s == "" { // as most titles are
		return Text{}
	}
	t := Text{lines: clean(s), mixed: strings.ContainsFunc(s, isRightToLeft)}
	withTabs := 0
	for _, line := range t.lines {
		if strings.Contains(strings.TrimSpace(line), "\t") {
			withTabs++
		}
		t.spaced = t.spaced || len(t.lines) > 1 && (strings.Contains(" "+line, "  ") || strings.Contains(line, "\t"))
	}
	t.tabbed = withTabs > 1
	return t.split(false)
}

// Empty reports whether there is nothing to draw.
func (t Text) Empty() bool { return t.letters == 0 }

// split finds the words. Each line has its own direction, except that all lines of a table have the first one's.
func (t Text) split(table bool) Text {
	t.paragraphs, t.letters = make([]paragraph, len(t.lines)), 0
	base := bidi.LeftToRight
	if t.mixed {
		base = direction(strings.Join(t.lines, ""))
	}
	for i, source := range t.lines {
		line := []rune(source)
		numbers := findNumbers(line)
		cuts := findCuts(line, numbers)
		var levels []level
		if t.mixed {
			if own := direction(source); own != bidi.Neutral && !table {
				base = own
			}
			levels = findLevels(line, numbers, base, table)
		}
		t.paragraphs[i] = paragraph{rightToLeft: base == bidi.RightToLeft}
		for start := 0; start < len(line); {
			end := start + 1
			for end < len(line) && (cuts[end] != betweenWords || line[end] == ' ' || line[end] == '\t') {
				end++
			}
			w := newWord(line, start, end, cuts, levels)
			for ; len(numbers) > 0 && numbers[0].start < end; numbers = numbers[1:] {
				w.reserve(numbers[0].spare(line))
			}
			for _, l := range w.letters {
				t.letters += (len(l.text) + 11) / 12 // a shaped letter has about three bytes, and a few marks
			}
			t.paragraphs[i].words, start = append(t.paragraphs[i].words, w), end
		}
	}
	return t
}

// reserve keeps room for the growth of one number in a word, and for the signs of all.
func (w *word) reserve(more spare) {
	w.spare = spare{max(w.spare.digits, more.digits), w.spare.signs + more.signs}
}

func newWord(line []rune, start, end int, cuts []cut, levels []level) word {
	levelAt := func(i int) level {
		if levels == nil {
			return 0
		}
		return levels[i]
	}
	w := word{letters: make([]letter, 0, end-start), gapLevel: levelAt(end - 1)}
	for ; end > start && (line[end-1] == ' ' || line[end-1] == '\t'); end-- {
		if line[end-1] == '\t' {
			w.tabs++
		} else {
			w.spaces++
		}
	}
	for start < end {
		length := letterLength(line[start:end])
		if !steers(line[start]) {
			w.letters = append(w.letters, letter{spell(line[start:start+length], levelAt(start)), cuts[start], levelAt(start)})
		}
		start += length
	}
	return w
}

// letterLength counts the characters at the start of text that are drawn as one.
func letterLength(text []rune) int {
	shaped := typeface.IsShaped(text[0])
	for i := 1; i < len(text); i++ {
		r := text[i]
		if r <= unicode.MaxLatin1 {
			return i
		}
		sameRun := shaped && (r == typeface.Joiner || r == typeface.NonJoiner || typeface.IsShaped(r) && sameScript(text[0], r))
		if !sameRun && !unicode.Is(unicode.Mn, r) {
			return i
		}
	}
	return len(text)
}

func sameScript(a, b rune) bool {
	first, second := language.LookupScript(a), language.LookupScript(b)
	return first == second || !first.Strong() || !second.Strong()
}

// spell gives the text that a face is asked to draw. It drops marks beyond the few that any language stacks.
func spell(characters []rune, at level) string {
	const mostMarks = 3
	first := characters[0]
	switch {
	case first == noBreakSpace || first == '\t':
		first = ' '
	case at%2 == 1:
		first = mirrored(first)
	}
	if len(characters) == 1 && first >= ' ' && first <= '~' {
		return string([]byte{byte(first)}) // a single byte needs no allocation
	}
	marks := 0
	return string(first) + string(slices.DeleteFunc(slices.Clone(characters[1:]), func(r rune) bool {
		if marks++; !unicode.Is(unicode.Mn, r) {
			marks = 0
		}
		return marks > mostMarks
	}))
}
