package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/listing"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
)

var errNothingFound = errors.New(`found no devices and no topics. Check that:
- this is the broker that your devices use (--broker), and that this user may read their topics (--username)
- Home Assistant discovery is on, and retained, in Zigbee2MQTT, ESPHome or the like, under the prefix in homeassistant.prefix
- a device that retains nothing has had time to speak (--wait 5m)`)

func findCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "find [WORD...]",
		Short: "List the devices and topics on the broker, with their values",
		Long: "List the devices and topics on the broker, with their values.\n" +
			"Each word, in any case, must be in the name of a device, its model, an entity or a topic.",
		Example: `  oledbot find
  oledbot find kitchen temperature
  oledbot find --wait 1m --broker 192.168.1.10`,
		RunE: find,
	}
	addSurveyFlags(command)
	return command
}

func find(command *cobra.Command, args []string) error {
	c, err := clientConfig(command)
	if err != nil {
		return err
	}
	heard, err := survey(command, c)
	if err != nil {
		return err
	}
	devices := heard.Devices()
	list := listing.New(devices, args)
	switch {
	case len(devices) == 0:
		return errNothingFound
	case len(list.Devices) == 0:
		return fmt.Errorf("nothing matches %q among the %d found: try fewer words or none, or listen for longer with --wait 1m", strings.Join(args, " "), len(devices))
	}
	if _, err := fmt.Print(list.Table()); err != nil {
		return err
	}
	for _, note := range list.Notes() {
		command.PrintErrln(note)
	}
	if name := list.Example(); name != "" {
		command.PrintErrln("To show one:", addLine(command, name))
	}
	return nil
}

// addLine is the command that adds a name, with the same file and broker as this one.
func addLine(command *cobra.Command, name string) string {
	words := []string{programName(), "add"}
	command.Flags().Visit(func(flag *pflag.Flag) {
		value := flag.Value.String()
		if flag.Name == "broker" && strings.Contains(value, "@") {
			value = "ADDRESS" // it may hold a password
		}
		words = append(words, "--"+flag.Name, shellWord(value))
	})
	if strings.HasPrefix(name, "-") {
		words = append(words, "--")
	}
	return terminal.Printable(strings.Join(append(words, shellWord(name)), " "))
}

// programName is how the user starts this program.
func programName() string {
	switch {
	case strings.Contains(os.Args[0], "go-build"):
		return "go run ./cmd/oledbot"
	case strings.ContainsRune(os.Args[0], os.PathSeparator):
		return os.Args[0]
	}
	return "oledbot"
}

// shellWord quotes a text, if need be, so that a shell passes it on as it is.
func shellWord(text string) string {
	const harmless = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./:"
	if text != "" && strings.Trim(text, harmless) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
