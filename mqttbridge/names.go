package mqttbridge

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	everyDisplay = "all"
	longestLevel = 128
)

// isLevel is stricter than MQTT, whose brokers hang up on some of what it allows.
func isLevel(name string) bool {
	return name != "" && len(name) <= longestLevel && utf8.ValidString(name) && name == strings.TrimSpace(name) &&
		!strings.ContainsAny(name, "/+#") && !strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsGraphic(r) })
}

func isTopic(topic string) bool {
	return !slices.ContainsFunc(strings.Split(topic, "/"), func(level string) bool { return !isLevel(level) })
}

func checkDisplayName(name string) error {
	switch {
	case strings.EqualFold(name, everyDisplay):
		return fmt.Errorf("the name %q is kept for reaching every display: choose another", name)
	case !isLevel(name) || name == "." || name == "..":
		return fmt.Errorf("the name %.40q cannot be a topic level: write one like desk, with no /, + or #", name)
	}
	return nil
}

func checkPrefix(prefix string) error {
	if !isTopic(prefix) || strings.HasPrefix(prefix, "$") {
		return fmt.Errorf("the prefix %.40q cannot start a topic: write one like home/oled, with no + or #, and no / at either end", prefix)
	}
	return nil
}

func checkFilter(filter string) error {
	levels := strings.Split(filter, "/")
	for i, level := range levels {
		if level != "" && level != "+" && (level != "#" || i < len(levels)-1) && !isLevel(strings.TrimSpace(level)) {
			return fmt.Errorf("%.80q is not a topic filter: + and # must each be a whole level, and # the last", filter)
		}
	}
	return nil
}

func matches(filter, topic string) bool {
	wanted, got := strings.Split(filter, "/"), strings.Split(topic, "/")
	for i, level := range wanted {
		if level == "#" {
			return true
		}
		if i == len(got) || level != "+" && level != got[i] {
			return false
		}
	}
	return len(wanted) == len(got)
}
