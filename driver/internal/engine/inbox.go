package engine

import (
	"image"
	"sync"

	"github.com/oledbot/oledbot/driver/internal/chip"
	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/frame"
)

// Wanted is what the glass should show.
type Wanted struct {
	Picture  *image.Gray // only levels that the panel has; the engine keeps a copy
	Revision uint64      // differs whenever the picture does, and is 0 for the first, dark one
	Contrast byte
	Inverted bool
	Asleep   bool
}

// Orientation says how a picture lies in the chip's RAM.
type Orientation struct {
	Size     image.Point // in pixels, once turned
	Quarters int         // clockwise turns
	Mirror   bool
}

// inbox holds only the newest wanted state, so callers that queue up behind a
// slow bus skip straight to it. It has its own lock.
type inbox struct {
	set         *command.Set
	orientation Orientation

	mu       sync.Mutex
	turned   *image.Gray // scratch; nil if pictures need no turning or mirroring
	newest   chip.State
	revision uint64
	taken    uint64 // the revision at the last take
}

func newInbox(set *command.Set, orientation Orientation) *inbox {
	in := &inbox{set: set, orientation: orientation}
	in.newest.Frame = make([]byte, set.Columns*set.Rows)
	if orientation.Quarters != 0 || orientation.Mirror {
		in.turned = image.NewGray(image.Rectangle{Max: orientation.Size})
	}
	return in
}

func (in *inbox) put(wanted Wanted) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.newest.Contrast, in.newest.Inverted, in.newest.Asleep = wanted.Contrast, wanted.Inverted, wanted.Asleep
	if in.revision == wanted.Revision {
		return
	}
	in.revision = wanted.Revision
	picture := wanted.Picture
	if in.turned != nil {
		frame.Orient(in.turned, picture, in.orientation.Quarters, in.orientation.Mirror)
		picture = in.turned
	}
	if in.set.Grey {
		frame.PackNibbles(in.newest.Frame, picture)
	} else {
		frame.PackPages(in.newest.Frame, picture)
	}
}

// take copies the newest state, with its greys dimmed, and reports whether its picture has changed since the last take.
func (in *inbox) take(into *chip.State) (newPicture bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	buffer := into.Frame[:0]
	buffer = append(buffer, in.newest.Frame...)
	*into = in.newest
	into.Frame = buffer
	into.Inverted = in.set.DimFrame(into.Frame, into.Contrast, into.Inverted)
	newPicture, in.taken = in.taken != in.revision, in.revision
	return newPicture
}
