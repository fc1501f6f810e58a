//go:build linux

package linux

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"gobot.io/x/gobot/v2/platforms/adaptors"
	"gobot.io/x/gobot/v2/platforms/raspi"
	"gobot.io/x/gobot/v2/system"
)

const usualI2CBus = 1

type raspberryPi struct{ *raspi.Adaptor }

// RaspberryPi is Gobot's adaptor with a safer default bus.
func RaspberryPi() Platform { return raspberryPi{raspi.NewAdaptor(LocatePins())} }

// DefaultI2cBus distrusts Gobot's 0, which it also gives when it cannot read the board's revision.
func (r raspberryPi) DefaultI2cBus() int {
	_, errFirst := os.Stat("/dev/i2c-0")
	_, errUsual := os.Stat("/dev/i2c-1")
	if errFirst == nil && errUsual != nil {
		return r.Adaptor.DefaultI2cBus()
	}
	return usualI2CBus
}

// fortyPinHeader has the lines of the pins that the first boards lack, or wire differently.
var fortyPinHeader = map[string]int{
	"3": 2, "5": 3, "13": 27, "29": 5, "31": 6, "32": 12, "33": 13, "35": 19, "36": 16, "37": 26, "38": 20, "40": 21,
}

// orFortyPin locates the pins that Gobot refuses when it cannot read the revision, as under a 64-bit mainline kernel.
func orFortyPin(pin string, err error) error {
	if number, ok := fortyPinHeader[pin]; ok && err != nil && strings.HasSuffix(err.Error(), "revision 0") {
		return &locatedError{place{"gpiochip0", number}}
	}
	return err
}

func (r raspberryPi) DigitalWrite(pin string, level byte) error {
	return orFortyPin(pin, r.Adaptor.DigitalWrite(pin, level))
}

func (r raspberryPi) DigitalRead(pin string) (int, error) {
	level, err := r.Adaptor.DigitalRead(pin)
	return level, orFortyPin(pin, err)
}

type generic struct {
	*adaptors.DigitalPinsAdaptor
	*adaptors.I2cBusAdaptor
	name string
}

// Generic is any Linux machine, with any bus and any GPIO line.
func Generic() Platform {
	sys := system.NewAccesser()
	return &generic{
		DigitalPinsAdaptor: adaptors.NewDigitalPinsAdaptor(sys, translatePin, LocatePins()),
		I2cBusAdaptor:      adaptors.NewI2cBusAdaptor(sys, anyBus, usualI2CBus),
	}
}

var pinName = regexp.MustCompile(`^(?:(gpiochip\d+):)?(\d{1,6})$`)

func translatePin(pin string) (chip string, line int, err error) {
	parts := pinName.FindStringSubmatch(pin)
	if parts == nil {
		return "", 0, fmt.Errorf("%q is not a valid pin", pin)
	}
	line, err = strconv.Atoi(parts[2])
	return cmp.Or(parts[1], "gpiochip0"), line, err
}

func (g *generic) Name() string { return g.name }

func (g *generic) SetName(name string) { g.name = name }

func (g *generic) Connect() error {
	return errors.Join(g.DigitalPinsAdaptor.Connect(), g.I2cBusAdaptor.Connect())
}

func (g *generic) Finalize() error {
	return errors.Join(g.DigitalPinsAdaptor.Finalize(), g.I2cBusAdaptor.Finalize())
}
