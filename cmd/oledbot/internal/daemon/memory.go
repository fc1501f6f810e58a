package daemon

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/oledbot/oledbot/internal/wake"
)

// keepSmall suits the collector to a small board, until ctx ends. Left alone,
// it lets the heap double, and holds a large picture's memory for minutes.
func keepSmall(ctx context.Context) {
	const growthPercent, spareBytes, checkEvery = 40, 6 << 20, 10 * time.Second
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(growthPercent)
	}
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
	held := func() uint64 {
		metrics.Read(heap)
		return heap[0].Value.Uint64() + heap[1].Value.Uint64()
	}
	for needed := held(); wake.Sleep(ctx, checkEvery) == nil; {
		// A large figure for needed is measured again, as it may have been taken while a picture was decoded.
		if held() > needed+spareBytes || needed > 4*spareBytes {
			debug.FreeOSMemory()
			needed = held()
		}
	}
}
