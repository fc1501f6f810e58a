// Package lenient reads text, numbers and JSON as devices and people really write them.
package lenient

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

const maxDepth = 32

// Kind is what sort of thing a [Value] is.
type Kind int

// The kinds.
const (
	Null Kind = iota // null or None
	Bare             // a number or a word, with no quotes
	Quoted
	List
	Object
)

// Value is a string's content, a bare word or number as it was written, or the
// source of a list or object. Keeping the source makes a long list cost no memory.
type Value struct {
	Kind Kind
	Text string
}

// Scalar reports whether the value is one word, number or string.
func (v Value) Scalar() bool { return v.Kind == Bare || v.Kind == Quoted }

// Members visits the keys of an object, which must be all that source holds.
func Members(source string, visit func(key string, v Value) error) error {
	return whole(source, "{", func(s *scanner) error { return s.members(visit) })
}

// Items visits the items of a list, which must be all that source holds.
func Items(source string, visit func(Value) error) error {
	return whole(source, "[(", func(s *scanner) error { return s.items(visit) })
}

func whole(source, openers string, read func(*scanner) error) error {
	s := &scanner{rest: source}
	if s.skipSpace(); strings.IndexAny(s.rest, openers) != 0 {
		return s.expected(openers[:1])
	}
	if err := read(s); err != nil {
		return err
	}
	if s.skipSpace(); s.rest != "" {
		return s.expected("the end")
	}
	return nil
}

var firstKey = regexp.MustCompile(`^(["'“”„‘’]|\}$|(\w+)\s*:)`)

// StartsObject reports whether text begins as an object does, which "{sic}" does not.
// If the first key has no quotes it is returned, for the caller to judge.
func StartsObject(text string) (bareKey string, starts bool) {
	s := scanner{rest: text}
	if !s.take("{") {
		return "", false
	}
	s.skipSpace()
	start := firstKey.FindStringSubmatch(s.rest[:min(len(s.rest), 256)])
	if start == nil {
		return "", false
	}
	return start[2], true
}

// scanner reads JSON, and also what is meant as JSON: Python's dicts, raw line
// breaks in strings, curly or missing quotes, comments and trailing commas.
type scanner struct {
	rest  string
	depth int
}

// skipSpace skips comments too, and the fences that Markdown puts around code.
func (s *scanner) skipSpace() {
	for {
		s.rest = strings.TrimLeftFunc(s.rest, unicode.IsSpace)
		switch {
		case strings.HasPrefix(s.rest, "//"), strings.HasPrefix(s.rest, "```"):
			_, s.rest, _ = strings.Cut(s.rest, "\n")
		case strings.HasPrefix(s.rest, "/*"):
			_, s.rest, _ = strings.Cut(s.rest, "*/")
		default:
			return
		}
	}
}

func (s *scanner) take(token string) (found bool) {
	s.skipSpace()
	s.rest, found = strings.CutPrefix(s.rest, token)
	return found
}

func (s *scanner) expected(what string) error {
	if s.rest == "" {
		return fmt.Errorf("broken JSON: it ends where %s should be", what)
	}
	return fmt.Errorf("broken JSON: expected %s before %.20q", what, s.rest)
}

// value reads one value. A bare word ends at any of stops.
func (s *scanner) value(stops string) (Value, error) {
	s.skipSpace()
	source := s.rest
	switch first, _ := utf8.DecodeRuneInString(source); first {
	case '{':
		err := s.members(func(string, Value) error { return nil })
		return Value{Object, source[:len(source)-len(s.rest)]}, err
	case '[', '(':
		err := s.items(func(Value) error { return nil })
		return Value{List, source[:len(source)-len(s.rest)]}, err
	case '"', '\'', '“', '”', '„', '‘', '’':
		text, err := s.quoted()
		return Value{Quoted, text}, err
	}
	end := strings.IndexAny(source, stops)
	if end == 0 {
		return Value{}, s.expected("a value")
	}
	if end < 0 {
		s.rest = ""
		return Value{}, s.expected("a closing bracket")
	}
	word := strings.TrimSpace(source[:end])
	if s.rest = source[end:]; word == "null" || word == "None" {
		return Value{}, nil
	}
	return Value{Bare, word}, nil
}

