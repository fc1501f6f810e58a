package formula

import (
	"strconv"
	"strings"
)

// doubleDigits is how many decimal digits a float64 always keeps.
const doubleDigits = 15

// withoutNoise shortens a number whose last digits come only from its having been a binary float. Any other text is returned as it is.
func withoutNoise(text string) string {
	whole, fraction, hasPoint := strings.Cut(text, ".")
	if !hasPoint || !decimal.MatchString(text) || strings.ContainsAny(fraction, "eE") {
		return text
	}
	n, _ := strconv.ParseFloat(text, 64) // it is a decimal
	digits := significantDigits(whole + fraction)

	// A float32 that was printed with too many digits. Too few of them could match by chance, as in a coordinate.
	single := float64(float32(n))
	short := strconv.FormatFloat(single, 'f', -1, 32)
	isSingle := text == strconv.FormatFloat(single, 'f', -1, 64) || text == strconv.FormatFloat(single, 'f', len(fraction), 64)
	if isSingle && digits >= significantDigits(short)+6 {
		return short
	}

	// A float64 after some arithmetic, which is wrong in its last digit or two.
	short = inDoubleDigits(n)
	if digits > doubleDigits && digits <= doubleDigits+2 && significantDigits(short) <= doubleDigits-3 {
		return short
	}
	return text
}

// inDoubleDigits writes a number with no more digits than a float64 keeps.
func inDoubleDigits(n float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(n, 'e', doubleDigits-1, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

var onlyDigits = strings.NewReplacer(".", "", "-", "", "+", "")

// significantDigits leaves out the zeros at both ends.
func significantDigits(number string) int {
	return len(strings.Trim(onlyDigits.Replace(number), "0"))
}
