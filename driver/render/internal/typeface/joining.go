package typeface

import (
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// form is the shape that an Arabic letter takes from its neighbours, in the order in which Unicode lists them.
type form int

const (
	isolated form = iota
	final         // joined to the letter before
	initial       // joined to the letter after
	medial        // joined to both
)

// The characters that draw a join, or only steer one.
const (
	tatweel   = 'ـ'
	NonJoiner = '\u200C'
	Joiner    = '\u200D'
)

// presentationForms gives the characters that stand for each form of a letter, or of lam with alef.
// Unicode has them in a row, and each one normalises to the letter.
var presentationForms = sync.OnceValue(func() map[string][]rune {
	forms := map[string][]rune{string(tatweel): {tatweel, tatweel, tatweel, tatweel}}
	for _, block := range [][2]rune{{0xFE80, 0xFEFC}, {0xFB50, 0xFBB1}, {0xFBD3, 0xFBE9}, {0xFBFC, 0xFBFF}} {
		for r := block[0]; r <= block[1]; r++ {
			letter := norm.NFKC.String(string(r))
			forms[letter] = append(forms[letter], r)
		}
	}
	return forms
})

// join replaces Arabic letters with the forms that their neighbours call for. Marks stay after their letters.
func join(text string) string {
	forms := presentationForms()
	var letters, marks []string
	for _, r := range text {
		switch last := len(letters) - 1; {
		case last >= 0 && isMark(r):
			marks[last] += string(r)
		case last >= 0 && forms[letters[last]+string(r)] != nil:
			letters[last] += string(r)
		default:
			letters, marks = append(letters, string(r)), append(marks, "")
		}
	}
	has := func(i int, f form) bool {
		return i >= 0 && i < len(letters) && (letters[i] == string(Joiner) || int(f) < len(forms[letters[i]]))
	}
	var joined strings.Builder
	for i, letter := range letters {
		shape := isolated
		if has(i, final) && has(i-1, medial) {
			shape += final
		}
		if has(i, medial) && has(i+1, final) {
			shape += initial
		}
		switch {
		case forms[letter] != nil:
			joined.WriteRune(forms[letter][shape])
		case letter != string(Joiner) && letter != string(NonJoiner):
			joined.WriteString(letter)
		}
		joined.WriteString(marks[i])
	}
	return joined.String()
}

// formOf tells which letter a character is, and in which form.
func formOf(r rune) (letter string, shape form) {
	if r == tatweel {
		return string(r), medial
	}
	letter = norm.NFKC.String(string(r))
	return letter, form(max(slices.Index(presentationForms()[letter], r), 0))
}

func isArabic(r rune) bool {
	return r >= 0x0600 && r <= 0x06FF || r >= 0xFB50 && r <= 0xFDFF || r >= 0xFE70 && r <= 0xFEFC
}
