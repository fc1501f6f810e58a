package config

import (
	"fmt"
	"strings"
	"time"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
)

// readNight gives nil if there is none.
func readNight(s *section, oled *driver.OLED) (option scene.Option) {
	given := s.has("night")
	s.within("night", func(s *section) {
		from, hasFrom := get(s, "from", timeOfDay)
		to, hasTo := get(s, "to", timeOfDay)
		night := scene.Night{From: from, To: to, Sleep: getOr(s, "sleep", yesOrNo, false)}
		if level, ok := get(s, "contrast", contrast); ok {
			night.Contrast = &level
		}
		switch {
		case hasFrom && hasTo:
			option = scene.WithNight(night)
			s.fail("", scene.New(oled, option).Check())
		case given && (!s.has("from") || !s.has("to")):
			s.failf("", `give both ends, as in night: {from: "22:00", to: "07:00"}`)
		}
	})
	return option
}

// timeOfDay reads a clock's reading as the time since midnight.
func timeOfDay(text string) (time.Duration, error) {
	word := strings.ReplaceAll(strings.ToUpper(text), " ", "")
	if word == "24:00" {
		return 0, nil
	}
	for _, layout := range []string{"15:04", "15:04:05", "3:04PM", "3PM"} {
		if reading, err := time.Parse(layout, word); err == nil {
			return reading.Sub(reading.Truncate(24 * time.Hour)), nil
		}
	}
	return 0, fmt.Errorf(`%q is not a time of day: write one like "22:00" or "7:30"`, text)
}
