package lenient

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"
)

const (
	day         = 24 * time.Hour
	longestSpan = 10 * 366 * day
)

var (
	clockTime   = regexp.MustCompile(`(\d+):(\d\d):(\d\d(?:\.\d+)?)$`)
	slashedDate = regexp.MustCompile(`^(\d{4})/(\d\d)/`) // the year comes first, so the day cannot be taken for the month
	longUnits   = regexp.MustCompile(`([smhd])(?:ec(?:ond)?|in(?:ute)?|our|r|ay)s?`)
	uptime      = regexp.MustCompile(`^(\d+)t(\d\d:\d\d:\d\d)$`) // Tasmota's days and time
	isoSpan     = regexp.MustCompile(`^p(\d+d)?(?:t(.+))?$`)
)

// Span reads seconds, or text such as "5m", "0:05:00", "0T00:05:00", "1 day, 0:00:00" or "PT5M". Empty text is 0.
func Span(text string) (time.Duration, error) {
	word := longUnits.ReplaceAllString(strings.ReplaceAll(Word(text), " ", ""), "$1")
	word = clockTime.ReplaceAllString(isoSpan.ReplaceAllString(uptime.ReplaceAllString(word, "${1}d$2"), "$1$2"), "${1}h${2}m${3}s")
	days, rest, hasDays := strings.Cut(word, "d")
	if !hasDays {
		days, rest = "0", word
	}
	count, errDays := Number(days)
	seconds, errRest := Number(cmp.Or(strings.TrimPrefix(rest, ","), "0"))
	if errRest != nil {
		var d time.Duration
		d, errRest = time.ParseDuration(strings.TrimPrefix(rest, ","))
		seconds = d.Seconds()
	}
	if seconds += count * day.Seconds(); errDays != nil || errRest != nil || math.Abs(seconds) > longestSpan.Seconds() {
		return 0, fmt.Errorf(`%.40q is not a time: use seconds, or text such as "5m"`, text)
	}
	return time.Duration(math.Round(seconds * float64(time.Second))), nil
}

var attachZone = strings.NewReplacer(" UTC", "Z", " +", "+", " -", "-")

// Moment reads ISO 8601, which is in local time unless it has a zone, or Unix time in seconds down to nanoseconds.
func Moment(text string) (time.Time, error) {
	// Seconds from 1973 to 5138. The same years in each finer unit begin where those in the one before end.
	const earliest, latest = 1e8, 1e11
	if n, err := Number(text); err == nil {
		for _, perSecond := range []float64{1, 1e3, 1e6, 1e9} {
			if seconds := n / perSecond; seconds >= earliest && seconds < latest {
				return time.UnixMilli(int64(math.Round(seconds * 1000))), nil
			}
		}
	}
	word := attachZone.Replace(strings.ToUpper(Word(text)))
	word = strings.Replace(slashedDate.ReplaceAllString(word, "$1-$2-"), " ", "T", 1)
	for _, clock := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04", "20060102T150405", "2006-01-02"} {
		for _, zone := range []string{"Z07:00", "", "Z0700", "Z07"} {
			if moment, err := time.ParseInLocation(clock+zone, word, time.Local); err == nil {
				return moment, nil
			}
		}
	}
	return time.Time{}, fmt.Errorf("%.40q is not a moment: use ISO 8601, such as 2026-05-06T10:03:00Z, or Unix time", text)
}
