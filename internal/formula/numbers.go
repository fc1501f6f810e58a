package formula

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/internal/lenient"
)

const mostPlaces = 15

// decimal bounds the exponent, as exact arithmetic takes time in step with it.
var decimal = regexp.MustCompile(`^[+-]?(\d{1,400}\.?\d{0,400}|\.\d{1,400})([eE][+-]?0*[1-3]?\d{1,2})?$`)

// number is exact, so that a long integer keeps its digits and 0.1 and 0.2 make 0.3.
func (v Value) number() (n *big.Rat, ok bool) {
	if v.seconds != nil {
		return v.seconds, true
	}
	digits := strings.TrimSpace(v.text)
	if v.kind != number && v.kind != text || !decimal.MatchString(digits) {
		return nil, false
	}
	return new(big.Rat).SetString(digits)
}

func numberOf(n *big.Rat) Value {
	places, exact := n.FloatPrec()
	if exact {
		return Value{kind: number, text: n.FloatString(places)}
	}
	approximate, _ := n.Float64()
	return Value{kind: number, text: strconv.FormatFloat(approximate, 'f', -1, 64)}
}

// withoutExponent leaves a number as it was written if that would give more digits than a screen can show.
func withoutExponent(v Value) Value {
	const mostDigits = 40
	_, exponent, found := strings.Cut(strings.ToLower(v.text), "e")
	if digits, _ := strconv.Atoi(exponent); v.kind == number && found && max(digits, -digits) <= mostDigits {
		if n, ok := v.number(); ok {
			return numberOf(n)
		}
	}
	return v
}

// needAmount warns of a value that is no number, unless it says so itself.
func (r *run) needAmount(v Value) (amount lenient.Amount, ok bool) {
	if v.noValue() {
		return amount, false
	}
	amount, err := lenient.Reading(v.text)
	if err == nil && !decimal.MatchString(amount.Digits) {
		err = fmt.Errorf("%.40q is too long a number", v.text)
	}
	if err != nil {
		r.warn("%w", err)
	}
	return amount, err == nil
}

// needNumber is needAmount for a function. It drops a unit, unless the template would put another in its place.
func (r *run) needNumber(v Value) (n *big.Rat, ok bool) {
	if n, ok = v.number(); !ok {
		amount, isAmount := r.needAmount(v)
		if !isAmount {
			return nil, false
		}
		r.spendOn(16 * len(r.template.literals))
		if printed := r.template.misnames(amount.Unit); printed != "" {
			r.warn("%.40q is not in %s, which the template prints", v.text, printed)
			return nil, false
		}
		if r.template.convertsTo(amount.Unit) {
			r.warn("%.40q is in %s already, which the template converts to", v.text, amount.Unit)
			return nil, false
		}
		n, ok = new(big.Rat).SetString(amount.Digits)
	}
	if ok {
		r.steps += (n.Num().BitLen() + n.Denom().BitLen()) / 32
	}
	return n, ok
}

// onNumbers makes a function that is unknown if any argument is not a number.
func onNumbers(calculate func(numbers []*big.Rat) Value) func(*run, []Value) Value {
	return func(r *run, args []Value) Value {
		numbers := make([]*big.Rat, len(args))
		for i, arg := range args {
			var ok bool
			if numbers[i], ok = r.needNumber(arg); !ok {
				return arg.asUnknown()
			}
		}
		return calculate(numbers)
	}
}

// arithmetic takes the value last: div 1000 x is x over 1000.
func arithmetic(operate func(result, value, operand *big.Rat) *big.Rat) func([]*big.Rat) Value {
	return func(n []*big.Rat) Value { return numberOf(operate(new(big.Rat), n[1], n[0])) }
}

func divide(n []*big.Rat) Value {
	if n[0].Sign() == 0 {
		return Value{}
	}
	return arithmetic((*big.Rat).Quo)(n)
}

func round(n []*big.Rat) Value {
	var places float64
	if len(n) > 1 {
		places, _ = n[0].Float64()
	}
	return Value{kind: number, text: n[len(n)-1].FloatString(int(min(max(places, 0), mostPlaces)))}
}

// ordering holds where comparing the first number with the second gives one of the signs.
func ordering(signs ...int) func([]*big.Rat) Value {
	return func(n []*big.Rat) Value { return booleanOf(slices.Contains(signs, n[0].Cmp(n[1]))) }
}

// same compares two known values: as numbers where either is one, and else as text.
func same(a, b Value) bool {
	x, isX := a.number()
	y, isY := b.number()
	switch {
	case a.kind == boolean || b.kind == boolean:
		return strings.EqualFold(a.text, b.text)
	case a.text == b.text:
		return true
	case !isX || !isY || a.kind == text && b.kind == text:
		return false
	case a.loose && b.kind == text || b.loose && a.kind == text: // 1.0 is "1", but version 2024.10 is not "2024.1"
		return x.IsInt() && x.Cmp(y) == 0
	}
	return x.Cmp(y) == 0
}
