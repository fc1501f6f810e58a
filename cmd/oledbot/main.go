// Command oledbot puts MQTT messages on small OLED panels. Try `oledbot demo`.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/service"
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
	// Go's own exit status for a crash is 2, which says "wrong configuration, do not restart". This makes it SIGABRT.
	debug.SetTraceback("crash")
	ctx, unhook := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer unhook()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	parsed := false
	root := &cobra.Command{
		Use:   "oledbot",
		Short: "Put MQTT messages on small OLED panels",
		Long:  "oledbot puts MQTT messages on small OLED panels.\nTo see it with no hardware and no broker, run `oledbot demo`.",

		Version: version(), SilenceErrors: true, SilenceUsage: true,
		PersistentPreRun: func(command *cobra.Command, _ []string) {
			parsed = true
			catchSignals(command, stop)
		},
	}
	root.PersistentFlags().StringP("config", "c", "", "configuration `FILE` (default: $OLEDBOT_CONFIG, or oledbot.yaml here or in /etc/oledbot)")
	root.AddCommand(demoCommand(), runCommand(), findCommand(), addCommand(), sendCommand(), showCommand(), doctorCommand(),
		panelsCommand(), configCommand(), forgetCommand(), versionCommand(), addonCommand(), healthCommand())
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	for line := range strings.Lines(strings.TrimSpace(err.Error())) {
		fmt.Fprintln(os.Stderr, service.ErrorPrefix()+"oledbot:", terminal.Printable(strings.TrimSpace(line)))
	}
	if !parsed {
		fmt.Fprintf(os.Stderr, "See `%s --help`.\n", command.CommandPath())
	}
	if _, misused := errors.AsType[usageError](err); misused || !parsed {
		return exitUsage
	}
	return exitFailure
}
