package memory

import (
	"testing"
	"testing/fstest"
)

func TestTheTightestLimitDecides(t *testing.T) {
	const machine, service = "MemTotal: 900 kB\nMemAvailable:     500 kB\n", "sys/fs/cgroup/system.slice/oledbot.service/"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"not Linux":  {nil, unlimited},
		"no cgroups": {map[string]string{"proc/meminfo": machine}, 500 << 10},
		"no limit": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "0::/system.slice/oledbot.service\n", service + "memory.max": "max\n",
		}, 500 << 10},
		"a service, whose cached files are free": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "0::/system.slice/oledbot.service\n", service + "memory.max": "1000\n",
			service + "memory.current": "700\n", service + "memory.stat": "anon 400\ninactive_file 200\nactive_file 100\n",
		}, 600},
		"its slice": {map[string]string{
			"proc/self/cgroup": "0::/system.slice/oledbot.service\n", service + "memory.max": "1000\n",
			"sys/fs/cgroup/system.slice/memory.high": "900\n", "sys/fs/cgroup/system.slice/memory.current": "850\n",
		}, 50},
		"a container on version 1": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "5:cpu:/docker/1f\n4:memory:/docker/1f\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "1000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "300\n",
		}, 700},
		"over the limit": {map[string]string{
			"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "100\n", "sys/fs/cgroup/memory.current": "120\n",
		}, 0},
	} {
		root := fstest.MapFS{}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := freeIn(root); got != c.want {
			t.Errorf("%s: %d bytes are free, want %d", name, got, c.want)
		}
	}
}
