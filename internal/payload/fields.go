package payload

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/suggest"
)

// fields says how to read each key of an object.
type fields map[string]func(lenient.Value) error

// errNoValue marks a key that holds a word such as "unavailable", and so counts as absent.
var errNoValue = errors.New("it has no value")

// mostWarnings keeps a message with thousands of bad keys from causing as many reports.
const mostWarnings = 8

// omissions are the parts of a message that were left out.
type omissions struct {
	warnings []error
	noValue  error // names a key that had no value, which is worth saying only if nothing else is left
}

func (o *omissions) add(key string, err error) {
	switch {
	case err == nil:
	case errors.Is(err, errNoValue):
		o.noValue = fmt.Errorf("%s: %w", key, err)
	case len(o.warnings) == mostWarnings:
	case key == "":
		o.warnings = append(o.warnings, err)
	default:
		o.warnings = append(o.warnings, fmt.Errorf("%s: %w", key, err))
	}
}

// all is the error for a message of which nothing is left. It is nil if nothing was left out.
func (o *omissions) all() error { return errors.Join(append(o.warnings, o.noValue)...) }

// meant reports whether text is meant as such an object.
func (f fields) meant(text string) bool {
	bareKey, starts := lenient.StartsObject(text)
	if !starts || bareKey == "" || f[strings.ToLower(bareKey)] != nil {
		return starts
	}
	// "{note: this}" is text, but "{color: red, text: Hi}" is not.
	return hasKey(text, func(key string) bool { return f[strings.ToLower(key)] != nil })
}

// hasKey reports whether text is a whole object with a wanted key.
func hasKey(text string, wanted func(key string) bool) (found bool) {
	err := lenient.Members(text, func(key string, _ lenient.Value) error {
		found = found || wanted(key)
		return nil
	})
	return found && err == nil
}

// read fails only on broken JSON. A bad key or value costs that key alone.
func (f fields) read(source string, left *omissions) error {
	seen := map[string]bool{}
	return lenient.Members(source, func(written string, v lenient.Value) error {
		switch key := strings.ToLower(strings.TrimSpace(written)); {
		case f[key] == nil && len(left.warnings) == mostWarnings:
		case f[key] == nil:
			left.add("", f.unknown(written))
		case seen[key]:
			left.add("", fmt.Errorf("key %q is given twice: the second is left out", key))
		case v.Kind == lenient.Null:
			seen[key] = true
		default:
			seen[key] = true
			left.add(key, f[key](v))
		}
		return nil
	})
}

func (f fields) unknown(key string) error {
	const slip = 2 // letters: "color" is no slip for "chart"
	keys := slices.Sorted(maps.Keys(f))
	if nearest, likely := suggest.Nearest(strings.TrimSpace(key), keys); likely && suggest.Edits(key, nearest) <= slip {
		return fmt.Errorf("unknown key %.40q: did you mean %q? The keys are %s", key, nearest, strings.Join(keys, ", "))
	}
	return fmt.Errorf("unknown key %.40q. The keys are %s", key, strings.Join(keys, ", "))
}

var errNotScalar = errors.New("give one value, not a list or an object")

// into stores what parse makes of a scalar, unless that fails or it is a word for no value.
func into[T any](target *T, parse func(string) (T, error)) func(lenient.Value) error {
	return func(v lenient.Value) error {
		if !v.Scalar() {
			return errNotScalar
		}
		if lenient.NoValue(v.Text) {
			return errNoValue
		}
		value, err := parse(v.Text)
		if err == nil {
			*target = value
		}
		return err
	}
}

// orNone is into for a key at which "none" is a choice, and not the lack of one.
func orNone[T ~string](target *T, none T, parse func(string) (T, error)) func(lenient.Value) error {
	return func(v lenient.Value) error {
		if lenient.Word(v.Text) == string(none) {
			*target = none
			return nil
		}
		return into(target, parse)(v)
	}
}

// verbatim stores text as it is. Here "unknown" is a word like any other.
func verbatim(target *string) func(lenient.Value) error {
	return func(v lenient.Value) error {
		if !v.Scalar() {
			return errNotScalar
		}
		*target = v.Text
		return nil
	}
}

// optional reads an empty string as no value, which is what an empty template gives.
func optional[T any](parse func(string) (T, error)) func(string) (*T, error) {
	return func(text string) (result *T, err error) {
		if strings.TrimSpace(text) != "" {
			result = new(T)
			*result, err = parse(text)
		}
		return result, err
	}
}

func keyword[T ~string](text string) (T, error) { //nolint:unparam // into takes only parsers that can fail
	word := strings.ToLower(strings.TrimSpace(text))
	if word == "auto" {
		word = ""
	}
	return T(strings.Replace(word, "centre", "center", 1)), nil
}
