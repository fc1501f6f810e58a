// Package roll scrolls in the chip. The start line register says which line of
// RAM is at the top of the glass, and the lines wrap round. So when a picture
// has moved up or down, moving the start line leaves only the lines that came
// into view to be written.
//
// A glass shorter than its RAM leaves hidden lines. They are filled before they
// come into view, and are otherwise never written or relied on.
//
// The start line also decides where the edges of pages cut a picture, and so
// how many bytes a change takes.
package roll

import (
	"bytes"

	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/plan"
)

const (
	// A change of fewer bytes than this is not worth a search.
	fewestCells = 24
	// With fewer hidden lines, filling them in rounds would cost more than it saves.
	fewestHidden = 8
	// So many rolls in a row are a text that scrolls.
	scrollingRolls = 4
)

// The most that a move of the start line may cost, in percent of what staying would.
const (
	rollPercent   = 80  // a roll must win clearly, as it displaces for a moment whatever stands still
	repeatPercent = 40  // if the last shift does this well again, no search is needed
	homePercent   = 112 // going back to line 0 is worth a little, for the frames to come
)

// view is a frame as it lies in RAM at one start line.
type view struct {
	start   int
	ram     []byte
	visible []byte // the bits of ram that the glass shows
	diff    *plan.Diff
}

// Roller writes frames to a chip's RAM, at whichever start line is cheapest.
type Roller struct {
	set    *command.Set
	link   plan.Link
	ram    *plan.RAM
	layout layout
	search search

	allLit, dark []byte // frames
	last         []byte // the frame before
	now          view   // at the chip's start line
	next, round  view   // scratch
	lastShift    int    // by which the frame before rolled
	rolls        int    // frames in a row that rolled
	realigned    bool   // the start line has moved since the last roll, for the sake of busy rows
	// missed is what frames would have saved since the last move, with their top at each line of a page.
	missed   [8]int
	commands []byte
}

// New returns a Roller at start line 0. It stays there unless set.Rolls.
func New(set *command.Set, link plan.Link, ram *plan.RAM) *Roller {
	r := &Roller{set: set, link: link, ram: ram, layout: layoutOf(set), allLit: set.AllLit()}
	r.dark, r.last = make([]byte, len(r.allLit)), make([]byte, len(r.allLit))
	for _, v := range []*view{&r.now, &r.next, &r.round} {
		size := set.RAMColumns * set.RAMRows
		*v = view{start: -1, ram: make([]byte, size), visible: make([]byte, size), diff: ram.NewDiff()}
	}
	r.Rewind()
	return r
}

// StartLine is the value that the register should have.
func (r *Roller) StartLine() int { return r.now.start }

// Rewind goes back to start line 0, for a caller that is about to restore the registers and all of RAM.
func (r *Roller) Rewind() {
	r.place(&r.now, r.last, 0)
	r.lastShift, r.rolls, r.realigned, r.missed = 0, 0, false, [8]int{}
}

// Update brings the glass to a frame. After an error the start line must be
// restored, and the next Update sends the rest.
func (r *Roller) Update(frame []byte) error {
	r.place(&r.now, frame, r.now.start)
	r.compare(&r.now)
	shift := 0
	if r.set.Rolls && !bytes.Equal(frame, r.last) {
		shift = r.choose(frame, r.now.diff.Cells)
		copy(r.last, frame)
	}
	if shift == 0 {
		return r.ram.Write(nil, r.now.diff)
	}
	clear(r.missed[:])
	return r.roll(frame, shift)
}

// choose says how far to move the start line, for a frame that changes so many cells where it is.
// Unless that is 0, it leaves the frame in r.next, at its new place.
func (r *Roller) choose(frame []byte, cells int) (shift int) {
	wasScrolling := r.rolls >= scrollingRolls
	if r.lastShift = r.findShift(frame, cells); r.lastShift != 0 {
		r.rolls, r.realigned = r.rolls+1, false
		return r.lastShift
	}
	r.rolls = 0
	// Text that has reached its end starts again, and will roll on. With hidden
	// lines, it can do so without a line ever being out of place.
	if wasScrolling && r.hidden() > 0 {
		return 0
	}
	return r.realign(frame, cells)
}

