// Package field reads and writes the place of a value in a message, such as ENERGY.Power[1] or ["a.b"].
package field

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Path is the keys that lead to a value. A list's keys are its indexes. The empty path is the whole message.
type Path []string

var (
	step     = regexp.MustCompile(`^(?:\.?\[ *(?:(\d+)|("(?:[^"\\]|\\.)*")|'([^']*)') *\]|\.([^.\[\]]+))`)
	plainKey = regexp.MustCompile(`^[\pL_][\pL\d_:/-]*$`)
	index    = regexp.MustCompile(`^(0|[1-9]\d*)$`)
)

// Parse reads a path. "." and "" are the whole message.
func Parse(text string) (path Path, err error) {
	if text == "." || text == "" {
		return nil, nil
	}
	for rest := "." + strings.TrimPrefix(text, "."); rest != ""; {
		parts := step.FindStringSubmatch(rest)
		if parts != nil && parts[2] != "" {
			parts[2], err = strconv.Unquote(parts[2])
		}
		if parts == nil || err != nil || strings.Contains(parts[4], "{{") {
			return nil, fmt.Errorf(`%.60q is not a field: write one like temperature, ENERGY.Power[1] or ["a.b"], with no {{ }}`, text)
		}
		path, rest = append(path, strings.Join(parts[1:], "")), rest[len(parts[0]):]
	}
	return path, nil
}

// String writes the path as [Parse] reads it.
func (p Path) String() string {
	var text strings.Builder
	for _, key := range p {
		switch {
		case index.MatchString(key):
			text.WriteString("[" + key + "]")
		case plainKey.MatchString(key):
			text.WriteString("." + key)
		default:
			text.WriteString("[" + strconv.Quote(key) + "]")
		}
	}
	if len(p) == 0 {
		return "."
	}
	return strings.TrimPrefix(text.String(), ".")
}
