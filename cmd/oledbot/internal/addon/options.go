package addon

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const fromOptions = "from-options.json"

// keys is the options, or the display that is made of them.
type keys map[string]json.RawMessage

// writeFromOptions makes the options one display. Most have the names of its keys, and all are checked as those are.
func writeFromOptions(optionsPath, path string, log *slog.Logger) error {
	options, err := os.ReadFile(optionsPath)
	if err != nil {
		return fmt.Errorf("this command is for Home Assistant's add-on, and its options are missing: elsewhere, use `oledbot run` (%w)", err)
	}
	var display keys
	if json.Unmarshal(options, &display) != nil {
		return fmt.Errorf("%s is not JSON: save the add-on's options again", optionsPath)
	}
	// The form saves a field that was emptied.
	maps.DeleteFunc(display, func(_ string, value json.RawMessage) bool { return string(value) == `""` })
	if err := errors.Join(display.numberTheBus(log), display.gatherNight()); err != nil {
		return err
	}
	file, err := json.Marshal(map[string][]keys{"displays": {display}})
	if err != nil {
		return err
	}
	return os.WriteFile(path, file, 0o600)
}

// numberTheBus turns the device that the user picked into a bus_number.
func (k keys) numberTheBus(log *slog.Logger) error {
	picked, given := k["device"]
	if !given {
		return nil
	}
	delete(k, "device")
	var path string
	_ = json.Unmarshal(picked, &path) // anything but a string is refused below
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	digits, isI2C := strings.CutPrefix(filepath.Base(path), "i2c-")
	bus, err := strconv.Atoi(digits)
	if !isI2C || err != nil {
		return fmt.Errorf("%s is not an I2C device: under Configuration, pick one like /dev/i2c-1", picked)
	}
	number := strconv.Itoa(bus)
	if other, both := k["bus_number"]; both && string(other) != number {
		log.Warn("the I2C device is used, and the bus number is not", "device", path, "bus_number", string(other))
	}
	k["bus_number"] = json.RawMessage(number)
	return nil
}

// gatherNight nests the night's options, which are flat because the Supervisor cannot make a group optional.
func (k keys) gatherNight() (err error) {
	night := keys{}
	for _, key := range []string{"from", "to", "sleep"} {
		if value, given := k["night_"+key]; given && string(value) != "false" {
			night[key] = value
		}
		delete(k, "night_"+key)
	}
	if len(night) == 0 {
		return nil
	}
	if night["from"] == nil || night["to"] == nil {
		return errors.New("the night needs both ends: under Configuration, set night_from and night_to, as in 22:00 and 07:00")
	}
	k["night"], err = json.Marshal(night)
	return err
}