// findShift gives 0 unless the picture has moved, and following it pays.
func (r *Roller) findShift(frame []byte, cells int) int {
	switch {
	case cells < fewestCells:
		return 0
	case r.lastShift != 0 && r.costsAtMost(repeatPercent, frame, r.lastShift, cells):
		return r.lastShift
	}
	if shift := r.search.likeliestShift(r.layout, r.last, frame); shift != 0 && r.costsAtMost(rollPercent, frame, shift, cells) {
		return shift
	}
	return 0
}

// try places a frame in r.next, and counts the cells that it would change there.
func (r *Roller) try(frame []byte, shift int) (cells int) {
	r.place(&r.next, frame, r.now.start+shift)
	r.compare(&r.next)
	return r.next.diff.Cells
}

func (r *Roller) compare(v *view) { r.ram.Compare(v.diff, v.ram, v.visible) }

// costsAtMost compares a shift with staying.
func (r *Roller) costsAtMost(percent int, frame []byte, shift, cells int) bool {
	// Counting cells is quicker than planning, and rules most shifts out. Hidden lines
	// that are not known count in full, though, and such a block is cheap for its size.
	mostCells := cells * percent / 100
	if r.hidden() > 0 {
		mostCells *= 4
	}
	if r.try(frame, shift) > mostCells {
		return false
	}
	// Each round sets the start line, and may cut a window in two.
	const addressing = 6
	rounds := (abs(shift) + r.stride() - 1) / r.stride()
	moving := r.ram.Cost(r.next.diff) + rounds*(r.link.Cost(2, 0)+r.link.Cost(addressing, 1))
	moving += (rounds - 1) * r.link.Cost(0, r.set.Columns)
	if atLeast := r.link.Cost(0, cells); 100*moving <= percent*atLeast {
		return true
	}
	return 100*moving <= percent*r.ram.Cost(r.now.diff)
}

func (r *Roller) hidden() int { return r.set.RAMLines - r.set.Lines }

// stride is the farthest that the start line moves in one round.
func (r *Roller) stride() int {
	if r.hidden() < fewestHidden {
		return r.set.RAMLines
	}
	return r.hidden()
}

// roll moves the start line to r.next in rounds, each of which first fills the
// hidden lines that it brings into view. Then it writes what else has changed.
func (r *Roller) roll(frame []byte, shift int) error {
	for abs(shift) > r.stride() {
		step := min(max(shift, -r.stride()), r.stride())
		shift -= step
		if err := r.fillHidden(false); err != nil {
			return err
		}
		r.place(&r.now, frame, r.now.start+step)
		if err := r.link.Send(r.startLineCommand(), nil); err != nil {
			return err
		}
	}
	if r.hidden() > 0 {
		if err := r.fillHidden(true); err != nil {
			return err
		}
		r.compare(&r.next)
	}
	r.now, r.next = r.next, r.now
	return r.ram.Write(r.startLineCommand(), r.now.diff)
}

func (r *Roller) startLineCommand() []byte {
	r.commands = r.set.AppendStartLine(r.commands[:0], r.now.start)
	return r.commands
}

// fillHidden writes the part of r.next that is out of sight. In the last round,
// a byte that is written anyway gets all its final bits, to spare a second write.
func (r *Roller) fillHidden(lastRound bool) error {
	held := r.ram.Held()
	for i, shown := range r.now.visible {
		needed := r.next.visible[i] &^ shown
		kept := shown
		if lastRound && needed != 0 {
			needed, kept = r.next.visible[i], shown&^r.next.visible[i]
		}
		r.round.ram[i], r.round.visible[i] = held[i]&kept|r.next.ram[i]&^kept, needed
	}
	r.compare(&r.round)
	return r.ram.Write(nil, r.round.diff)
}

func (r *Roller) place(v *view, frame []byte, start int) {
	if start = (start + r.set.RAMLines) % r.set.RAMLines; start != v.start {
		v.start = start
		clear(v.visible)
		r.layout.place(v.visible, r.allLit, start)
	}
	clear(v.ram)
	r.layout.place(v.ram, frame, start)
}
