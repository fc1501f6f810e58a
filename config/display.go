package config

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/config/internal/tree"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/address"
	"github.com/oledbot/oledbot/internal/payload"
	"github.com/oledbot/oledbot/mqttbridge"
)

// Display is one panel, and how it is driven.
type Display struct {
	Name  string
	Panel panel.Panel
	// Auto means that [driver.NewAuto] is to find the chip, and the address unless one is given.
	// Panel is then a stand-in of the right size, named "auto".
	Auto bool
	// Wiring is how the panel is connected, with the board's defaults filled in.
	Wiring sim.Wiring
	// ButtonPin has a push button to ground. It is empty if there is none.
	ButtonPin string
	// DriverOptions is for [driver.New], and BridgeOptions for [mqttbridge.New].
	DriverOptions []driver.Option
	BridgeOptions []mqttbridge.Option

	eitherAddress bool
}

const auto = "auto"

// lookUpPanel also knows "auto".
func lookUpPanel(name string) (panel.Panel, error) {
	if !strings.EqualFold(name, auto) {
		return panel.Lookup(name)
	}
	standIn := panel.Custom(panel.SSD1306, 128, 64)
	standIn.Name = auto
	return standIn, nil
}

// Detected returns the display with the panel and the address that [driver.Detect] found.
func (d *Display) Detected(found panel.Panel, address int) Display {
	known := *d
	known.Panel, known.Wiring.Address, known.Auto, known.eitherAddress = found, address, false, false
	known.DriverOptions = append(slices.Clip(d.DriverOptions), driver.WithAddress(address))
	return known
}

// add appends the option that a key stands for, if the key is given.
func add[T, Option any](to *[]Option, s *section, key string, parse func(string) (T, error), with func(T) Option) {
	if value, ok := get(s, key, parse); ok {
		*to = append(*to, with(value))
	}
}

func readDisplay(s *section, plan *wiringPlan) (d Display) {
	problems := len(s.invalid)
	d.Panel = readPanel(s)
	d.Auto = d.Panel.Name == auto
	d.Name = s.text("name", d.Panel.Name)
	if d.Name != "" {
		s.fail("name", checkBridge(d.Name, address.Broker))
		plan.claim(s, "name", fmt.Sprintf("the name %q", strings.ToLower(d.Name)))
	}
	d.DriverOptions = []driver.Option{driver.WithName(d.Name), driver.WithIcons(plan.icons)}
	d.readWiring(s, plan)
	d.readTuning(s, plan)
	d.BridgeOptions = slices.Clone(plan.mqtt.bridgeOptions)
	if plan.mqtt.clientID != "" {
		d.BridgeOptions = append(d.BridgeOptions, mqttbridge.WithClientID(plan.mqtt.clientID+"-"+d.Name))
	}
	oled := driver.New(nil, d.Panel, d.DriverOptions...)
	good := len(s.invalid) == problems
	if good {
		s.fail("", oled.Check())
	}
	if d.Auto && len(s.invalid) == problems {
		if err := driver.New(nil, panel.Custom(panel.SH1106, 128, 64), d.DriverOptions...).Check(); err != nil {
			s.failf("panel", "auto may find an SH1106, which these settings do not suit: name the panel (%v)", err)
		}
	}
	d.BridgeOptions = append(d.BridgeOptions, readScene(s, oled, good))
	return d
}

func readPanel(s *section) (p panel.Panel) {
	if _, described := s.file["panel"].(tree.Map); !described {
		if !s.has("panel") {
			s.failf("panel", "name one, or write auto: `oledbot panels` lists them")
		}
		return getOr(s, "panel", lookUpPanel, p)
	}
	var controllers []panel.Controller
	for _, listed := range panel.All() {
		controllers = append(controllers, listed.Controller)
	}
	s.within("panel", func(s *section) {
		const largest = 132
		for _, key := range []string{"controller", "width", "height"} {
			if !s.has(key) {
				s.failf(key, "an unlisted panel needs a controller, a width and a height")
			}
		}
		p = panel.Custom(getOr(s, "controller", oneOf(slices.Compact(slices.Sorted(slices.Values(controllers)))...), panel.SSD1306),
			getOr(s, "width", between(1, largest), 128), getOr(s, "height", between(1, largest), 64), getOr(s, "init", hexBytes, nil)...)
		p.ColumnOffset = getOr(s, "column_offset", between(0, largest), 0)
	})
	return p
}

func (d *Display) readTuning(s *section, plan *wiringPlan) {
	options := &d.DriverOptions
	when := func(key string, otherwise bool, option driver.Option) {
		if getOr(s, key, yesOrNo, otherwise) {
			*options = append(*options, option)
		}
	}
	when("mirror", false, driver.WithMirror())
	when("separate_commands", false, driver.WithSeparateCommands())
	when("deep_dim", false, driver.WithDeepDim())
	when("keep_lit", plan.keepLit, driver.WithKeepLit())
	if !getOr(s, "hardware_scroll", yesOrNo, true) {
		*options = append(*options, driver.WithoutHardwareScroll())
	}
	add(options, s, "bus_share", share, driver.WithBusShare)
	add(options, s, "top_band", between(0, math.MaxInt8), driver.WithTopBand)
	add(options, s, "rotation", rotation, driver.WithRotation)
	add(options, s, "column_offset", between(0, math.MaxInt8), driver.WithColumnOffset)
	add(options, s, "contrast", contrast, driver.WithContrast)
	add(options, s, "refresh", duration, driver.WithRefresh)
	add(options, s, "reset_every", duration, driver.WithResetEvery)
	add(options, s, "max_write", between(8, 4096), driver.WithMaxWrite)
	if path := s.filePath("font"); path != "" {
		font, err := readFont(s, path)
		s.fail("font", err)
		*options = append(*options, driver.WithFont(font))
	}
}

// contrast reads what the contrast topic takes, but rounds nothing and takes no quotes.
func contrast(text string) (byte, error) {
	level, err := payload.Contrast([]byte(text))
	if err == nil {
		_, err = between(0, math.MaxUint8)(strings.TrimSpace(strings.TrimSuffix(text, "%")))
	}
	return level, err
}

// share reads a percentage, or a fraction such as 0.25.
func share(text string) (int, error) {
	digits, isPercent := strings.CutSuffix(text, "%")
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	switch {
	case err == nil && !isPercent && n == 1:
		return 0, errors.New("1 could be 1% or 100%: write one of those")
	case err == nil && !isPercent && n < 1:
		n *= 100
	}
	if err != nil || !(n >= 1 && n <= 100) {
		return 0, fmt.Errorf("%q is not a share: write 1%% to 100%%", text)
	}
	return int(math.Round(n)), nil
}

func readFont(s *section, path string) (*render.Font, error) {
	file, err := s.readFile("font", path)
	if err != nil {
		return nil, err
	}
	return render.ParseFont(file)
}
