package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/config"
)

// displayFlags are named after a display's configuration keys.
var displayFlags = map[string]string{
	"panel": "the panel's `NAME`, as oledbot panels lists them, or auto (default ssd1306-128x64)", "address": "the I2C address (default 0x3C)",
	"bus-number": "the I2C or SPI bus, if not the board's usual one", "chip-select": "the SPI chip select (default 0)",
	"mux-channel": "the panel's channel of an I2C multiplexer, 0 to 7", "mux-address": "the multiplexer's address (default 0x70)",
	"dc-pin": "the `PIN` on D/C, which selects SPI", "reset-pin": "the `PIN` on RES#", "supply": "pump or external",
	"rotation": "0, 90, 180 or 270", "column-offset": "the first RAM column that the glass shows",
	"contrast": "0 to 255, or a percentage", "font": "a TTF or OTF `FILE`",
	"top-band": "the `ROWS` at the top that have another colour: 16 on yellow and blue modules",
}

func addDisplayFlags(command *cobra.Command) {
	for name, help := range displayFlags {
		command.Flags().String(name, "", help)
	}
}

// describedDisplay gives the keys that the display's flags stand for.
func describedDisplay(command *cobra.Command) map[string]string {
	keys := map[string]string{}
	for name := range displayFlags {
		if flag := command.Flag(name); flag.Changed {
			keys[strings.ReplaceAll(name, "-", "_")] = flag.Value.String()
		}
	}
	return keys
}

// configUnlessDescribed finds the file, which flags that describe a display take the place of.
func configUnlessDescribed(command *cobra.Command) string {
	if len(describedDisplay(command)) > 0 {
		return ""
	}
	return findConfig(command)
}

var errTwoDescriptions = usagef("describe the panel by flags or by --config, not both")

// Each line of a configuration's error begins with a key. What follows may quote the user, and so stays as it is.
var (
	keyOfMistake = regexp.MustCompile(`(?m)^(displays\[0\]|board)\S*: `)
	flagForKey   = strings.NewReplacer("displays[0].", "--", "displays[0]: ", "", "board.", "--", "_", "-")
)

// configFromFlags makes a configuration of one display, on a Raspberry Pi unless flags or variables say otherwise.
func configFromFlags(display, flags map[string]string) (*config.Config, error) {
	display["panel"] = cmp.Or(display["panel"], "ssd1306-128x64")
	keys, _ := json.Marshal(display) // a map of strings always encodes
	c, err := config.Parse(fmt.Appendf(nil, "{board: {platform: raspi}, displays: [%s]}", keys), flags)
	if err != nil {
		return nil, usagef("%s", keyOfMistake.ReplaceAllStringFunc(err.Error(), flagForKey.Replace))
	}
	return c, nil
}
