package address

import "strings"

// Unshared reports whether an MQTT filter is a shared subscription, and gives the filter that it shares.
func Unshared(filter string) (plain string, shared bool) {
	switch first, rest, _ := strings.Cut(filter, "/"); {
	case strings.EqualFold(first, "$share"): // the embedded broker takes any case
		_, plain, _ = strings.Cut(rest, "/") // after the group's name
	case first == "$queue":
		plain = rest
	default:
		return filter, false
	}
	plain, _ = Unshared(plain) // it may have both prefixes
	return plain, true
}
