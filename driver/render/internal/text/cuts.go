package text

import (
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/segmenter"
)

// cut is the harm done by ending a line before a character. A line ends at the mildest cut that it can.
type cut uint8

const (
	betweenWords cut = iota
	atJoint          // after a dot or slash of an address
	withinWord
	beforeUnit
	withinNumber
)

// findCuts rates the place before each character.
func findCuts(line []rune, numbers []number) []cut {
	cuts := make([]cut, len(line))
	for i := 1; i < len(line); i++ {
		cuts[i] = withinWord
		if strings.ContainsRune("./\\:@_=&?-–,; \u00A0", line[i-1]) && !unicode.IsPunct(line[i]) {
			cuts[i] = atJoint
		}
	}
	var unicodeRules segmenter.Segmenter
	unicodeRules.Init(line)
	for segments := unicodeRules.LineIterator(); segments.Next(); {
		segment := segments.Line()
		if end := segment.Offset + len(segment.Text); end < len(line) && !endsInShortSlash(segment.Text) {
			cuts[end] = betweenWords
		}
	}
	for i := 1; i < len(line); i++ {
		// Unicode allows no break before "/dev" or ".5", even after a space.
		if line[i-1] == '\t' || line[i-1] == ' ' && (line[i] == '/' || line[i] == '.' && isWordy(runeAt(line, i+1))) {
			cuts[i] = betweenWords
		}
	}
	for _, n := range numbers {
		n.hold(line, cuts)
	}
	return cuts
}

// endsInShortSlash keeps a fraction, or a unit such as km/h, whole.
func endsInShortSlash(segment []rune) bool {
	const short = 5
	return segment[len(segment)-1] == '/' && (len(segment) <= short || slices.Contains(segment[len(segment)-short:], ' '))
}

// hold keeps a number in one piece, and with its unit.
func (n number) hold(line []rune, cuts []cut) {
	switch before := runeAt(line, n.start-1); {
	case before == ' ' && n.signed:
		cuts[n.start] = betweenWords
	case isDash(before) && isDigit(runeAt(line, n.start-2)): // a range or a date, whose dash must not start a line and pass for a sign
		cuts[n.start-1], cuts[n.start] = withinNumber, withinWord
	case isDash(before):
		cuts[n.start-1] = max(cuts[n.start-1], withinWord)
	}
	for i := n.start + 1; i < n.end; i++ {
		switch cuts[i] = withinNumber; {
		case n.address && !isDigit(line[i-1]):
			cuts[i] = atJoint
		case line[i-1] == ' ': // it may be two numbers after all
			cuts[i] = withinWord
		}
	}
	n.holdUnit(line, cuts)
}
