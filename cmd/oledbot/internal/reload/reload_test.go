package reload

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/internal/check"
)

func TestReloadsDoNotGrowTheHeap(t *testing.T) {
	file := "mqtt: {broker: none}\nboard: {platform: sim}\ndisplays:\n- panel: zjy004\n  pages:\n"
	for i := range 8 {
		file += fmt.Sprintf("  - {topic: room/%d, title: Room, text: '{{ .t | round }}'}\n", i)
	}
	load := func() (*config.Config, error) { return config.Parse([]byte(file), nil) }
	c, err := load()
	check.Must(t, err)
	log := slog.New(slog.DiscardHandler)
	d, err := daemon.New(c, log)
	check.Must(t, err)
	r := &Reloader{Running: c, Daemon: d, Load: load, Log: log, Level: new(slog.LevelVar)}
	heapAfter := func(reloads int) int64 {
		for range reloads {
			check.Must(t, r.reload())
		}
		runtime.GC()
		runtime.GC() // the second empties the pools
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heapAfter(5)
	grown := heapAfter(300) - before
	if t.Logf("the heap grew by %d bytes", grown); grown > 200<<10 {
		t.Fail()
	}
	runtime.KeepAlive(r)
}

// The system's file events cannot run on a fake clock, so these pauses are real.
func TestAHalfWrittenFileIsWaitedFor(t *testing.T) {
	for name, c := range map[string]struct {
		half      string
		staysOpen bool
	}{"shorter, and closed": {"a", false}, "longer, and open": {"a longer start", true}} {
		t.Run(name, func(t *testing.T) {
			if t.Parallel(); c.staysOpen && runtime.GOOS != "linux" {
				t.Skip("only Linux tells of a file that is still open")
			}
			path := filepath.Join(t.TempDir(), "oledbot.yaml")
			check.Must(t, os.WriteFile(path, []byte("whole"), 0o600))
			w := Watch(path)
			defer w.Close()
			ctx, cancel := context.WithTimeout(t.Context(), check.Patience)
			defer cancel()
			file, err := os.Create(path)
			check.Must(t, err)
			_, err = file.WriteString(c.half)
			if check.Must(t, err); !c.staysOpen {
				check.Must(t, file.Close())
			}
			time.AfterFunc(3*stillFor, func() {
				_ = os.WriteFile(path, []byte(c.half+", and the rest"), 0o600) // a failure shows in what is read
				_ = file.Close()                                               // only now, as a closed file that rests is whole
			})
			if !w.wait(ctx) {
				t.Fatal("the change was missed")
			}
			if read, err := os.ReadFile(path); string(read) != c.half+", and the rest" {
				t.Errorf("read %q, %v", read, err)
			}
		})
	}
}
