package main

import (
	"errors"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/addon"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/service"
)

// addonCommand is `run`, in an environment that is filled in from Home Assistant's Supervisor.
func addonCommand() *cobra.Command {
	var places addon.Places
	command := runCommand()
	command.Use, command.Short, command.Hidden = "addon", "Run as Home Assistant's add-on", true
	command.Long, command.Example = "", ""
	command.RunE = func(command *cobra.Command, _ []string) error {
		prepared, err := addon.Prepare(command.Context(), places, slog.New(service.NewLogHandler(command.ErrOrStderr(), slog.LevelInfo)))
		if err != nil {
			return err
		}
		for name, value := range prepared.Variables {
			if os.Getenv(name) == "" {
				err = errors.Join(err, os.Setenv(name, value))
			}
		}
		if err != nil {
			return err
		}
		return run(command, prepared)
	}
	command.Flags().StringVar(&places.Supervisor, "supervisor", "http://supervisor", "the Supervisor's `URL`")
	command.Flags().StringVar(&places.Data, "data-folder", "/data", "the `FOLDER` with options.json")
	command.Flags().StringVar(&places.Config, "config-folder", "/config", "the `FOLDER` that may hold oledbot.yaml")
	return command
}
