package formula

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strings"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/lenient"
)

// skew is how far a sender's clock may be ahead of this machine's.
const skew = time.Minute

// present makes the functions time and date.
func present(usual string) func(*run, []Value) Value {
	return func(r *run, args []Value) Value {
		var layout []string
		for _, arg := range args {
			if !arg.known() || !arg.sent.IsZero() {
				r.warn("time and date take only a layout: for a moment in a message, use clock")
				return Value{}
			}
			layout = append(layout, arg.text)
		}
		r.tick(time.Second)
		return textOf(clock.Calendar(r.Now).Format(cmp.Or(strings.Join(layout, " "), usual)))
	}
}

func (r *run) needMoment(v Value) (at time.Time, ok bool) {
	if v.noValue() || v.text == "0" { // a device whose clock is not set
		return at, false
	}
	at, err := lenient.Moment(v.text)
	if err != nil {
		r.warn("%w", err)
	}
	return at, err == nil
}

func timeOfDay(r *run, args []Value) Value {
	v, layout := args[len(args)-1], "15:04"
	at, ok := r.needMoment(v)
	if !ok {
		return v.asUnknown()
	}
	if len(args) > 1 {
		layout = args[0].text
	}
	return textOf(at.Local().Format(layout))
}

// ago prints as a duration, and counts as seconds.
func ago(r *run, args []Value) Value {
	at, ok := r.needMoment(args[0])
	if !ok {
		return args[0].asUnknown()
	}
	r.tick(time.Second)
	seconds := (clock.Calendar(r.Now).UnixMilli() - at.UnixMilli()) / 1000
	if seconds < 0 && float64(-seconds) < skew.Seconds() {
		seconds = 0
	}
	return Value{kind: number, text: spell(seconds), seconds: big.NewRat(seconds, 1)}
}

func duration(r *run, args []Value) Value {
	const longest = 1 << 53
	v := args[0]
	if span, err := lenient.Span(v.text); err == nil && v.kind == text && !v.noValue() {
		return textOf(spell(int64(span.Seconds())))
	}
	n, ok := r.needNumber(v)
	if !ok {
		return v.asUnknown()
	}
	seconds, _ := n.Float64()
	if math.Abs(seconds) > longest {
		return Value{}
	}
	return textOf(spell(int64(seconds)))
}

// spell gives the whole seconds or minutes, or above an hour the two largest units.
func spell(seconds int64) string {
	const minute, hour, day = 60, 60 * 60, 24 * 60 * 60
	two := func(large int64, largeUnit string, small int64, smallUnit string) string {
		if small == 0 {
			return fmt.Sprint(large, " ", largeUnit)
		}
		return fmt.Sprint(large, " ", largeUnit, " ", small, " ", smallUnit)
	}
	switch {
	case seconds < 0:
		return "-" + spell(-seconds)
	case seconds < minute:
		return fmt.Sprint(seconds, " s")
	case seconds < hour:
		return fmt.Sprint(seconds/minute, " min")
	case seconds < day:
		return two(seconds/hour, "h", seconds%hour/minute, "min")
	}
	return two(seconds/day, "d", seconds%day/hour, "h")
}
