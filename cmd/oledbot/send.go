package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/internal/address"
	"github.com/oledbot/oledbot/mqttbridge"
)

var clientFlags = []string{"broker", "prefix", "username", "password-file"}

// clientConfig falls back on the defaults if there is no file, or if the one that it found may not be read.
func clientConfig(command *cobra.Command) (*config.Config, error) {
	if path := findConfig(command); path != "" {
		if namedConfig(command) != "" || !isForbidden(path) {
			return loadConfig(command, path)
		}
		if !brokerIsGiven(command) {
			command.PrintErrf("oledbot: may not read %s, so trying %s: give --broker, or join the group oledbot\n", path, address.Broker)
		}
	}
	return clientConfigFromFlags(command)
}

// clientConfigFromFlags has a display only because every configuration needs one.
func clientConfigFromFlags(command *cobra.Command) (*config.Config, error) {
	flags := overrides(command)
	flags["board.platform"], flags["board.port"] = "sim", ""
	return checked(config.Parse([]byte("displays: [{panel: zjy004}]"), flags))
}

func brokerIsGiven(command *cobra.Command) bool {
	return overrides(command)["mqtt.broker"] != "" || os.Getenv("OLEDBOT_MQTT_BROKER") != ""
}

func isForbidden(path string) bool {
	file, err := os.Open(path)
	if err == nil {
		_ = file.Close() // nothing was written
	}
	return errors.Is(err, fs.ErrPermission)
}

func withClient(ctx context.Context, c *config.Config, use func(*mqttbridge.Client) error) error {
	if c.MQTT.Broker == "none" {
		return usagef(`this command needs a broker, and mqtt.broker is "none": give --broker, or set it to an address or to "embedded"`)
	}
	client, err := mqttbridge.Dial(ctx, c.MQTT.Broker, c.MQTT.Options...)
	if err != nil {
		return err
	}
	defer client.Close()
	if err = use(client); errors.Is(err, mqttbridge.ErrBadTopic) {
		return usageError{err}
	}
	return err
}

func sendCommand() *cobra.Command {
	var display, topic string
	var retain bool
	command := &cobra.Command{
		Use:   "send [MESSAGE...]",
		Short: "Publish a message from the arguments, a file or standard input",
		Example: `  oledbot send Hello
  oledbot send --display desk --topic contrast 40%
  oledbot send --file cat.png
  uptime | oledbot send --topic page/load --retain
  journalctl -f -o cat | oledbot send --topic log`,
		RunE: func(command *cobra.Command, args []string) error {
			c, err := clientConfig(command)
			if err != nil {
				return err
			}
			if len(args) == 0 && slices.Contains([]string{"reset", "clear", "dismiss", "next"}, topic) {
				args = []string{"PRESS"}
			}
			if topic == "log" && !isInArguments(args) {
				from, err := openInput(command, args)
				if err != nil {
					return err
				}
				defer from.Close()
				return (&logSender{command: command, config: c, display: display, retain: retain}).follow(from)
			}
			message, err := readMessage(command, args, c.MQTT.MaxMessage)
			if err != nil {
				return err
			}
			err = withClient(command.Context(), c, func(client *mqttbridge.Client) error {
				warnings, err := client.Submit(command.Context(), display, cmp.Or(topic, topicFor(message)), message, retain)
				for _, warning := range warnings {
					printWarning(command, warning.Error())
				}
				return err
			})
			if errors.Is(err, mqttbridge.ErrNoListener) {
				printNoListener(command, c, display)
				return nil
			}
			return err
		},
	}
	command.Flags().StringVarP(&display, "display", "d", "all", "the display's `NAME`")
	command.Flags().StringVarP(&topic, "topic", "t", "", "such as notify, page/ID or contrast (default: text, or bitmap for a picture)")
	command.Flags().BoolVarP(&retain, "retain", "r", false, "have the broker keep it for the display's next start")
	addFileFlag(command)
	addKeyFlags(command, clientFlags...)
	return command
}

func printNoListener(command *cobra.Command, c *config.Config, display string) {
	command.PrintErrf("oledbot: sent, but no display under %s/%s is online\n", c.MQTT.Prefix, display)
}

func forgetCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "forget DISPLAY",
		Short: "Remove a display from Home Assistant, and its retained state, text and settings from the broker",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			c, err := clientConfig(command)
			if err == nil {
				err = withClient(command.Context(), c, func(client *mqttbridge.Client) error { return client.Forget(command.Context(), args[0]) })
			}
			if err != nil {
				return err
			}
			fmt.Printf("Removed %q. If it still runs with discovery on, it comes back at its next connection.\n", args[0])
			return nil
		},
	}
	addKeyFlags(command, clientFlags...)
	return command
}
