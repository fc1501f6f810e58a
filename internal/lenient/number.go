package lenient

import (
	"regexp"
	"strconv"
	"strings"
)

var decimal = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$`)

// Word is text in lower case, without quotes or padding.
func Word(text string) string {
	return strings.ToLower(strings.Trim(text, "\"'“”‘’ \t\r\n\u00A0"))
}

// Number reads a finite decimal number, in any padding or quotes.
func Number(text string) (float64, error) {
	word := Word(text)
	n, err := strconv.ParseFloat(word, 64)
	if err != nil || !decimal.MatchString(word) {
		return 0, notANumber(text)
	}
	return n, nil
}

// NoValue reports whether text is one of the words that senders put where they have no value.
func NoValue(text string) bool {
	switch strings.TrimLeft(Word(text), "+-") {
	case "nan", "inf", "infinity", "null", "none", "undefined", "unavailable", "unknown":
		return true
	}
	return false
}
