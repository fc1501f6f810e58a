package payload

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/internal/lenient"
)

// maxSetting is far more than any setting needs, padding included.
const maxSetting = 1024

func setting(payload []byte) string {
	if len(payload) > maxSetting {
		return "a long message"
	}
	return lenient.Text(payload)
}

// Contrast reads 0 to 255, also in hex after 0x, or a percentage.
func Contrast(payload []byte) (byte, error) {
	text := setting(payload)
	digits, percent := strings.CutSuffix(lenient.Word(text), "%")
	level, err := lenient.Number(digits)
	if hex, isHex := strings.CutPrefix(digits, "0x"); isHex {
		var whole uint64
		whole, err = strconv.ParseUint(hex, 16, 8)
		level = float64(whole)
	}
	if percent {
		level = level * math.MaxUint8 / 100
	}
	if err != nil || level < 0 || level > math.MaxUint8 {
		return 0, fmt.Errorf("%.40q is not a contrast: use 0 to 255, or 0%% to 100%%", text)
	}
	return byte(math.Round(level)), nil
}

// Switch reads ON or OFF, or another word for them.
func Switch(payload []byte) (bool, error) { return onOrOff(setting(payload)) }

func onOrOff(text string) (bool, error) {
	switch lenient.Word(text) {
	case "on", "true", "yes":
		return true, nil
	case "off", "false", "no":
		return false, nil
	}
	if n, err := lenient.Number(text); err == nil && (n == 0 || n == 1) {
		return n == 1, nil
	}
	return false, fmt.Errorf("%.40q is neither ON nor OFF", text)
}

// Pressed is true for any payload but an empty one or a word for off.
func Pressed(payload []byte) bool {
	text := setting(payload)
	on, err := onOrOff(text)
	return on || err != nil && lenient.Word(text) != ""
}
