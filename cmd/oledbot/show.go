package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/png"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/internal/charset"
	"github.com/oledbot/oledbot/internal/payload"
)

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
	addDisplayFlags(command)
	command.Flags().String("png", "", "write what the panel would show to this `FILE`, and touch no hardware")
	command.Flags().StringP("display", "d", "", "with --config, the display's `NAME` (default: the first)")
	addKeyFlags(command, "platform", "port")
	addFileFlag(command)
	return command
}

func showConfig(command *cobra.Command) (*config.Config, error) {
	display, flags := describedDisplay(command), overrides(command)
	if command.Flag("png").Changed {
		flags["board.platform"], flags["board.port"] = "sim", ""
	}
	switch {
	case !command.Flag("config").Changed:
		return configFromFlags(display, flags)
	case len(display) > 0:
		return nil, errTwoDescriptions
	}
	return checked(config.Load(namedConfig(command), flags))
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
	c.Displays[i].BridgeOptions = c.MQTT.Options // without the configured pages
	// The other displays are made too, but never started: one of their multiplexers may have been left open.
	d, err := daemon.Unattended(c)
	if err != nil {
		return err
	}
	display := d.Displays[i]
	// Drawing comes before Start, so that a message that is refused leaves the panel alone.
	warnings, err := draw(command.Context(), display, c.MQTT, message)
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		printWarning(command, warning.Error())
	}
	if err := d.Board.Connect(); err != nil {
		return err
	}
	if err := errors.Join(display.OLED.Start(), display.OLED.Halt(), d.Board.Finalize()); err != nil {
		return err
	}
	if display.Auto && display.Glass == nil {
		found := display.Detected(display.OLED.Panel(), display.OLED.Address())
		command.PrintErrf("oledbot: found %s on %s\n", found.Panel.Name, found.Place())
	}
	if !command.Flag("png").Changed {
		return nil
	}
	var file bytes.Buffer
	if err := png.Encode(&file, display.Look()); err != nil {
		return err
	}
	return os.WriteFile(command.Flag("png").Value.String(), file.Bytes(), 0o644)
}

// draw reads the message as MQTT would, and leaves it as the driver's wanted picture.
func draw(ctx context.Context, display *daemon.Display, c config.MQTT, message []byte) (warnings []error, err error) {
	if topicFor(message) == "bitmap" {
		scene := display.Bridge.Scene()
		warnings, err = display.Bridge.Submit(ctx, "bitmap", message)
		return warnings, errors.Join(err, scene.Start(), scene.Halt())
	}
	coding, err := charset.Lookup(c.Charset)
	if err != nil {
		return nil, err
	}
	card, warnings, err := payload.CardFor(display.OLED.Screen(), coding.ToUTF8(message))
	switch {
	case err != nil:
		return nil, err
	case !card.Expires.IsZero() && time.Now().After(card.Expires):
		return nil, fmt.Errorf("the card expired at %s", card.Expires.Format(time.RFC3339))
	case !card.Expires.IsZero() || card.Lifetime > 0:
		warnings = append(warnings, errors.New("nothing stays running to take the card down when its time is up: use `oledbot run` for that"))
	}
	// Nothing stays to scroll what is too long either, so it ends in an ellipsis.
	card.Scroll = new(false)
	if len(card.Rows) > 0 && card.Face+card.Look == "" && len(card.Image) == 0 {
		if clip, err := display.OLED.Screen().Card(card); err == nil && clip.Length() > 0 {
			warnings = append(warnings, errors.New("not all of the rows fit, and nothing stays running to let them take turns"))
		}
	}
	if err := display.OLED.ShowCard(card); !errors.Is(err, driver.ErrNotStarted) {
		return nil, err
	}
	return warnings, nil
}
