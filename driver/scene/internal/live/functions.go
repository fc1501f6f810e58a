package live

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"time"
)

const addressLife = 10 * time.Second

// builtIns is the state behind the template functions.
type builtIns struct {
	now       time.Time
	ticks     bool
	address   string
	addressAt time.Time
}

func (b *builtIns) functions() template.FuncMap {
	clock := func(usual string) func(...string) string {
		return func(layout ...string) string {
			b.ticks = true
			return b.now.Format(cmp.Or(strings.Join(layout, " "), usual))
		}
	}
	// Go's own comparisons refuse to put 21.5 beside 20.
	comparison := func(holds ...int) func(a, b any) (bool, error) {
		return func(a, b any) (bool, error) {
			x, errX := toNumber(a)
			y, errY := toNumber(b)
			return slices.Contains(holds, cmp.Compare(x, y)), cmp.Or(errX, errY)
		}
	}
	return template.FuncMap{
		"time": clock("15:04"), "date": clock("Mon 2 Jan"), "hostname": os.Hostname, "ip": b.ip, "round": round,
		"lt": comparison(-1), "le": comparison(-1, 0), "gt": comparison(1), "ge": comparison(0, 1),
		"eq": equal, "ne": func(a, b any) bool { return !equal(a, b) },
	}
}

func toNumber(value any) (float64, error) {
	n, err := strconv.ParseFloat(fmt.Sprint(value), 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a number", fmt.Sprint(value))
	}
	return n, nil
}

func equal(value any, others ...any) bool {
	return slices.ContainsFunc(others, func(other any) bool { return fmt.Sprint(value) == fmt.Sprint(other) })
}

// round takes the value last, for use in a pipeline.
func round(places int, value any) (string, error) {
	n, err := toNumber(value)
	return strconv.FormatFloat(n, 'f', min(max(places, 0), 15), 64), err
}

func (b *builtIns) ip() string {
	if b.ticks = true; b.now.Sub(b.addressAt) >= addressLife {
		b.address, b.addressAt = localAddress(), b.now
	}
	return b.address
}

// localAddress prefers IPv4, and takes the interfaces in order, which puts real ones before a container's.
func localAddress() string {
	found := "no network"
	interfaces, _ := net.Interfaces() // an error leaves the lists empty
	for _, candidate := range interfaces {
		addresses, _ := candidate.Addrs()
		for _, address := range addresses {
			network, ok := address.(*net.IPNet)
			if !ok || !network.IP.IsGlobalUnicast() || candidate.Flags&net.FlagRunning == 0 {
				continue
			}
			if found = network.IP.String(); network.IP.To4() != nil {
				return found
			}
		}
	}
	return found
}
