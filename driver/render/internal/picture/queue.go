package picture

import (
	"crypto/sha256"
	"fmt"
	"image"
	"runtime/debug"
	"sync"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/decode"
	"github.com/oledbot/oledbot/driver/render/internal/tone"
	"github.com/oledbot/oledbot/internal/filetype"
	"github.com/oledbot/oledbot/internal/memory"
)

// decoded is a file's frames, ready for any screen.
type decoded struct {
	frames []thumbnail
	ends   []time.Duration
	plays  int
}

// queue decodes one file at a time, and once for all who ask for it together.
type queue struct {
	freeMemory func() int64

	turn sync.Mutex // held while decoding

	mu   sync.Mutex
	jobs map[jobKey]func() (decoded, error)
	kept jobKey // the last small job, which stays for a screen that asks a moment later
}

// files serves the whole process, whose memory is what it guards.
var files = queue{freeMemory: memory.Free, jobs: map[jobKey]func() (decoded, error){}}

type jobKey struct {
	content  [sha256.Size]byte
	shrinker shrinker
	hints    decode.Hints
}

func (q *queue) decode(file []byte, format filetype.Type, t Target) (decoded, error) {
	key := jobKey{content: sha256.Sum256(file), shrinker: t.shrinker(), hints: decode.Hints{OwnSize: t.Fit == fitNone}}
	if format == filetype.CArray {
		key.hints.Screen, key.hints.Order = t.Size, t.Order
	}
	q.mu.Lock()
	job := q.jobs[key]
	if job == nil { // OnceValues lets go of the function, and so of the file, when it has run
		job = sync.OnceValues(func() (decoded, error) {
			result, err := q.inTurn(file, format, key)
			q.finish(key, result)
			return result, err
		})
		q.jobs[key] = job
	}
	q.mu.Unlock()
	return job()
}

// finish forgets a job, or keeps it in place of the last one if its result is small.
func (q *queue) finish(key jobKey, result decoded) {
	const smallEnoughToKeep = 1 << 20
	size := 0
	for _, small := range result.frames {
		size += small.bytes()
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	if size > 0 && size <= smallEnoughToKeep {
		delete(q.jobs, q.kept)
		q.kept = key
	} else {
		delete(q.jobs, key)
	}
}

func (q *queue) inTurn(data []byte, format filetype.Type, key jobKey) (result decoded, err error) {
	const trifle, large = 2 << 20, 32 << 20
	q.turn.Lock()
	defer q.turn.Unlock()
	file, err := decode.Open(data, format, key.hints)
	if err != nil {
		return decoded{}, err
	}
	s := key.shrinker
	s.frames = file.Count
	need := file.Memory + s.memory(file)
	if need > trifle {
		if err := q.checkRoom(file, need); err != nil {
			return decoded{}, err
		}
	}
	if need > large { // left to itself, the collector would hold it for minutes
		defer debug.FreeOSMemory()
	}
	var length time.Duration
	result.plays, err = file.Decode(func(img image.Image, delay time.Duration) {
		length += delay
		result.frames, result.ends = append(result.frames, s.shrink(img).upright(file.Orientation)), append(result.ends, length)
	})
	return result, err
}

func (q *queue) checkRoom(file decode.File, need int64) error {
	// The rest of the program goes on meanwhile, and the collector has its own tables.
	need += need/8 + 4<<20
	if need <= q.freeMemory() {
		return nil
	}
	debug.FreeOSMemory()
	if free := q.freeMemory(); need > free {
		return fmt.Errorf("a picture of %dx%d needs %d MiB of memory, and %d MiB are free: scale it down before sending it",
			file.Size.X, file.Size.Y, need>>20, free>>20)
	}
	return nil
}

// memory is what the thumbnails take, and the work on one of them.
func (s shrinker) memory(file decode.File) int64 {
	const keptBytes, workingBytes = 4, 48 // a pixel
	size, _ := tone.SwatchSize(s.area(image.Rectangle{Max: file.Size}).Size(), s.detail())
	return int64(size.X*size.Y) * int64(keptBytes*file.Count+workingBytes)
}
