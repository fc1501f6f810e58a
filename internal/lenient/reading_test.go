package lenient_test

import (
	"strings"
	"testing"

	"github.com/oledbot/oledbot/internal/lenient"
)

func TestNumbersAsDevicesWriteThem(t *testing.T) {
	for text, want := range map[string]string{
		"21.50": "21.50", "21,46": "21.46", "0,234": "0.234", "1234,567": "1234.567", "1.234": "1.234", "1,234.5": "1234.5", "1.234,5": "1234.5",
		"1\u202F234,5 kWh": "1234.5 kWh", "12'345": "12345", "−3,5°C": "-3.5 °C", "-56dBm": "-56 dBm", "48 %": "48 %", "12 µg/m³": "12 µg/m³",
		"3 m3": "3 m3", "1e3": "1e3", "5e-3 A": "5e-3 A", `"7"`: "7", "0T00:04:58": "298 s", "2T01:00:00": "176400 s", "2700K": "2700 K",
	} {
		if a, err := lenient.Reading(text); err != nil || strings.TrimSpace(a.Digits+" "+a.Unit) != want {
			t.Errorf("%s gave %+v and %v, want %s", text, a, err, want)
		}
	}
	for want, texts := range map[string][]string{
		"two ways":     {"1,234", "-12,345 W", "100,200,300"},
		"not a number": {"", "on", "1.2.3", "12:30", "5k", "3 PM", "0x1F", "1,2,3", "1 2", "5 min 3 s", "404 Not Found", "2026-05-06", "nan", "1,", "192.168.100.200"},
	} {
		for _, text := range texts {
			if a, err := lenient.Reading(text); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s gave %+v and %v, want %s", text, a, err, want)
			}
		}
	}
}
