package text

import (
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// word is what lies between two places where a line may break.
type word struct {
	letters  []string // each with its marks
	spaces   int      // after it
	endsLine bool
	// spare is how many more digits its number may soon have.
	spare int
}

// Text is cleaned text, ready to be laid out at any size.
type Text struct {
	words   []word
	letters int
}

// Parse cleans s and cuts it into words.
func Parse(s string) Text {
	var t Text
	for line := range strings.SplitSeq(Clean(s), "\n") {
		t.addLine(line)
	}
	return t
}

// Empty reports whether there is nothing to draw.
func (t Text) Empty() bool { return t.letters == 0 }

func (t *Text) addLine(line string) {
	var segment, pending string
	for state := -1; ; {
		segment, line, _, state = uniseg.FirstLineSegmentInString(line, state)
		if pending += segment; line != "" && staysJoined(segment, line) {
			continue
		}
		body := strings.TrimRight(pending, " ")
		w := word{letters: split(body), spaces: len(pending) - len(body), endsLine: line == "", spare: spareDigits(body)}
		t.words, t.letters, pending = append(t.words, w), t.letters+len(w.letters), ""
		if w.endsLine {
			return
		}
	}
}

// staysJoined keeps a number with its unit, and a fraction or a unit such as km/h whole.
func staysJoined(before, after string) bool {
	number := strings.TrimSuffix(before, " ")
	endsInDigit := number != "" && isDigit(rune(number[len(number)-1]))
	const short = 5
	return endsInDigit && (strings.HasPrefix(after, "°") || after[0] == '%') || strings.HasSuffix(before, "/") && len(before) <= short
}

func split(s string) (letters []string) {
	const mostMarks = 3
	start, marks := 0, 0
	for i, r := range s {
		if unicode.Is(unicode.Mn, r) && len(letters) > 0 {
			if marks++; marks <= mostMarks {
				letters[len(letters)-1] = s[start : i+len(string(r))]
			}
			continue
		}
		start, marks = i, 0
		if r == noBreakSpace {
			letters = append(letters, " ")
		} else {
			letters = append(letters, s[i:i+len(string(r))])
		}
	}
	return letters
}

// spareDigits gives a number room for two digits, and a percentage for three,
// so that passing 10 or reaching 100% does not change the size.
func spareDigits(s string) int {
	start := strings.IndexFunc(s, isDigit)
	if start < 0 {
		return 0
	}
	digits, wanted := len(s[start:])-len(strings.TrimLeftFunc(s[start:], isDigit)), 2
	if strings.HasSuffix(s, "%") {
		wanted = 3
	}
	return max(wanted-digits, 0)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }
