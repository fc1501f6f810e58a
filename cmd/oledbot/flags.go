package main

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
	"github.com/oledbot/oledbot/config"
)

// keyNote marks a flag with the configuration key that it overrides.
const keyNote = "key"

// addKeyFlags gives a command some of the flags that override the configuration.
func addKeyFlags(command *cobra.Command, names ...string) {
	all := map[string]struct{ key, help string }{
		"broker":        {"mqtt.broker", "the broker's `ADDRESS`, such as tcp://localhost:1883, or none"},
		"prefix":        {"mqtt.prefix", "what topics start with (default oledbot)"},
		"username":      {"mqtt.username", "the `NAME` to log in with"},
		"password-file": {"mqtt.password_file", "a `FILE` that holds the password"},
		"mqtt-listen":   {"mqtt.listen", "the embedded broker's `ADDRESS`"},
		"platform":      {"board.platform", "the board's `NAME`, as oledbot panels lists them"},
		"port":          {"board.port", "Firmata's serial `DEVICE`, or tcp://host:port"},
		"listen":        {"http.listen", "serve the web page at this `ADDRESS`"},
		"log-level":     {"log_level", "debug, info, warn or error"},
		"keep-lit":      {"keep_lit", "leave the last picture on the panels at exit"},
	}
	for _, name := range names {
		if name == "keep-lit" {
			command.Flags().Bool(name, false, all[name].help)
		} else {
			command.Flags().String(name, "", all[name].help)
		}
		command.Flags().Lookup(name).Annotations = map[string][]string{keyNote: {all[name].key}}
	}
}

func overrides(command *cobra.Command) map[string]string {
	given := map[string]string{}
	command.Flags().Visit(func(flag *pflag.Flag) {
		for _, key := range flag.Annotations[keyNote] {
			given[key] = flag.Value.String()
		}
	})
	// A flag's path is relative to the working folder, but config would take it as relative to its file.
	if path, err := filepath.Abs(given["mqtt.password_file"]); err == nil && given["mqtt.password_file"] != "" {
		given["mqtt.password_file"] = path
	}
	return given
}

func namedConfig(command *cobra.Command) string {
	return cmp.Or(command.Flag("config").Value.String(), os.Getenv("OLEDBOT_CONFIG"))
}

// findConfig returns the empty string if there is no file.
func findConfig(command *cobra.Command) string {
	if path := namedConfig(command); path != "" {
		return path
	}
	for _, folder := range []string{".", cmp.Or(os.Getenv("CONFIGURATION_DIRECTORY"), "/etc/oledbot")} {
		for _, extension := range []string{"yaml", "yml", "toml", "json"} {
			path := filepath.Join(folder, "oledbot."+extension)
			if _, err := os.Stat(path); err == nil {
				return path
			}
		}
	}
	return ""
}

func loadConfig(command *cobra.Command, path string) (*config.Config, error) {
	if path == "" {
		return nil, usagef("no oledbot.yaml here or in /etc/oledbot: write one with `oledbot config init`, or give --config")
	}
	return checked(config.Load(path, overrides(command)))
}

func checked(c *config.Config, err error) (*config.Config, error) {
	if errors.Is(err, fs.ErrPermission) && os.Getenv("SUPERVISOR_TOKEN") == "" { // an add-on has no shell
		return nil, usagef("%w: use sudo, or join the file's group (sudo adduser $USER oledbot) and log in again", err)
	}
	if err != nil {
		return nil, usageError{err}
	}
	return c, nil
}

func printWarning(command *cobra.Command, warning string) {
	command.PrintErrln("oledbot: warning:", terminal.Printable(warning))
}
