package text

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// unitSymbol matches the units that can be told from a word even in the middle of a sentence.
var unitSymbol = regexp.MustCompile(`^(?:` +
	`[nµμumcdhkKMGT]?(?:[WVAJNKSTΩmgslLB]|Wh|Ah|VAh?|varh?|Hz|Pa|bar|bit|bps|cal|Sv|mol)|` +
	`[CFhdt]|lx|lux|lm|pp[mbt]|psi|mph|kn|kt|ft|yd|mi|lbs?|oz|gal|min|sec|hrs?|[rb]pm|fps|px|am|pm|kr|zł|ct|` +
	`(?:second|minute|hour|day|week|step|degree|watt|volt|lit(?:re|er)|met(?:re|er)|mile)s?|` +
	`\pL+\p{Lu}\pL*|.*[/°%‰²³\p{Sc}].*` + // dBm, inHg, EUR, km/h, °C
	`)$`)

// longCount matches a text that is only a number such as a meter's, and its unit.
var longCount = regexp.MustCompile(`^\d{4}[\d.,]* ?[^\s\d]*$`)

func (t Text) isLongCount() bool { return len(t.lines) == 1 && longCount.MatchString(t.lines[0]) }

// unitAt finds the unit that follows a number, after any space. Its start and end are equal if there is none.
// A word that is no known unit counts as one if no other word follows it, as in "12 knots".
func (n number) unitAt(line []rune) (start, end int) {
	const longest, longestUnspaced = 12, 2
	start = n.end
	if r := runeAt(line, start); r == ' ' || r == noBreakSpace {
		start++
	}
	if first := runeAt(line, start); !unicode.IsLetter(first) && !unicode.Is(unicode.Sc, first) && !strings.ContainsRune("°%‰", first) {
		return n.end, n.end
	}
	end = start
	for end < len(line) && end-start <= longest && !unicode.IsSpace(line[end]) && !strings.ContainsRune(",.;:!?()", line[end]) {
		end++
	}
	unit := line[start:end]
	unspaced := slices.ContainsFunc(unit, func(r rune) bool { return unicode.IsLetter(r) && !isWordy(r) })
	endsPhrase := runeAt(line, end) != ' ' || !unicode.IsLetter(runeAt(line, end+1))
	switch {
	case len(unit) > longest || unspaced && len(unit) > longestUnspaced:
		if strings.ContainsRune("°%‰", unit[0]) {
			return start, start + 1
		}
	case n.quantity && endsPhrase, !n.address && !isWordy(runeAt(line, n.start-1)) && unitSymbol.MatchString(string(unit)):
		return start, end
	}
	return n.end, n.end
}

// holdUnit keeps a number on one line with its unit, and with a currency sign before it.
func (n number) holdUnit(line []rune, cuts []cut) {
	start, end := n.unitAt(line)
	for i := n.start + 1; start < end && i < end; i++ {
		cuts[i] = withinNumber
	}
	if start < end && (start > n.end || unicode.IsLetter(line[start])) {
		cuts[start] = beforeUnit
	}
	if start == end && runeAt(line, n.start-1) == ' ' && unicode.Is(unicode.Sc, runeAt(line, n.start-2)) {
		cuts[n.start-1], cuts[n.start] = withinNumber, beforeUnit
	}
}
