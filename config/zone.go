package config

import (
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"time"
)

// zoneWarning says why a value of TZ has no effect, or is empty. Go falls back to UTC in silence.
func zoneWarning(tz string) string {
	name := strings.TrimPrefix(tz, ":")
	switch {
	case name == "":
		return ""
	case runtime.GOOS == "windows":
		return fmt.Sprintf("TZ=%.80q has no effect on Windows, where the system's time zone is used", tz)
	case time.Local.String() != "UTC" || regexp.MustCompile(`^((Etc/)?UTC|(UTC|GMT)[+-]?0+)$`).MatchString(name):
		return ""
	}
	_, errKnown := time.LoadLocation("Europe/Berlin")
	return fmt.Sprintf("TZ=%.80q has no effect, so times are in UTC: %s", tz, zoneAdvice(name, errKnown == nil))
}

func zoneAdvice(name string, hasDatabase bool) string {
	switch {
	case strings.HasPrefix(name, "/"):
		return "that file is missing, cannot be read or holds no time zone"
	case regexp.MustCompile(`^([A-Za-z]{3,}|<[^>]+>)[+-]?\d`).MatchString(name):
		return "a rule or an offset is not read, so write a zone's name, such as Europe/Berlin"
	case !hasDatabase:
		return "this machine has no time zone database, so install the package tzdata"
	}
	return "no zone has that name, so check its spelling and its capitals, as in America/New_York"
}
