//go:build !linux

package adaptor

import "gobot.io/x/gobot/v2"

// Gobot's boards compile only on Linux.
func linuxBoards() map[string]func(name string) gobot.Adaptor { return nil }
