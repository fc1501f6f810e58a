// Package wildcard matches MQTT topics against filters, for the bridge and the embedded broker.
package wildcard

import "strings"

// In reports whether a filter has a + or a #.
func In(filter string) bool { return strings.ContainsAny(filter, "+#") }

// Matches reports whether a broker would send a topic to a subscriber of a filter.
func Matches(filter, topic string) bool {
	if strings.HasPrefix(topic, "$") && !strings.HasPrefix(filter, "$") { // the broker's own topics must be named
		return false
	}
	more := true
	for wanted := range strings.SplitSeq(filter, "/") {
		if wanted == "#" {
			return true
		}
		if !more {
			return false
		}
		var level string
		if level, topic, more = strings.Cut(topic, "/"); wanted != "+" && wanted != level {
			return false
		}
	}
	return !more
}
