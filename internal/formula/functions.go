package formula

import (
	"html/template"
	"math"
	"math/big"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/oledbot/oledbot/internal/host"
)

const many = math.MaxInt

type function struct {
	least, most int // arguments
	usage       string
	call        func(r *run, args []Value) Value
}

// functions has Go's own too, as each must pass an unknown value on.
var functions = map[string]function{
	"round": {1, 2, "[PLACES] VALUE", onNumbers(round)},
	"add":   {2, 2, "NUMBER VALUE", onNumbers(arithmetic((*big.Rat).Add))},
	"sub":   {2, 2, "NUMBER VALUE", onNumbers(arithmetic((*big.Rat).Sub))},
	"mul":   {2, 2, "NUMBER VALUE", onNumbers(arithmetic((*big.Rat).Mul))},
	"div":   {2, 2, "NUMBER VALUE", onNumbers(divide)},

	"lt": {2, 2, "A B", onNumbers(ordering(-1))}, "le": {2, 2, "A B", onNumbers(ordering(-1, 0))},
	"gt": {2, 2, "A B", onNumbers(ordering(1))}, "ge": {2, 2, "A B", onNumbers(ordering(0, 1))},
	"eq":  {2, many, "A B...", equal},
	"ne":  {2, 2, "A B", func(r *run, args []Value) Value { return not(r, []Value{equal(r, args)}) }},
	"and": {1, many, "A B...", logic("and")}, "or": {1, many, "A B...", logic("or")}, "not": {1, 1, "A", not},

	"default": {2, 2, "STAND-IN VALUE", standIn},
	"has":     {1, many, "KEY...", has},
	"pick":    {3, many, "FROM TO [FROM TO]... VALUE", pick},
	"index":   {1, many, "VALUE KEY...", index},
	"len":     {1, 1, "VALUE", length},
	"split":   {2, 2, "SEPARATOR VALUE", split},
	"slice":   {1, 3, "VALUE [FROM [TO]]", slice},

	"printf": {1, many, "FORMAT VALUE...", printf},
	"print":  {0, many, "VALUE...", join(false)}, "println": {0, many, "VALUE...", join(true)},
	"html": {0, many, "VALUE...", escape(template.HTMLEscapeString)}, "js": {0, many, "VALUE...", escape(template.JSEscapeString)},
	"urlquery": {0, many, "VALUE...", escape(url.QueryEscape)},

	"time": {0, many, "[LAYOUT]", present("15:04")}, "date": {0, many, "[LAYOUT]", present("Mon 2 Jan")},
	"clock": {1, 2, "[LAYOUT] MOMENT", timeOfDay}, "ago": {1, 1, "MOMENT", ago}, "duration": {1, 1, "SECONDS", duration},

	"hostname": {0, 0, "", hostname}, "ip": {0, 1, "[INTERFACE]", ip},
	"cpu": {0, 0, "", gauge(host.CPU, 1)}, "memory": {0, 0, "", gauge(host.Memory, 1)}, "disk": {0, 0, "", gauge(host.Disk, 1)},
	"wifi": {0, 0, "", gauge(host.WiFi, 0)}, "temperature": {0, 0, "", gauge(host.Temperature, 1)}, "uptime": {0, 0, "", gauge(host.Uptime, 0)},
}

func equal(_ *run, args []Value) Value {
	result, a := booleanOf(false), args[0]
	for _, b := range args[1:] {
		switch {
		case b.kind == null && b.sent.IsZero() && a.kind != unknown: // the template says nil
			if a.kind == null {
				return booleanOf(true)
			}
		case !a.known() || a.noValue() && b.kind == number:
			result = a.asUnknown()
		case !b.known() || b.noValue() && a.kind == number:
			result = b.asUnknown()
		case same(a, b):
			return booleanOf(true)
		}
	}
	return result
}

// settles reports whether an argument is the result of an and or an or, whatever the others are.
func settles(function string, arg Value) bool {
	if function != "and" && function != "or" {
		return false
	}
	holds, decided := arg.truth()
	return decided && holds == (function == "or")
}

func logic(function string) func(*run, []Value) Value {
	return func(_ *run, args []Value) Value {
		last := args[len(args)-1]
		if settles(function, last) { // it was piped in; the others have been tried
			return last
		}
		for _, arg := range args {
			if _, decided := arg.truth(); !decided {
				return arg
			}
		}
		return last
	}
}

func not(_ *run, args []Value) Value {
	holds, decided := args[0].truth()
	if !decided {
		return args[0].asUnknown()
	}
	return booleanOf(!holds)
}

func standIn(_ *run, args []Value) Value {
	if args[1].noValue() {
		return args[0]
	}
	return args[1]
}

func has(r *run, keys []Value) Value {
	v := r.fields(r.Message, nil)
	if last := keys[len(keys)-1]; last.kind == object {
		v, keys = last, keys[:len(keys)-1]
	}
	for _, key := range keys {
		var found bool
		if v, found = v.child(key.text); !found {
			return booleanOf(false)
		}
	}
	return booleanOf(!v.carried)
}

func pick(_ *run, args []Value) Value {
	v := args[len(args)-1]
	for pair := range slices.Chunk(args[:len(args)-1], 2) {
		if v.known() && pair[0].known() && same(v, pair[0]) {
			return pair[1]
		}
	}
	return v.asUnknown()
}

func index(r *run, args []Value) Value {
	v := args[0]
	for _, key := range args[1:] {
		v = r.member(v, key)
	}
	return v
}

func length(_ *run, args []Value) Value {
	switch v := args[0]; v.kind {
	case unknown, null:
		return v.asUnknown()
	case list:
		return integerOf(len(v.items))
	case object:
		return integerOf(v.ownKeys)
	default:
		return integerOf(utf8.RuneCountInString(v.text))
	}
}

// slice counts a text in characters, so that it cuts none in half, and stops at the end.
func slice(r *run, args []Value) Value {
	v, letters := args[0], []rune(args[0].text)
	r.spendOn(len(v.text))
	r.steps += len(v.items) / 4
	if !v.known() {
		return v.asUnknown()
	}
	size := len(letters)
	if v.kind == list {
		size = len(v.items)
	}
	ends := []int{0, size}
	for i, arg := range args[1:] {
		n, ok := r.needNumber(arg)
		if !ok {
			return arg.asUnknown()
		}
		end, _ := n.Float64()
		ends[i] = int(min(max(end, 0), float64(size)))
	}
	from, to := min(ends[0], ends[1]), ends[1]
	if v.kind != list {
		return textOf(string(letters[from:to]))
	}
	var texts []string
	for _, item := range v.items[from:to] {
		texts = append(texts, r.shown(item))
	}
	return Value{kind: list, items: v.items[from:to], text: "[" + strings.Join(texts, ", ") + "]"}
}

// split gives a text's parts without their padding. A separator of spaces stands for any run of them.
func split(r *run, args []Value) Value {
	separator, v := args[0], args[1]
	if !separator.known() || v.noValue() {
		return v.asUnknown()
	}
	parts := strings.Split(v.text, separator.text)
	if separator.text != "" && strings.Trim(separator.text, " ") == "" {
		parts = strings.Fields(v.text)
	}
	if r.steps += len(parts); r.overrun() {
		return Value{}
	}
	result := Value{kind: list, text: "[" + strings.Join(parts, ", ") + "]"}
	for _, part := range parts {
		item := readWord(strings.TrimSpace(part))
		item.loose = true
		result.items = append(result.items, item)
	}
	return result
}
