package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image/png"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
)

// displayFlags are named after a display's configuration keys.
var displayFlags = map[string]string{
	"panel": "the panel's `NAME`, as oledbot panels lists them (default ssd1306-128x64)", "address": "the I2C address (default 0x3C)",
	"bus-number": "the I2C or SPI bus, if not the board's usual one", "chip-select": "the SPI chip select (default 0)",
	"dc-pin": "the `PIN` on D/C, which selects SPI", "reset-pin": "the `PIN` on RES#", "supply": "pump or external",
	"rotation": "0, 90, 180 or 270", "column-offset": "the first RAM column that the glass shows",
	"contrast": "0 to 255, or a percentage", "font": "a TTF or OTF `FILE`",
}

func showCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "show [MESSAGE...]",
		Short: "Put a text, a card or a picture on a panel and leave it lit, with no broker",
		Example: `  oledbot show --panel ssd1306-128x64 Hello
  hostname -I | oledbot show --platform linux --bus-number 3
  oledbot show --panel rb132 --file cat.jpg --png preview.png
  oledbot show --config oledbot.yaml --display desk Hello`,
		RunE: show,
	}
	for name, help := range displayFlags {
		command.Flags().String(name, "", help)
	}
	command.Flags().String("png", "", "write what the panel would show to this `FILE`, and touch no hardware")
	command.Flags().StringP("display", "d", "", "with --config, the display's `NAME` (default: the first)")
	addKeyFlags(command, "platform", "port")
	addFileFlag(command)
	return command
}

func showConfig(command *cobra.Command) (*config.Config, error) {
	display, flags := map[string]string{}, overrides(command)
	for name := range displayFlags {
		if flag := command.Flag(name); flag.Changed {
			display[strings.ReplaceAll(name, "-", "_")] = flag.Value.String()
		}
	}
	if command.Flag("png").Changed {
		flags["board.platform"], flags["board.port"] = "sim", ""
	}
	if command.Flag("config").Changed {
		if len(display) > 0 {
			return nil, usagef("describe the panel by flags or by --config, not both")
		}
		return checked(config.Load(namedConfig(command), flags))
	}
	display["panel"] = cmp.Or(display["panel"], "ssd1306-128x64")
	keys, err := json.Marshal(display)
	if err != nil {
		return nil, err
	}
	c, err := config.Parse(fmt.Appendf(nil, "{board: {platform: raspi}, displays: [%s]}", keys), flags)
	if err != nil {
		return nil, usagef("%s", strings.NewReplacer("displays[0].", "--", "displays[0]: ", "", "board.", "--", "_pin:", "-pin:").Replace(err.Error()))
	}
	return c, nil
}

func show(command *cobra.Command, args []string) error {
	c, err := showConfig(command)
	if err != nil {
		return err
	}
	name := command.Flag("display").Value.String()
	i := slices.IndexFunc(c.Displays, func(d config.Display) bool { return name == "" || d.Name == name })
	if i < 0 {
		return usagef("the configuration has no display %q", name)
	}
	message, err := readMessage(command, args, c.MQTT.MaxMessage)
	if err != nil {
		return err
	}
	c.Displays = c.Displays[i : i+1]
	c.Displays[0].BridgeOptions = c.MQTT.Options // without the configured pages
	d, err := daemon.Unattended(c)
	if err != nil {
		return err
	}
	display := d.Displays[0]
	// Drawing comes before Start, so that a message that is refused leaves the panel alone.
	if err := draw(command.Context(), display, message); err != nil {
		return err
	}
	if err := d.Board.Connect(); err != nil {
		return err
	}
	if err := errors.Join(display.OLED.Start(), display.OLED.Halt(), d.Board.Finalize()); err != nil || !command.Flag("png").Changed {
		return err
	}
	var file bytes.Buffer
	if err := png.Encode(&file, display.Look()); err != nil {
		return err
	}
	return os.WriteFile(command.Flag("png").Value.String(), file.Bytes(), 0o644)
}

// draw reads the message as MQTT would, and leaves it as the driver's wanted picture.
func draw(ctx context.Context, display *daemon.Display, message []byte) error {
	scene := display.Bridge.Scene()
	if err := errors.Join(display.Bridge.Deliver(ctx, topicFor(message), message), scene.Start(), scene.Halt()); err != nil {
		return err
	}
	// Nothing stays to scroll long text, so it ends in an ellipsis.
	if text := scene.Status().Text; text != "" && !bytes.Contains(message, []byte("{")) {
		if err := display.OLED.ShowText(text); !errors.Is(err, driver.ErrNotStarted) {
			return err
		}
	}
	return nil
}
