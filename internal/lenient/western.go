package lenient

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The signs of Windows-1252, by where Western text puts them.
const (
	leading  = "¿¡«‹„“‘’\u00A0–—…•·" // may stand before an accented letter
	trailing = "»›“”‘’\u00A0–—…·™®©" // may stand after one
	everyday = "°±µ€£¥¢²³¼½¾×÷§" + leading + trailing
	inWords  = "’‘´·–—…°µ×²\u00A0\u00AD™®€•«»“”„" // may stand between two plain letters
	seldom   = "ƒˆ˜†‡¤¦¨¬¯¸¶‰‚\uFFFD"
)

// alphabets are the accented letters that make up a word alone, as in "çà" or a trial of "äöü".
var alphabets = []string{"äöüß", "åäöæø", "áéíóúñü", "àçéèêù", "þáéíóú"}

// looksWestern judges text that was read as Windows-1252. Other code pages come
// out as words with no plain letter, or with signs in the middle of them.
func looksWestern(text string) bool {
	runes := []rune(" " + text + " ")
	odd := make([]bool, len(runes))
	for i := 1; i < len(runes)-1; i++ {
		odd[i] = oddPair(runes[i], runes[i+1]) || oddPair(runes[i-1], runes[i]) || oddSign(runes[i-1], runes[i], runes[i+1])
	}
	start := 0
	for end, r := range runes {
		if isLetter(r) {
			continue
		}
		if oddWord(runes[start:end]) {
			copy(odd[start:end], slices.Repeat([]bool{true}, end-start))
		}
		start = end + 1
	}
	var high, wrong int
	for i, r := range runes {
		if r >= utf8.RuneSelf {
			if high++; odd[i] {
				wrong++
			}
		}
	}
	// One slip in a long text is no reason to refuse it.
	return wrong == 0 || 3*wrong < high
}

func isLetter(r rune) bool { return unicode.IsLetter(r) && !strings.ContainsRune("µªºƒˆ", r) }

func oddPair(a, b rune) bool {
	switch {
	case a < utf8.RuneSelf || b < utf8.RuneSelf || a == b:
		return false
	case isLetter(a) && isLetter(b):
		return unicode.IsLower(a) && unicode.IsUpper(b) && a != 'ß' && !oneAlphabet([]rune{a, b})
	case isLetter(a):
		return !strings.ContainsRune(trailing, b)
	case isLetter(b):
		return !strings.ContainsRune(leading, a)
	}
	return !strings.ContainsRune(everyday, a) || !strings.ContainsRune(everyday, b) || strings.ContainsRune("¿¡", b) && !strings.ContainsRune(leading, a)
}

func oddSign(before, r, after rune) bool {
	switch {
	case r < utf8.RuneSelf || isLetter(r):
		return false
	case r == '‚': // it opens a quotation, and leads every hiragana in Shift JIS
		return before > ' ' && before != '"'
	case strings.ContainsRune(seldom, r):
		return isLetter(after) || r == '\uFFFD'
	}
	return isLetter(before) && isLetter(after) && !strings.ContainsRune(inWords, r) && (before != 'm' || r != '³')
}

func oddWord(word []rune) bool {
	const longestRun = 3 // as in the Icelandic "þýða"
	run, longest := 0, 0
	for _, r := range word {
		if run++; r < utf8.RuneSelf {
			run = 0
		}
		longest = max(longest, run)
	}
	if longest == len(word) {
		return len(word) > 1 && !oneAlphabet(word)
	}
	return longest > longestRun && !oneAlphabet(word)
}

func oneAlphabet(word []rune) bool {
	return slices.ContainsFunc(alphabets, func(alphabet string) bool {
		return !slices.ContainsFunc(word, func(r rune) bool {
			return r >= utf8.RuneSelf && !strings.ContainsRune(alphabet, unicode.ToLower(r))
		})
	})
}
