package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/config"
)

func configCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "config",
		Short: "Write or check a configuration file",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return usagef("say `config init` or `config check`") },
	}
	command.AddCommand(&cobra.Command{
		Use:   "init [FILE]",
		Short: "Write an example to oledbot.yaml, or with - to standard output",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			return writeExample(cmp.Or(strings.Join(args, ""), namedConfig(command), "oledbot.yaml"))
		},
	}, &cobra.Command{
		Use:   "check [FILE]",
		Short: "Check a configuration, without touching a panel or a broker",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			path := cmp.Or(strings.Join(args, ""), findConfig(command))
			c, err := loadConfig(command, path)
			if err != nil {
				return err
			}
			for _, warning := range c.Warnings {
				printWarning(command, warning)
			}
			if len(c.Mistakes) > 0 {
				return usageError{errors.Join(c.Mistakes...)}
			}
			fmt.Printf("The configuration is good, for platform %s.\n", c.Board.Platform)
			for _, d := range c.Displays {
				reached := d.Panel.Name
				if d.Auto {
					reached = "the SSD1306 or SH1106 that is found"
				}
				fmt.Printf("  %s/%s/text reaches %s on %s\n", c.MQTT.Prefix, d.Name, reached, d.Place())
			}
			return nil
		},
	})
	return command
}

func writeExample(path string) error {
	if path == "-" {
		_, err := fmt.Print(config.Example())
		return err
	}
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".toml" || extension == ".json" {
		return usagef("the example is YAML: name the file .yaml")
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o640)
	if errors.Is(err, fs.ErrExist) {
		return usagef("%s exists already: move it away, or name another file", path)
	}
	if err != nil {
		return err
	}
	_, err = file.WriteString(config.Example())
	if err = errors.Join(err, file.Close()); err == nil {
		fmt.Printf("Wrote %s. Set board.platform and your panel in it, then run `oledbot doctor`.\n", path)
	}
	return err
}
