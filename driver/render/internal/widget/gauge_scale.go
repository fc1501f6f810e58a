package widget

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Limits are the ends that a card fixes for its bar and its chart. Either may be nil.
type Limits struct{ Min, Max *float64 }

// Given reports whether either end is fixed.
func (l Limits) Given() bool { return l.Min != nil || l.Max != nil }

// OfBar gives the ends of a bar.
func (l Limits) OfBar() (low, high float64) {
	s := l.over(0, 100)
	return s.low, s.high
}

// Percent is how full a bar is. It is below 0 or above 100 for a value beyond the ends, and nil for no value.
func (l Limits) Percent(value *float64) *float64 {
	if value == nil || !l.Given() {
		return value
	}
	low, high := l.OfBar()
	return new(100 * scale{low, high, Limits{&low, &high}}.height(*value))
}

// Zero is the percentage at which a bar crosses zero, or 0 if it does not.
func (l Limits) Zero() float64 {
	if !l.over(0, 100).crossesZero() {
		return 0
	}
	return *l.Percent(new(0.0))
}

// over gives the scale that has these ends where none is fixed.
func (l Limits) over(low, high float64) scale {
	if l.Min != nil {
		low = *l.Min
	}
	if l.Max != nil {
		high = *l.Max
	}
	return scale{low, high, l}
}

// fit gives the scale for values from least to most. If they are all beyond the one fixed end, that end is the whole scale.
func (l Limits) fit(least, most float64) scale {
	s := l.over(least, most)
	if l.Min != nil {
		s.high = max(s.high, s.low)
	}
	s.low = min(s.low, s.high)
	return s
}

// scale turns values into heights.
type scale struct {
	low, high float64
	fixed     Limits
}

// height is 0 at the low end and 1 at the high end. It is outside those only for a value beyond a fixed end.
func (s scale) height(value float64) float64 {
	const far, near = 1e3, 1e-9
	height := (value/2 - s.low/2) / s.halfSpan()
	switch {
	case value > s.high && s.fixed.Max != nil:
		return min(max(1+near, orElse(height, far)), far)
	case value < s.low && s.fixed.Min != nil:
		return max(min(-near, orElse(height, -far)), -far)
	case s.halfSpan() > 0:
		return min(max(height, 0), 1)
	case s.fixed.Max != nil: // from here on the scale is one number, and the values differ from it by noise at most
		return 1
	case s.fixed.Min != nil || value == 0:
		return 0
	}
	return 0.5
}

// base is the height that a chart is filled towards: that of zero, or of the end nearest to it.
func (s scale) base() float64 {
	switch {
	case s.low > 0:
		return 0
	case s.high < 0:
		return 1
	}
	return s.height(0)
}

func orElse(number, ifNaN float64) float64 {
	if math.IsNaN(number) {
		return ifNaN
	}
	return number
}

// halfSpan is finite for any two finite ends, which the whole span is not.
func (s scale) halfSpan() float64 { return s.high/2 - s.low/2 }

func (s scale) crossesZero() bool { return s.low < 0 && s.high > 0 }

// unlabelled is the scale for a chart that has no room for its ends. It spans at least
// a twentieth of its values, as nothing else would tell a wobble from a swing.
func (s scale) unlabelled() scale {
	lacking := max(math.Abs(s.low), math.Abs(s.high))/40 - s.halfSpan()
	if lacking <= 0 {
		return s
	}
	if s.fixed.Min == nil {
		s.low = max(s.low-lacking, -math.MaxFloat64)
	}
	if s.fixed.Max == nil {
		s.high = min(s.high+lacking, math.MaxFloat64)
	}
	return s
}

// roundings lists the scale with ever rounder ends, the best to read first. The ends move
// outwards and the chart is drawn to them, so that a short label is still exact. A fixed end never moves.
func (s scale) roundings() (scales []scale) {
	const shortLabel, leastSteps = 4, 5
	size := max(math.Abs(s.low), math.Abs(s.high))
	span := min(2*s.halfSpan(), math.MaxFloat64)
	if span == 0 && s.fixed.Given() || size == 0 {
		return []scale{s}
	}
	if span < size*1e-11 { // no more than a float's noise
		span = size / 100
	}
	noise := min(span/1000, size*1e-7)
	for power := int(math.Log10(max(span, 1e-300))) - 4; math.Pow10(power) <= size; power++ {
		step, round := math.Pow10(power), s
		if s.fixed.Min == nil {
			round.low = withoutNoise(math.Floor((s.low+min(noise, math.Abs(s.low)/2))/step) * step)
		}
		if s.fixed.Max == nil {
			round.high = withoutNoise(math.Ceil((s.high-min(noise, math.Abs(s.high)/2))/step) * step)
		}
		if math.IsInf(round.low, 0) || math.IsInf(round.high, 0) || round.low > round.high {
			continue
		}
		low, high := round.labels()
		isShort := max(len(strings.TrimPrefix(low, "-")), len(strings.TrimPrefix(high, "-"))) <= shortLabel
		if isShort || 10*step > span/leastSteps {
			scales = append(scales, round)
		}
	}
	return scales
}

// labels gives both ends the same number of decimals, as in 21.0 and 21.1.
func (s scale) labels() (low, high string) {
	low, high = shortNumber(s.low), shortNumber(s.high)
	if strings.ContainsAny(low+high, "e"+thousands) || s.low == 0 || s.high == 0 {
		return low, high
	}
	_, lowDecimals, _ := strings.Cut(low, ".")
	_, highDecimals, _ := strings.Cut(high, ".")
	places := max(len(lowDecimals), len(highDecimals))
	if places > 2 {
		return low, high
	}
	return fmt.Sprintf("%.*f", places, s.low), fmt.Sprintf("%.*f", places, s.high)
}

// thousands are the letters for the powers of 1000.
const thousands = "kMGT"

// shortNumber writes a number exactly, in few characters: 1500, 15k, 2.5M, 1e-09.
func shortNumber(number float64) string {
	const longestPlain = 7
	if number == 0 {
		return "0" // and never -0
	}
	plain := func(n float64) string { return strconv.FormatFloat(withoutNoise(n), 'f', -1, 64) }
	short := plain(number)
	if power := min(int(math.Log10(math.Abs(number))+1e-9)/3, len(thousands)); math.Abs(number) >= 1e4 {
		if lettered := plain(number/math.Pow10(3*power)) + thousands[power-1:power]; len(lettered) <= len(short) {
			short = lettered
		}
	}
	if exponent := strconv.FormatFloat(withoutNoise(number), 'e', -1, 64); len(short) > max(len(exponent), longestPlain) {
		return exponent
	}
	return short
}

// withoutNoise drops the last digits of a double, which arithmetic spoils.
func withoutNoise(number float64) float64 { return toDigits(number, 15) }

func toDigits(number float64, digits int) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(number, 'g', digits, 64), 64)
	if err != nil {
		return number
	}
	return rounded
}
