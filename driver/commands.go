package driver

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
)

// params is the JSON body of a Gobot command.
type params map[string]any

// addCommands offers the methods to Gobot's API. Each answers {"err": nil} or
// {"err": "text"}: an error value would be encoded as {}.
func (o *OLED) addCommands() {
	add := func(name string, run func(params) error) {
		o.AddCommand(name, func(p map[string]any) any {
			if err := run(p); err != nil {
				return map[string]any{"err": err.Error()}
			}
			return map[string]any{"err": nil}
		})
	}
	for name, method := range map[string]func() error{
		"On": o.On, "Off": o.Off, "Reset": o.Reset, "Clear": o.Clear, "Display": o.Display,
	} {
		add(name, func(params) error { return method() })
	}
	add("ShowText", func(p params) error {
		switch text := p["text"].(type) {
		case string:
			return o.ShowText(text)
		case float64:
			return o.ShowText(strconv.FormatFloat(text, 'f', -1, 64))
		}
		return p.wrong("text", "a string")
	})
	add("SetInverted", func(p params) error {
		if inverted, ok := p["inverted"].(bool); ok {
			return o.SetInverted(inverted)
		}
		return p.wrong("inverted", "true or false")
	})
	add("SetContrast", func(p params) error {
		level, err := p.whole("contrast", math.MaxUint8)
		if err != nil {
			return err
		}
		return o.SetContrast(byte(level))
	})
	add("Set", o.setCommand)
}

func (o *OLED) setCommand(p params) error {
	x, errX := p.whole("x", o.screen.Width-1)
	y, errY := p.whole("y", o.screen.Height-1)
	c, errC := p.whole("c", math.MaxUint8)
	if err := errors.Join(errX, errY, errC); err != nil {
		return err
	}
	o.Set(x, y, c)
	return nil
}

// whole reads a number of any type: JSON gives float64, and Go callers int or byte.
func (p params) whole(key string, most int) (int, error) {
	float := reflect.TypeFor[float64]()
	if value := reflect.ValueOf(p[key]); value.IsValid() && value.CanConvert(float) {
		if n := value.Convert(float).Float(); n >= 0 && n <= float64(most) && n == math.Trunc(n) {
			return int(n), nil
		}
	}
	return 0, p.wrong(key, fmt.Sprintf("a whole number from 0 to %d", most))
}

func (p params) wrong(key, wanted string) error {
	if _, given := p[key]; !given {
		return fmt.Errorf("parameter %q is missing: give %s", key, wanted)
	}
	return fmt.Errorf("parameter %q must be %s", key, wanted)
}
