package formula

import (
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/lenient"
)

type kind int

const (
	// unknown is a key that is missing, or what comes of using one, or null, as a number.
	unknown kind = iota
	null
	boolean
	number
	text
	list
	object
)

// Value is a message, a part of one, or what a template makes of them. It never changes. The zero value is unknown.
type Value struct {
	kind kind
	// text is how it prints. An unknown value has one only where words were put around the placeholder.
	text    string
	seconds *big.Rat // what an age counts as, which prints as "5 min"
	items   []Value
	members map[string]Value
	ownKeys int // how many of the members are not carried

	missing  string      // for an unknown value, the key that is not there
	expired  bool        // the missing key was there once
	loose    bool        // a number that is a whole message, and so may as well be a version or an ID
	fault    error       // why a text that starts like JSON is none
	sent     clock.Stamp // zero if it is not from a message
	measured clock.Stamp // when its message says that it was; zero if it does not
	carried  bool        // it is left from an earlier message than its parent
}

func textOf(s string) Value { return Value{kind: text, text: s} }

func booleanOf(b bool) Value { return Value{kind: boolean, text: strconv.FormatBool(b)} }

func integerOf(n int) Value { return Value{kind: number, text: strconv.Itoa(n)} }

func (v Value) known() bool { return v.kind != unknown && v.kind != null }

// noValue also holds for the words that stand in for a number, such as "unavailable".
func (v Value) noValue() bool {
	return !v.known() || v.kind == text && (strings.TrimSpace(v.text) == "" || lenient.NoValue(v.text))
}

// asUnknown passes on which key was missing.
func (v Value) asUnknown() Value { return Value{missing: v.missing, expired: v.expired} }

// truth is what an if makes of the value. decided is false where it cannot tell.
func (v Value) truth() (holds, decided bool) {
	switch v.kind {
	case unknown:
		return false, false
	case boolean:
		return strings.EqualFold(v.text, "true"), true
	case number:
		n, ok := v.number()
		return !ok || n.Sign() != 0, true
	case text:
		return v.text != "", !lenient.NoValue(v.text)
	case list:
		return len(v.items) > 0, true
	case object:
		return v.ownKeys > 0, true
	}
	return false, true
}

// keys lists an object's keys as its last message had them, so that what was dropped from a set is gone.
func (v Value) keys() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(v.members)), func(key string) bool { return v.members[key].carried })
}

var negativeZero = regexp.MustCompile(`^(\s*)-(0*\.?0+\s*)$`)

func (v Value) String() string {
	if strings.Contains(v.text, "-") {
		return negativeZero.ReplaceAllString(v.text, "$1$2")
	}
	return v.text
}
