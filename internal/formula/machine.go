package formula

import (
	"cmp"
	"os"
	"strconv"
	"time"

	"github.com/oledbot/oledbot/internal/host"
)

func hostname(r *run, _ []Value) Value {
	r.tick(host.Period)
	name, err := os.Hostname()
	if err != nil {
		return Value{}
	}
	return textOf(name)
}

func ip(r *run, args []Value) Value {
	r.tick(host.Period)
	if len(args) == 0 {
		return textOf(cmp.Or(host.Address("", r.Now), "no network"))
	}
	if address := host.Address(args[0].text, r.Now); address != "" && !args[0].noValue() {
		return textOf(address)
	}
	return args[0].asUnknown()
}

// gauge makes a function of one of this machine's readings, which is unknown where it has none.
func gauge(read func(now time.Time) (float64, bool), places int) func(*run, []Value) Value {
	return func(r *run, _ []Value) Value {
		r.tick(host.Period)
		reading, ok := read(r.Now)
		if !ok {
			return Value{}
		}
		return Value{kind: number, text: strconv.FormatFloat(reading, 'f', places, 64)}
	}
}
