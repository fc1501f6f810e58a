package lenient

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Amount is a number and the unit that was written after it, if any.
type Amount struct {
	Digits string // as sent, but with a decimal point and no grouping
	Unit   string
}

// Float is the nearest float, which is infinite for a number beyond its range.
func (a Amount) Float() float64 {
	n, _ := strconv.ParseFloat(a.Digits, 64) // Reading has checked the digits
	return n
}

var (
	numberAndUnit = regexp.MustCompile(`^([+-]?[.,]?\d[\d.,' ]*?(?:[eE][+-]?\d+)?) ?([\pL°%‰℃℉€$£][\pL°%²³/·]{0,11}|\pL{0,3}/?m[23](?:/h)?)?$`)
	decimalComma  = regexp.MustCompile(`^[+-]?\d*,\d+(?:[eE][+-]?\d+)?$`)
	twoWays       = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:,\d{3})+$`)
	// Grouping is plain to see only where the decimal mark is another one.
	grouped = regexp.MustCompile(`^([+-]?[1-9]\d{0,2})(?:((?:,\d{3})+)\.(\d+)|((?:\.\d{3})+),(\d+)|((?:[ ']\d{3})+)(?:[.,](\d+))?)$`)

	typography = strings.NewReplacer("−", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "’", "'")
	ungroup    = strings.NewReplacer(",", "", ".", "", " ", "", "'", "")
	// After these, the digits alone would be another number or a time of day.
	notUnits = strings.Fields("k M G e E am pm AM PM")
)

// ErrTwoWays is the error for a number such as 1,234.
var ErrTwoWays = errors.New("can be read two ways, as its comma may group thousands or not: send it with a decimal point and no grouping")

func notANumber(text string) error { return fmt.Errorf("%.40q is not a number", text) }

// Reading reads a number as devices write one: with a decimal comma, with a unit after it, or as Tasmota's uptime, in seconds.
func Reading(text string) (Amount, error) {
	const longest = 850
	if len(text) > longest {
		return Amount{}, notANumber(text)
	}
	written := strings.Trim(typography.Replace(text), "\"'“”‘’ \t\r\n")
	if uptime.MatchString(strings.ToLower(written)) {
		span, err := Span(written)
		return Amount{Digits: strconv.FormatFloat(span.Seconds(), 'f', -1, 64), Unit: "s"}, err
	}
	parts := numberAndUnit.FindStringSubmatch(written)
	if parts == nil || slices.Contains(notUnits, parts[2]) {
		return Amount{}, notANumber(text)
	}
	a := Amount{Digits: parts[1], Unit: parts[2]}
	switch groups := grouped.FindStringSubmatch(a.Digits); {
	case decimal.MatchString(strings.ToLower(a.Digits)):
	case twoWays.MatchString(a.Digits):
		return Amount{}, fmt.Errorf("%.40q %w", text, ErrTwoWays)
	case decimalComma.MatchString(a.Digits):
		a.Digits = strings.Replace(a.Digits, ",", ".", 1)
	case groups != nil:
		a.Digits = strings.TrimSuffix(groups[1]+ungroup.Replace(groups[2]+groups[4]+groups[6])+"."+groups[3]+groups[5]+groups[7], ".")
	default:
		return Amount{}, notANumber(text)
	}
	return a, nil
}
