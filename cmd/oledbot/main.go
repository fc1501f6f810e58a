// Command oledbot puts MQTT messages on small OLED panels. Try `oledbot demo`.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// usageError is a mistake in the command line or the configuration.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() { os.Exit(execute()) }

func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	parsed := false
	root := &cobra.Command{
		Use:   "oledbot",
		Short: "Put MQTT messages on small OLED panels",
		Long:  "oledbot puts MQTT messages on small OLED panels.\nTo see it with no hardware and no broker, run `oledbot demo`.",

		Version: version(), SilenceErrors: true, SilenceUsage: true,
		PersistentPreRun: func(*cobra.Command, []string) { parsed = true },
	}
	root.PersistentFlags().StringP("config", "c", "", "configuration `FILE` (default: $OLEDBOT_CONFIG, or oledbot.yaml here or in /etc/oledbot)")
	root.AddCommand(demoCommand(), runCommand(), sendCommand(), showCommand(), doctorCommand(),
		panelsCommand(), configCommand(), forgetCommand(), versionCommand())
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	for line := range strings.Lines(strings.TrimSpace(err.Error())) {
		fmt.Fprintln(os.Stderr, "oledbot:", terminal.Printable(strings.TrimSpace(line)))
	}
	if !parsed {
		fmt.Fprintf(os.Stderr, "See `%s --help`.\n", command.CommandPath())
	}
	if _, misused := errors.AsType[usageError](err); misused || !parsed {
		return exitUsage
	}
	return exitFailure
}
