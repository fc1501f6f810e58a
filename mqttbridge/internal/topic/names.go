// Package topic holds the rules for MQTT topics and filters, and says where a display's topics are.
package topic

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/oledbot/oledbot/internal/address"
)

// EveryDisplay stands in place of a display's name, to reach them all.
const EveryDisplay = "all"

const longestLevel = 128

// IsLevel is stricter than MQTT, whose brokers hang up on some of what it allows.
func IsLevel(name string) bool {
	return name != "" && len(name) <= longestLevel && utf8.ValidString(name) && name == strings.TrimSpace(name) &&
		!strings.ContainsAny(name, "/+#") && !strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsGraphic(r) })
}

// CheckDisplayName reports a name that cannot be a level of a display's topics.
func CheckDisplayName(name string) error {
	switch {
	case strings.EqualFold(name, EveryDisplay):
		return fmt.Errorf("the name %q is kept for reaching every display: choose another", name)
	case !IsLevel(name) || name == "." || name == "..":
		return fmt.Errorf("the name %.40q cannot be a topic level: write one like desk, with no /, + or #", name)
	}
	return nil
}

// CheckPrefix reports text that topics cannot start with.
func CheckPrefix(prefix string) error {
	badLevel := slices.ContainsFunc(strings.Split(prefix, "/"), func(level string) bool { return !IsLevel(level) })
	if badLevel || strings.HasPrefix(prefix, "$") {
		return fmt.Errorf("the prefix %.40q cannot start a topic: write one like home/oled, with no + or #, and no / at either end", prefix)
	}
	return nil
}

// CheckFilter reports a filter that cannot be subscribed to, or that a page cannot follow.
func CheckFilter(filter string) error {
	if _, shared := address.Unshared(filter); shared {
		return fmt.Errorf("%.80q is a shared subscription, which gets only some of a topic's messages and no retained one: write the topic alone", filter)
	}
	levels := strings.Split(filter, "/")
	for i, level := range levels {
		if level != "" && level != "+" && (level != "#" || i < len(levels)-1) && !IsLevel(strings.TrimSpace(level)) {
			return fmt.Errorf("%.80q is not a topic filter: + and # must each be a whole level, and # the last", filter)
		}
	}
	return nil
}
