package config

import (
	"strings"
	"testing"
	"time"
)

func TestANightIsReadOrItsMistakeNamed(t *testing.T) {
	for text, want := range map[string]time.Duration{"22:00": 22 * time.Hour, "7:30": 450 * time.Minute, "10 pm": 22 * time.Hour, "24:00": 0, "06:00:00": 6 * time.Hour} {
		if got, err := timeOfDay(text); err != nil || got != want {
			t.Errorf("%s gave %v and %v", text, got, err)
		}
	}
	file := func(night string) string { return onSim + "displays: [{panel: zjy004, night: " + night + "}]" }
	for night, want := range map[string]string{
		`{from: 22, to: "7:00"}`: "not a time of day", `{from: "22:00"}`: "give both ends", `{from: "0:00", to: "24:00"}`: "the same time", "true": "keys and values",
	} {
		if _, err := Parse([]byte(file(night)), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v", night, err)
		}
	}
	if keys := parse(t, file("{from: 22:00, to: 7:00, sleep: true}")).NeedsRestart(parse(t, file(""))); keys != nil {
		t.Errorf("a reload does not change %s", keys)
	}
}
