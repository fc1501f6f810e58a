package integration

import (
	"strings"
	"syscall"
	"testing"
	"time"
)

// BenchmarkFind runs the command, with its usual wait, on 30,000 announcements.
func BenchmarkFind(b *testing.B) {
	broker := newMosquitto(b, "").start()
	announce(b, broker.client(), 5000)
	var peakKiB int64
	var cpu time.Duration
	for b.Loop() {
		list, remarks, cmd := runFind(b, broker.url())
		if valuesIn(list) != 30000 || strings.Contains(remarks, "devices may be missing") {
			b.Errorf("found %d, and said %q", valuesIn(list), remarks)
		}
		cpu += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
		if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
			peakKiB = max(peakKiB, int64(usage.Maxrss)) //nolint:unconvert // it is an int32 on 32-bit machines
		}
	}
	b.ReportMetric(float64(peakKiB)/1024, "peak-MiB")
	b.ReportMetric(cpu.Seconds()/float64(b.N), "cpu-s/op")
}
