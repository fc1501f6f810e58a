package host

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/oledbot/oledbot/internal/check"
)

func machine(t *testing.T, root string, files map[string]string) string {
	t.Helper()
	check.Must(t, os.MkdirAll(filepath.Join(root, "proc"), 0o700))
	for name, content := range files {
		path := filepath.Join(root, name)
		check.Must(t, os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600))
	}
	return root
}

func readings(root string, cpu *load, now time.Time) string {
	show := func(reading float64, ok bool) string {
		if !ok {
			return "?"
		}
		return fmt.Sprintf("%.1f", reading)
	}
	return strings.Join([]string{
		show(cpu.read(now)), show(memory(root)), show(wifi(root)), show((&thermometer{root: root}).read(now)), show(uptime(root)),
	}, " ")
}

func TestARaspberryPisReadings(t *testing.T) {
	root := machine(t, t.TempDir(), map[string]string{
		"proc/stat":    "cpu  100 0 100 800 0 0 0 0 0 0\n",
		"proc/meminfo": "MemTotal: 1000 kB\nMemFree: 100 kB\nMemAvailable: 600 kB\n",
		"proc/uptime":  "3600.25 7000.00\n",
		"proc/net/wireless": "Inter-| sta-|   Quality        |   Discarded packets               | Missed | WE\n" +
			" face | tus | link level noise |  nwid  crypt   frag  retry   misc | beacon | 22\n" +
			" wlan0: 0000   56.  -54.  -256        0      0      0      3      0        0\n",
		"sys/class/thermal/thermal_zone0/type": "battery\n", "sys/class/thermal/thermal_zone0/temp": "20000\n",
		"sys/class/thermal/thermal_zone1/type": "cpu-thermal\n", "sys/class/thermal/thermal_zone1/temp": "48312\n",
	})
	cpu, now := &load{root: root}, time.Now()
	if got, want := readings(root, cpu, now), "? 40.0 80.0 48.3 3600.2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	machine(t, root, map[string]string{"proc/stat": "cpu  130 0 120 940 10 0 0 0 0 0\n"})
	if got := readings(root, cpu, now.Add(Period)); !strings.HasPrefix(got, "25.0 ") {
		t.Errorf("got %s, want a load of 25", got)
	}
}

func TestWhatAMachineLacksIsUnknown(t *testing.T) {
	root := machine(t, t.TempDir(), map[string]string{"sys/class/hwmon/hwmon0/name": "nvme\n", "sys/class/hwmon/hwmon0/temp1_input": "35000\n"})
	if got := readings(root, &load{root: root}, time.Now()); got != "? ? ? ? ?" {
		t.Errorf("got %s", got)
	}
}
