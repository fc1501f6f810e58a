// Package memory says how much more memory this process can take before the kernel would kill it.
package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
)

// unlimited is what Free gives where the system does not tell, as on any but Linux.
const unlimited = math.MaxInt64

// Free is the least of what the machine and each cgroup around the process have left, in bytes.
// Cached files count as free, since the kernel drops them first. Swap does not.
func Free() int64 { return freeIn(os.DirFS("/")) }

// controller names the files of one version of cgroups.
type controller struct {
	mount       string
	limits      []string
	usage       string
	cachedFiles []string // keys in memory.stat
}

var (
	version1 = controller{"sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}, "memory.usage_in_bytes", []string{"total_inactive_file", "total_active_file"}}
	// Above memory.high a process is not killed, but slowed until it might as well be.
	version2 = controller{"sys/fs/cgroup", []string{"memory.max", "memory.high"}, "memory.current", []string{"inactive_file", "active_file"}}
)

func freeIn(root fs.FS) int64 {
	free := int64(unlimited)
	if kibibytes, found := field(read(root, "proc/meminfo"), "MemAvailable:"); found {
		free = kibibytes << 10
	}
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) != 3 {
			continue
		}
		switch controllers, group := parts[1], parts[2]; {
		case controllers == "":
			free = min(free, version2.free(root, group))
		case strings.Contains(controllers, "memory"):
			free = min(free, version1.free(root, group))
		}
	}
	return max(free, 0)
}

// free looks at a group and all above it. A container may see its own group as the top one.
func (c controller) free(root fs.FS, group string) int64 {
	free := int64(unlimited)
	for group = path.Join("/", group); ; group = path.Dir(group) {
		file := func(name string) string { return read(root, path.Join(c.mount, group, name)) }
		for _, name := range c.limits {
			limit, err := strconv.ParseInt(file(name), 10, 64)
			if err != nil { // "max", or no such file
				continue
			}
			used, _ := strconv.ParseInt(file(c.usage), 10, 64)
			stat := file("memory.stat")
			for _, key := range c.cachedFiles {
				cached, _ := field(stat, key)
				used -= cached
			}
			free = min(free, limit-max(used, 0))
		}
		if group == "/" {
			return free
		}
	}
}

// read gives nothing for a file that is not there.
func read(root fs.FS, name string) string {
	content, _ := fs.ReadFile(root, name)
	return strings.TrimSpace(string(content))
}

// field finds the number after the key that starts a line.
func field(table, key string) (value int64, found bool) {
	for line := range strings.Lines(table) {
		if words := strings.Fields(line); len(words) >= 2 && words[0] == key {
			value, err := strconv.ParseInt(words[1], 10, 64)
			return value, err == nil
		}
	}
	return 0, false
}
