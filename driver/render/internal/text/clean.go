// Package text breaks text into lines, and finds the size at which it fits.
package text

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// terminalCodes are the colours, cursor moves and titles in a program's output.
var terminalCodes = regexp.MustCompile(`\x1b(\[[0-?]*[ -/]*[@-~]|\][^\a\x1b]*(\a|\x1b\\)|[()][0-~])`)

var plainer = strings.NewReplacer("\r\n", "\n", "℃", "°C", "℉", "°F")

// Clean gives the same string for the same words, however they were encoded,
// with nothing in it that draws nothing.
func Clean(s string) string {
	if strings.Contains(s, "\x1b") {
		s = terminalCodes.ReplaceAllString(s, "")
	}
	joined := false
	s = strings.Map(func(r rune) rune {
		afterJoiner := joined
		joined = r == '\u200D'
		switch {
		case r == '\n' || r == '\r' || r == '\u0085' || r == '\u2028' || r == '\u2029':
			return '\n'
		case r == '\u00A0' || r == '\u202F' || r == '\u2007':
			return noBreakSpace
		case unicode.IsSpace(r):
			return ' '
		case invisible(r) || afterJoiner && unicode.Is(unicode.So, r): // a joined emoji is drawn as its first part
			return -1
		case r >= '🇦' && r <= '🇿': // a flag is drawn as its country's letters
			return r - '🇦' + 'A'
		}
		return r
	}, plainer.Replace(s))
	lines := strings.Split(strings.TrimSpace(norm.NFC.String(s)), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return strings.Join(lines, "\n")
}

const noBreakSpace = '\u00A0'

func invisible(r rune) bool {
	const lightestSkin, darkestSkin = '\U0001F3FB', '\U0001F3FF'
	return r >= lightestSkin && r <= darkestSkin ||
		unicode.In(r, unicode.Cc, unicode.Cf, unicode.Me, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}
