// Package text breaks text into lines, puts them in reading order, and finds the size at which they fit.
package text

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// terminalCodes are the colours, cursor moves and titles in a program's output.
var terminalCodes = regexp.MustCompile(`\x1b(\[[0-?]*[ -/]*[@-~]|\][^\a\x1b]*(\a|\x1b\\)|[()][0-~])`)

var plainer = strings.NewReplacer("\r\n", "\n", "℃", "°C", "℉", "°F")

const (
	noBreakSpace   = '\u00A0'
	zeroWidthSpace = '\u200B'
)

// clean gives the same lines for the same words, however they were encoded. What draws
// nothing is left out, unless the text has a script whose joins, breaks or direction it steers.
func clean(s string) []string {
	if strings.Contains(s, "\x1b") {
		s = terminalCodes.ReplaceAllString(s, "")
	}
	steered := strings.ContainsFunc(s, func(r rune) bool { return isRightToLeft(r) || typeface.IsShaped(r) })
	joined := false
	s = strings.Map(func(r rune) rune {
		afterJoiner := joined
		joined = r == typeface.Joiner
		switch {
		case r >= ' ' && r <= '~' || r == '\t' || steered && steers(r):
			return r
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
	lines := strings.Split(strings.TrimRightFunc(norm.NFC.String(s), unicode.IsSpace), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRightFunc(line, unicode.IsSpace)
	}
	for len(lines) > 1 && lines[0] == "" {
		lines = lines[1:]
	}
	return lines
}

func steers(r rune) bool {
	return r >= zeroWidthSpace && r <= typeface.Joiner || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)
}

func invisible(r rune) bool {
	const lightestSkin, darkestSkin = '\U0001F3FB', '\U0001F3FF'
	return r >= lightestSkin && r <= darkestSkin ||
		unicode.In(r, unicode.Cc, unicode.Cf, unicode.Me, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}
