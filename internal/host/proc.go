package host

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"github.com/prometheus/procfs"
)

// Each reading takes the root of the file system, so that a test can play any machine.

func proc(root string) (procfs.FS, error) { return procfs.NewFS(filepath.Join(root, "proc")) }

// load needs two readings for its first answer.
type load struct {
	root        string
	at          time.Time
	busy, total float64
}

func (l *load) read(now time.Time) (percent float64, ok bool) {
	fs, err := proc(l.root)
	if err != nil {
		return 0, false
	}
	stat, err := fs.Stat()
	if err != nil {
		return 0, false
	}
	c, before := stat.CPUTotal, *l
	l.at, l.busy = now, c.User+c.Nice+c.System+c.IRQ+c.SoftIRQ+c.Steal
	l.total = l.busy + c.Idle + c.Iowait
	// The mean over a long sleep would pass for the present load.
	if now.Sub(before.at) > slowPeriod || l.total <= before.total {
		return 0, false
	}
	return min(max(100*(l.busy-before.busy)/(l.total-before.total), 0), 100), true
}

func memory(root string) (percent float64, ok bool) {
	fs, err := proc(root)
	if err != nil {
		return 0, false
	}
	info, err := fs.Meminfo()
	if err != nil || info.MemTotal == nil || info.MemAvailable == nil || *info.MemTotal == 0 {
		return 0, false
	}
	return 100 * (1 - float64(*info.MemAvailable)/float64(*info.MemTotal)), true
}

func wifi(root string) (percent float64, ok bool) {
	const best = 70 // the kernel's scale for every modern driver
	fs, err := proc(root)
	if err != nil {
		return 0, false
	}
	links, _ := fs.Wireless() // a machine with no Wi-Fi has no such file
	for _, link := range links {
		if link.QualityLink > 0 {
			percent, ok = max(percent, min(100*float64(link.QualityLink)/best, 100)), true
		}
	}
	return percent, ok
}

func uptime(root string) (seconds float64, ok bool) {
	return firstNumber(filepath.Join(root, "proc/uptime"))
}

func firstNumber(path string) (n float64, ok bool) {
	content, err := os.ReadFile(path)
	if err == nil {
		_, err = fmt.Sscan(string(content), &n)
	}
	return n, err == nil
}

// processorSensor matches the names that kernels give to the processor's own sensor, and not a disk's or a battery's.
var processorSensor = regexp.MustCompile(`(?i)cpu|soc|x86_pkg|coretemp|k10temp|zenpower|package|bcm2835`)

// thermometer looks for its sensor again only now and then.
type thermometer struct {
	root, path string
	searched   time.Time
}

func (t *thermometer) read(now time.Time) (celsius float64, ok bool) {
	if t.path == "" && now.Sub(t.searched).Abs() > time.Minute {
		t.searched = now
		t.path = cmp.Or(t.find("sys/class/thermal/thermal_zone*/type", "temp"), t.find("sys/class/hwmon/*/name", "temp1_input"))
	}
	thousandths, ok := firstNumber(t.path)
	if !ok {
		t.path = ""
	}
	return thousandths / 1000, ok
}

func (t *thermometer) find(names, reading string) string {
	paths, _ := filepath.Glob(filepath.Join(t.root, names)) // the pattern is good
	for _, path := range paths {
		if name, err := os.ReadFile(path); err == nil && processorSensor.Match(name) {
			return filepath.Join(filepath.Dir(path), reading)
		}
	}
	return ""
}
