package text

import (
	"strings"
	"unicode"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// number is a run of digits in a line, with what holds them together: "-1,234.5", "12:30" or "10.0.0.1".
type number struct {
	start, end int
	digits     int // before the first separator
	signed     bool
	address    bool
	// quantity is false for what cannot go negative: a time, a date, an address, or a part of a name.
	quantity bool
}

// findNumbers also makes every minus sign the same character.
func findNumbers(line []rune) (numbers []number) {
	at := func(i int) rune { return runeAt(line, i) }
	for i := 0; i < len(line); i++ {
		if !isDigit(line[i]) && (line[i] != '.' || !isDigit(at(i+1)) || isWordy(at(i-1)) || at(i-1) == '.') {
			continue
		}
		n := number{start: i, end: numberEnd(line, i)}
		for isDigit(at(i + n.digits)) {
			n.digits++
		}
		body := string(line[i:n.end])
		n.address = strings.Count(body, ".") == 3 || strings.Contains(body, ":") && isHardwareAddress(line, i)
		if unicode.Is(unicode.Sc, at(i-1)) && isDash(at(i-2)) {
			n.start--
		}
		if before := at(n.start - 1); (isDash(before) || before == '+' || before == '±') && !endsOperand(at(n.start-2)) {
			n.start, n.signed = n.start-1, true
			if isDash(before) {
				line[n.start] = typeface.Minus
			}
		}
		partOfMore := isWordy(at(n.start-1)) || isDash(at(n.start-1)) || isDash(at(n.end)) && isDigit(at(n.end+1))
		n.quantity = n.signed || !partOfMore && !strings.Contains(body, ":") && strings.Count(body, ".") < 2
		numbers, i = append(numbers, n), n.end
	}
	return numbers
}

// isHardwareAddress tells a MAC or IPv6 address around a place from a time of day.
func isHardwareAddress(line []rune, at int) bool {
	const longest, mostInATime = 39, 3
	start, end := at, at
	for start > max(at-longest, 0) && line[start-1] != ' ' {
		start--
	}
	for end < min(at+longest, len(line)) && line[end] != ' ' {
		end++
	}
	around := string(line[start:end])
	return strings.Count(around, ":") > mostInATime || strings.Contains(around, "::")
}

func numberEnd(line []rune, i int) int {
	at := func(i int) rune { return runeAt(line, i) }
	for grouped := 0; ; i++ {
		switch r := at(i); {
		case isDigit(r):
			grouped++
		case strings.ContainsRune(".,:'’٫٬", r) && isDigit(at(i+1)):
			grouped = 4 // a space after this is no separator of thousands
		case (r == ' ' || r == noBreakSpace) && grouped <= 3 && isDigit(at(i+1)) && isDigit(at(i+2)) && isDigit(at(i+3)) && !isDigit(at(i+4)):
			grouped = 0
		case (r == 'e' || r == 'E') && (at(i+1) == '-' || at(i+1) == '+') && isDigit(at(i+2)):
			i++
		default:
			return i
		}
	}
}

// spare is the room that numbers may soon need beyond what they have.
type spare struct{ digits, signs int }

// spare gives a number room for a sign and two digits, so that going negative or passing 10
// does not change the size. A percentage has room for three digits, of which the sign takes one.
func (n number) spare(line []rune) spare {
	const hundreds = 3
	percent := runeAt(line, n.end) == '%' || runeAt(line, n.end) == ' ' && runeAt(line, n.end+1) == '%'
	switch {
	case percent && n.digits < hundreds && n.signed:
		return spare{digits: hundreds - n.digits, signs: -1}
	case percent:
		return spare{digits: max(hundreds-n.digits, 0)}
	case n.quantity && !n.signed:
		return spare{digits: max(2-n.digits, 0), signs: 1}
	}
	return spare{digits: max(2-n.digits, 0)}
}

// runeAt is 0 beyond the ends.
func runeAt(line []rune, i int) rune {
	if i < 0 || i >= len(line) {
		return 0
	}
	return line[i]
}

func isDigit(r rune) bool { return unicode.IsDigit(r) }

func isDash(r rune) bool { return r == '-' || r == '–' || r == typeface.Minus }

// isWordy leaves out the scripts that put no space before a number.
func isWordy(r rune) bool {
	const firstUnspaced = 0x2E80
	return isDigit(r) || unicode.IsLetter(r) && r < firstUnspaced
}

// endsOperand reports whether a dash after r is a hyphen or makes a range, and so is no sign.
func endsOperand(r rune) bool { return isWordy(r) || isDash(r) || strings.ContainsRune("°%)", r) }
