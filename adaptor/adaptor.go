// Package adaptor finds Gobot's platform adaptors by name, for programs that
// choose a board at run time.
//
// The adaptors that it returns turn Gobot's panics into errors that say what to
// do, and outlive a bus device that appears late or a Firmata link that drops.
// A program that knows its board may use Gobot's adaptor directly instead.
package adaptor

import (
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/adaptor/internal/firmata"
	"github.com/oledbot/oledbot/adaptor/sim"
)

// Platforms lists the names that [New] takes on this operating system.
func Platforms() []string {
	return append([]string{"sim", "firmata"}, slices.Sorted(maps.Keys(linuxBoards()))...)
}

// New returns a board that is not yet connected. The port is for "firmata"
// alone: a serial device, or tcp://host:port. For "sim" the result is a [*sim.Adaptor].
func New(platform, port string) (gobot.Adaptor, error) {
	platform = strings.ToLower(strings.TrimSpace(platform))
	switch {
	case !slices.Contains(Platforms(), platform):
		return nil, fmt.Errorf("no platform %q on %s: choose one of %s", platform, runtime.GOOS, strings.Join(Platforms(), ", "))
	case platform == "firmata":
		return firmata.New(port)
	case port != "":
		return nil, errors.New("only the firmata platform has a port: leave it out")
	case platform == "sim":
		return sim.NewAdaptor(), nil
	}
	return linuxBoards()[platform](platform), nil
}
