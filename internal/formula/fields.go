package formula

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/internal/field"
)

// Text gives the single value at a path as it was written, if the message itself has one there.
func (v Value) Text(path field.Path) (text string, found bool) {
	for _, key := range path {
		if v, found = v.child(key); !found {
			return "", false
		}
	}
	return v.text, v.known() && v.kind != list && v.kind != object
}

// child is the member or item under a key, unless it is only carried from an earlier message.
func (v Value) child(key string) (child Value, found bool) {
	if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(v.items) {
		return v.items[i], true
	}
	child, found = v.members[key]
	return child, found && !child.carried
}

// Fields names the first few single values in a value that is at a path, for a warning.
func (v Value) Fields(at field.Path) string {
	const mostNames, mostItems = 24, 3
	var names []string
	v.visit(slices.Clone(at), mostItems, func(path field.Path) bool {
		names = append(names, fmt.Sprintf("%.80s", path))
		return len(names) <= mostNames
	})
	if len(names) > mostNames {
		names[mostNames] = "and more"
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}

// Paths gives the place of each single value in a message, in the order of the keys.
func (v Value) Paths() iter.Seq[field.Path] {
	return func(yield func(field.Path) bool) { v.visit(nil, math.MaxInt, yield) }
}

// visit goes through at most so many items of each list, and reports whether yield wants more.
func (v Value) visit(path field.Path, mostItems int, yield func(field.Path) bool) bool {
	if v.kind != list && v.kind != object {
		return yield(slices.Clone(path))
	}
	for i, item := range v.items[:min(len(v.items), mostItems)] {
		if !item.visit(append(path, strconv.Itoa(i)), mostItems, yield) {
			return false
		}
	}
	for _, key := range slices.Sorted(maps.Keys(v.members)) {
		if !v.members[key].visit(append(path, key), mostItems, yield) {
			return false
		}
	}
	return true
}
