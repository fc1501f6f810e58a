package main

import (
	"cmp"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/doctor"
)

func doctorCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "doctor",
		Short: "Check the configuration, the wiring and the broker, and draw a test card",
		Long:  "Checks the configuration, the wiring and the broker, and leaves a test card on each panel.\nStop a running oledbot first.",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			path := configUnlessDescribed(command)
			c, err := runConfig(command, path)
			if err != nil {
				return err
			}
			fmt.Printf("ok    configuration: %s\n", cmp.Or(path, "from flags"))
			return doctor.Examine(command.Context(), c, path, os.Stdout)
		},
	}
	addKeyFlags(command, "broker", "platform", "port")
	addDisplayFlags(command)
	return command
}
