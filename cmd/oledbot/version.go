package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// release is set by the linker for a package.
var release string

func version() string {
	name, gobot := release, "unknown"
	if info, ok := debug.ReadBuildInfo(); ok {
		name = cmp.Or(release, info.Main.Version)
		for _, module := range info.Deps {
			if module.Path == "gobot.io/x/gobot/v2" {
				gobot = module.Version
			}
		}
	}
	return fmt.Sprintf("%s (Gobot %s, %s, %s/%s)", name, gobot, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		Run:   func(*cobra.Command, []string) { fmt.Println("oledbot", version()) },
	}
}
