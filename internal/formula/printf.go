package formula

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// Widths are bounded, as a format could come from a message.
var verb = regexp.MustCompile(`%([-+# 0]*)(?:\[(\d)\])?(\d{0,3}|\*)(\.(?:\*|\d{0,3}))?(?:\[(\d)\])?([%bcdeEfFgGioOqstuUvxX])`)

// printf gives each verb the kind of value that it takes. A % that starts no verb stands for itself.
func printf(r *run, args []Value) Value {
	format, values := args[0], args[1:]
	if !format.known() {
		return format.asUnknown()
	}
	result, next := textOf(""), 0
	take := func() Value {
		if next++; next > len(values) {
			r.warn("printf %.40q has more verbs than values", format.text)
			return Value{}
		}
		return values[next-1]
	}
	starred := func(size string) string {
		if !strings.HasSuffix(size, "*") {
			return size
		}
		n, _ := strconv.Atoi(take().text) // 0 is no width
		return strings.TrimSuffix(size, "*") + strconv.Itoa(min(max(n, 0), 999))
	}
	formatted := verb.ReplaceAllStringFunc(format.text, func(spec string) string {
		if r.steps += 4; r.overrun() {
			return ""
		}
		parts := verb.FindStringSubmatch(spec)
		flags, letter := parts[1], parts[6]
		if position, err := strconv.Atoi(parts[2] + parts[5]); err == nil && position > 0 {
			next = position - 1
		}
		if letter == "%" {
			return "%"
		}
		if flags == " " && next >= len(values) { // as in "%d% damp"
			return spec
		}
		width, precision := starred(parts[3]), starred(parts[4])
		v := take()
		if done, ok := r.format("%"+flags+width+precision, letter, v); ok {
			r.spendOn(len(v.text) + len(done))
			return done
		}
		result = v.asUnknown()
		placeholder := fmt.Sprintf("%"+strings.ReplaceAll(flags, "0", "")+width+"s", r.shown(Value{}))
		r.spendOn(len(placeholder))
		return placeholder
	})
	if next < len(values) && !strings.Contains(format.text, "[") {
		r.warn("printf %.40q has fewer verbs than values", format.text)
	}
	result.text = formatted
	return result
}

func (r *run) format(lead, letter string, v Value) (formatted string, ok bool) {
	_, isNumber := v.number()
	switch {
	case !v.known():
		return "", false
	case letter == "q" || strings.EqualFold(letter, "x") && !isNumber && !v.noValue():
		return fmt.Sprintf(lead+letter, v.String()), true
	case strings.ContainsAny(letter, "stv"):
		return fmt.Sprintf(lead+"s", v.String()), true
	}
	n, ok := r.needNumber(v)
	if !ok {
		return "", false
	}
	whole, _ := new(big.Int).SetString(n.FloatString(0), 10)
	switch letter {
	case "c", "U":
		return fmt.Sprintf(lead+letter, whole.Int64()), true
	case "d", "i", "u":
		return fmt.Sprintf(lead+"d", whole), true
	case "b", "o", "O", "x", "X":
		return fmt.Sprintf(lead+letter, whole), true
	}
	float, exact := n.Float64()
	if !exact && n.IsInt() {
		return fmt.Sprintf(lead+letter, new(big.Float).SetInt(whole)), true
	}
	if formatted = fmt.Sprintf(lead+letter, float); !strings.ContainsAny(formatted, "123456789") {
		formatted = fmt.Sprintf(lead+letter, 0.0) // not -0
	}
	return formatted, true
}

// join is Go's print, which puts a space between two values unless one is text, or its println.
func join(line bool) func(*run, []Value) Value {
	return func(r *run, args []Value) Value {
		result := textOf("")
		var joined strings.Builder
		for i, v := range args {
			if i > 0 && (line || v.kind != text && args[i-1].kind != text) {
				joined.WriteByte(' ')
			}
			if joined.WriteString(r.shown(v)); !v.known() {
				result = v.asUnknown()
			}
		}
		if line {
			joined.WriteByte('\n')
		}
		result.text = joined.String()
		return result
	}
}

func escape(escaped func(string) string) func(*run, []Value) Value {
	return func(r *run, args []Value) Value {
		v := join(false)(r, args)
		v.text = escaped(v.text)
		return v
	}
}
