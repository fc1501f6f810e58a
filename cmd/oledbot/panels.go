package main

import (
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/adaptor"
	"github.com/oledbot/oledbot/driver/panel"
)

func panelsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "panels",
		Short: "List the panels and the boards",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "PANEL\tSIZE\tCONTROLLER\tBUSES\tSUPPLIES\tALSO")
			for _, p := range panel.All() {
				fmt.Fprintf(table, "%s\t%dx%d\t%s\t%s\t%s\t%s\n", p.Name, p.Width, p.Height, strings.ToUpper(string(p.Controller)),
					strings.Trim(fmt.Sprint(p.Buses), "[]"), strings.Trim(fmt.Sprint(p.Supplies), "[]"), strings.Join(append(p.Aliases, p.Part), " "))
			}
			fmt.Fprintln(table, "auto\t128x64\tdetected\ti2c\tpump external\tan SSD1306 or an SH1106, at either address")
			fmt.Fprintf(table, "\nPlatforms: %s\n", strings.Join(adaptor.Platforms(), ", "))
			return table.Flush()
		},
	}
}