// sequence reads from an opening bracket to its closing one.
func (s *scanner) sequence(element func(stops string) error) error {
	closing := map[byte]string{'{': "}", '[': "]", '(': ")"}[s.rest[0]]
	s.rest = s.rest[1:]
	if s.depth++; s.depth > maxDepth {
		return errors.New("the JSON is nested too deeply")
	}
	for stops := `,"` + closing; !s.take(closing); {
		if err := element(stops); err != nil {
			return err
		}
		if !s.take(",") && !strings.HasPrefix(s.rest, closing) {
			return s.expected("a comma or " + closing)
		}
	}
	s.depth--
	return nil
}

func (s *scanner) items(visit func(Value) error) error {
	return s.sequence(func(stops string) error {
		item, err := s.value(stops)
		if err != nil {
			return err
		}
		return visit(item)
	})
}

func (s *scanner) members(visit func(key string, v Value) error) error {
	return s.sequence(func(stops string) error {
		key, err := s.value(":,}")
		if err != nil {
			return err
		}
		if !s.take(":") {
			return s.expected("a colon")
		}
		v, err := s.value(stops)
		if err != nil {
			return err
		}
		return visit(key.Text, v)
	})
}

func (s *scanner) quoted() (string, error) {
	if inside, isJSON := strings.CutPrefix(s.rest, `"`); isJSON {
		if text, rest, closed := strings.Cut(inside, `"`); closed && !strings.Contains(text, `\`) { // nearly every string is this plain
			s.rest = rest
			return strings.Clone(text), nil
		}
	}
	opening, size := utf8.DecodeRuneInString(s.rest)
	closers := cmp.Or(map[rune]string{'"': `"`, '\'': `'`, '‘': "’", '’': "’"}[opening], "“”")
	var text strings.Builder
	for s.rest = s.rest[size:]; ; {
		end := strings.IndexAny(s.rest, closers+`\`)
		if end < 0 {
			s.rest = ""
			return "", s.expected("a closing quote")
		}
		text.WriteString(s.rest[:end])
		mark, size := utf8.DecodeRuneInString(s.rest[end:])
		s.rest = s.rest[end+size:]
		next := strings.TrimLeftFunc(s.rest, unicode.IsSpace)
		switch {
		case mark == '\\':
			text.WriteRune(s.escape())
		case opening == '"' || next == "" || strings.ContainsAny(next[:1], ",:}])"):
			return text.String(), nil
		default: // an apostrophe
			text.WriteRune(mark)
		}
	}
}

// escape reads what follows a backslash. Before anything unknown, the backslash stands for itself.
func (s *scanner) escape() rune {
	if s.rest == "" {
		return '\\'
	}
	if i := strings.IndexByte(`"'\/nrtbf`, s.rest[0]); i >= 0 {
		s.rest = s.rest[1:]
		return rune("\"'\\/\n\r\t\b\f"[i])
	}
	r, rest, ok := hexEscape(s.rest)
	if !ok {
		return '\\'
	}
	if s.rest = rest; utf16.IsSurrogate(r) && strings.HasPrefix(rest, `\u`) {
		if low, rest, ok := hexEscape(rest[1:]); ok {
			s.rest = rest
			return utf16.DecodeRune(r, low)
		}
	}
	return r
}

func hexEscape(text string) (r rune, rest string, ok bool) {
	digits := map[byte]int{'x': 2, 'u': 4, 'U': 8}[text[0]]
	if len(text) <= digits {
		return 0, text, false
	}
	code, err := strconv.ParseUint(text[1:1+digits], 16, 31)
	return rune(code), text[1+digits:], err == nil
}
