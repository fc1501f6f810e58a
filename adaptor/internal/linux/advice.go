//go:build linux

package linux

import (
	"fmt"
	"os"
	"strings"
)

// inAddon reports whether Home Assistant's Supervisor runs this program. Its users have no shell, and no groups to join.
func inAddon() bool { return os.Getenv("SUPERVISOR_TOKEN") != "" }

// howToGetAccess takes the group that owns the device: i2c, spi or gpio.
func howToGetAccess(group string) string {
	if inAddon() {
		return `pick it as "I2C device" under the add-on's Configuration, which grants a device of any kind, and restart the add-on`
	}
	return fmt.Sprintf("join the %s group (sudo adduser $USER %[1]s), and log in again", group)
}

func howToEnable(bus string) string {
	if inAddon() {
		return fmt.Sprintf("enable %s on the host, as Home Assistant's manual describes for your board, or pick another device under the add-on's Configuration", strings.ToUpper(bus))
	}
	return fmt.Sprintf("enable %s (with raspi-config on a Raspberry Pi), or choose another bus", strings.ToUpper(bus))
}
