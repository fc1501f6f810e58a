// Package host reads this machine's load, memory, disk, Wi-Fi, temperature and address.
// However many pages ask, each is read at most once in its period.
package host

import (
	"sync"
	"time"
)

// Period is how long a quick reading is kept.
const Period = 3 * time.Second

const slowPeriod = 5 * Period

// These report false where the machine has no such thing.
var (
	// CPU is the percentage of all cores' time that was busy since the last reading.
	CPU = cached(Period, (&load{root: "/"}).read)
	// Memory is the percentage that programs could not have without swapping.
	Memory = cached(Period, func(time.Time) (float64, bool) { return memory("/") })
	// Disk is the percentage of the root file system in use, as df gives it.
	Disk = cached(slowPeriod, func(time.Time) (float64, bool) { return disk("/") })
	// WiFi is the link's quality in percent.
	WiFi = cached(Period, func(time.Time) (float64, bool) { return wifi("/") })
	// Temperature is the processor's, in °C.
	Temperature = cached(Period, (&thermometer{root: "/"}).read)
	// Uptime is in seconds.
	Uptime = cached(Period, func(time.Time) (float64, bool) { return uptime("/") })
)

func cached[T float64 | []link](period time.Duration, read func(time.Time) (T, bool)) func(now time.Time) (T, bool) {
	var (
		mu      sync.Mutex
		slot    time.Time
		reading T
		ok      bool
	)
	return func(now time.Time) (T, bool) {
		mu.Lock()
		defer mu.Unlock()
		if current := now.Truncate(period); !current.Equal(slot) {
			slot = current
			reading, ok = read(now)
		}
		return reading, ok
	}
}
