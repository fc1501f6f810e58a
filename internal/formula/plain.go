package formula

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/internal/field"
	"github.com/oledbot/oledbot/internal/lenient"
)

// Plain is a value that is described by keys, in place of a template.
type Plain struct {
	Field, Unit string
	Decimals    *int
	Scale       float64 // 0 is none
	Words       map[string]string
}

// Given reports whether any key is set.
func (p Plain) Given() bool { return p.Field != "" || p.isNumeric() || len(p.Words) > 0 }

func (p Plain) isNumeric() bool { return p.Unit != "" || p.Decimals != nil || p.Scale != 0 }

// plain is a checked [Plain].
type plain struct {
	Plain
	path  field.Path
	scale *big.Rat // nil is none
}

// Templates gives the value as it is shown, and as a number for a bar or a chart.
func (p Plain) Templates(name string) (shown, number *Template, err error) {
	checked := plain{Plain: p}
	if checked.path, err = field.Parse(p.Field); err != nil {
		return nil, nil, err
	}
	if p.Decimals != nil && (*p.Decimals < 0 || *p.Decimals > mostPlaces) {
		return nil, nil, fmt.Errorf("decimals is %d: write 0 to %d", *p.Decimals, mostPlaces)
	}
	if p.Scale != 0 {
		var finite bool
		if checked.scale, finite = new(big.Rat).SetString(strconv.FormatFloat(p.Scale, 'g', -1, 64)); !finite {
			return nil, nil, fmt.Errorf("scale is %v: write a number", p.Scale)
		}
	}
	return &Template{name: name, plain: checked.show}, &Template{name: name, plain: checked.number}, nil
}

func (p plain) show(r *run) Value {
	v := r.single(p.path)
	if word, found := p.word(v); found {
		return textOf(word)
	}
	if !p.isNumeric() {
		return asSent(v)
	}
	if p.isWord(v) && !v.noValue() {
		return v // a word that is not listed
	}
	shown, unit := p.amount(r, v)
	if n, ok := shown.number(); ok && p.Decimals != nil {
		shown.text = n.FloatString(*p.Decimals)
	}
	if unit != "" && !strings.HasPrefix(unit, "°") && !strings.HasPrefix(unit, "%") {
		unit = " " + unit
	}
	shown.text = r.shown(shown) + unit
	return shown
}

func (p plain) number(r *run) Value {
	v := r.single(p.path)
	if v.kind == boolean {
		if holds, _ := v.truth(); holds {
			return integerOf(1)
		}
		return integerOf(0)
	}
	if p.isWord(v) {
		return v.asUnknown() // it has no height, which is no mistake
	}
	n, unit := p.amount(r, v)
	if n.known() && p.Unit == "" && unit != "" && unit != "%" {
		return textOf(n.text + " " + unit) // the sender's own, which may change from one message to the next
	}
	return n
}

// isWord reports whether a value is no number, on a page that expects words too.
func (p plain) isWord(v Value) bool {
	if len(p.Words) == 0 {
		return false
	}
	_, err := lenient.Reading(v.text)
	return err != nil && !errors.Is(err, lenient.ErrTwoWays)
}

// word looks a value up among the words: exactly, and then in any case or as a number.
func (p plain) word(v Value) (word string, found bool) {
	if v.kind == null {
		v.text = "null"
	}
	if word, found = p.Words[v.text]; found || v.kind == unknown {
		return word, found && v.kind != unknown
	}
	for _, key := range slices.Sorted(maps.Keys(p.Words)) {
		if strings.EqualFold(key, strings.TrimSpace(v.text)) || same(v, readWord(key)) {
			return p.Words[key], true
		}
	}
	return "", false
}

func asSent(v Value) Value {
	if v.kind == text && notFinite.MatchString(v.text) {
		return Value{}
	}
	v.text = withoutNoise(v.text)
	return v
}

// amount gives a value as a number in the unit to show, which is the sender's own if the keys name none.
func (p plain) amount(r *run, v Value) (n Value, unit string) {
	sent, ok := r.needAmount(v)
	if !ok {
		return v.asUnknown(), p.Unit
	}
	r.HadUnit = sent.Unit != ""
	factor, ok := factorTo(p.Unit, sent.Unit, p.scale)
	if !ok {
		r.warn("%.40q is not in %s: change the unit, or give a scale if one converts it", v.text, p.Unit)
		return Value{}, p.Unit
	}
	n = withoutExponent(Value{kind: number, text: withoutNoise(sent.Digits)})
	if exact, ok := n.number(); ok && factor != nil {
		n = scaled(exact, factor)
	}
	if p.scale != nil {
		return n, p.Unit
	}
	return n, cmp.Or(p.Unit, sent.Unit)
}

// scaled keeps no more digits than the scale, which is a float, can vouch for.
func scaled(n, factor *big.Rat) Value {
	if n.Mul(n, factor); n.IsInt() {
		return numberOf(n)
	}
	product, _ := n.Float64()
	return Value{kind: number, text: inDoubleDigits(product)}
}

// single looks up one value in the message. A list or an object is not one.
func (r *run) single(path field.Path) Value {
	v := r.fields(r.Message, path)
	if len(r.Warnings) > 0 { // the path leads on past a single value, and the warning for a missing key is of more use
		v, r.Warnings = Value{missing: path.String()}, nil
	}
	switch {
	case v.missing != "" && !v.expired:
		v.missing = strconv.Quote(path.String())
	case v.fault != nil && strings.HasPrefix(v.text, "{"):
		r.Refusal = v.fault
		return Value{}
	case v.kind == list || v.kind == object:
		whole := "the message"
		if len(path) > 0 {
			whole = path.String()
		}
		r.warn("%s holds several values: set field to one of them: %s", whole, v.Fields(path))
		return Value{}
	}
	return v
}
