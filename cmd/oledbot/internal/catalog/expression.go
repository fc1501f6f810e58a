package catalog

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	start    = regexp.MustCompile(`^\s*(?:value(_json)?\b|(float|int)?\s*\()`)
	step     = regexp.MustCompile(`^(?:\.get\(\s*(` + quotedText + `)\s*(?:,\s*(?:` + literal + `|\{\})\s*)?\)|\.(\w+)|\[\s*(` + quotedText + `|\d+)\s*\])`)
	filter   = regexp.MustCompile(`^\s*\|\s*(\w+)(?:\s*\(([^()]*)\))?`)
	factor   = regexp.MustCompile(`^\s*([*/])\s*(` + numeral + `)`)
	closing  = regexp.MustCompile(`^\s*\)`)
	fallback = pattern(`(?:(?:default =)? ` + literal + `)?`)
)

// scanner reads a path with filters and constant factors.
type scanner struct {
	rest string
	form
}

func arithmetic(expression string) *form {
	s := scanner{rest: expression}
	if !s.product() || strings.TrimSpace(s.rest) != "" {
		return nil
	}
	if s.scale == 1 {
		s.scale = 0
	}
	return &s.form
}

func (s *scanner) take(what *regexp.Regexp) []string {
	m := what.FindStringSubmatch(s.rest)
	if m != nil {
		s.rest = s.rest[len(m[0]):]
	}
	return m
}

func (s *scanner) product() bool {
	if !s.operand() || !s.filters() {
		return false
	}
	for m := s.take(factor); m != nil; m = s.take(factor) {
		by, _ := strconv.ParseFloat(m[2], 64) // the pattern takes only numbers
		// A filter binds tighter than * and /, so one that follows is the constant's, and may change it.
		onConstant := scanner{rest: s.rest}
		if !onConstant.filters() || onConstant.scale != 0 || onConstant.rest != s.rest && by != float64(int32(by)) {
			return false
		}
		if m[1] == "/" {
			by = 1 / by
		}
		if s.rest = onConstant.rest; !s.multiply(by) {
			return false
		}
	}
	return true
}

func (s *scanner) multiply(by float64) bool {
	if s.scale != 0 {
		by *= s.scale
	}
	s.scale, _ = strconv.ParseFloat(strconv.FormatFloat(by, 'g', 15, 64), 64) // less the noise of a binary float
	s.places = nil
	size := max(by, -by)
	return size > 1e-15 && size < 1e15
}

func (s *scanner) operand() bool {
	m := s.take(start)
	switch {
	case m == nil:
		return false
	case strings.HasSuffix(m[0], "("):
		return s.product() && s.take(closing) != nil && (m[2] == "" || s.apply(m[2], ""))
	case m[1] == "":
		return true
	}
	for m := s.take(step); m != nil; m = s.take(step) {
		key, _ := constant(m[1] + m[3])
		s.path = append(s.path, key+m[2])
	}
	return true
}

func (s *scanner) filters() bool {
	for m := s.take(filter); m != nil; m = s.take(filter) {
		if !s.apply(m[1], strings.TrimSpace(m[2])) {
			return false
		}
	}
	return true
}

// apply ignores what a filter puts in place of a missing value, since a page shows that as unknown.
func (s *scanner) apply(name, arguments string) bool {
	switch name {
	case "default", "d", "is_defined", "string", "truncate", "trim", "lower", "upper", "title", "capitalize":
		return true
	case "int", "float":
		if name == "int" && s.scale != 0 {
			s.places = new(0)
		}
		return fallback.MatchString(arguments)
	case "round":
		places, err := strconv.Atoi(arguments)
		s.places = new(min(places, mostPlaces))
		return (err == nil || arguments == "") && places >= 0
	case "multiply":
		by, err := strconv.ParseFloat(arguments, 64)
		return err == nil && s.multiply(by)
	}
	return false
}
