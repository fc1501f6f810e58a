package wildcard

import "testing"

func TestAFilterMatchesAsABrokerDoes(t *testing.T) {
	for _, c := range []struct {
		filter, topic string
		want          bool
	}{
		{"a/b", "a/b", true}, {"a/b", "a/b/c", false}, {"a/b/c", "a/b", false},
		{"a/+", "a/", true}, {"a/+", "a", false}, {"+/+", "/a", true},
		{"a/#", "a", true}, {"a/+/#", "a/b", true}, {"a/+/#", "a", false},
		{"#", "$SYS/load", false}, {"+/load", "$SYS/load", false}, {"$SYS/#", "$SYS/load", true},
	} {
		if got := Matches(c.filter, c.topic); got != c.want {
			t.Errorf("%q on %q gave %v", c.filter, c.topic, got)
		}
	}
}
