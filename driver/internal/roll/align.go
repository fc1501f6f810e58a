package roll

import (
	"math/bits"
	"slices"
)

// Leaving the edge of a page must repay itself within about so many frames, as the content may soon be another.
const paybackFrames = 32

// realign moves the start line under a picture that stands still, to make later frames cheaper:
// a line of text that lies across two pages costs up to twice as much as one inside a page.
//
// It goes back to line 0 when most of the picture is written anyway. Otherwise it
// goes to another line of a page, once staying has cost as much as moving would.
func (r *Roller) realign(frame []byte, cells int) (shift int) {
	offset := r.now.start % 8
	costs := r.weigh(r.last, frame)
	home := r.wayHome(frame)
	wellPlaced := r.holdsTwo() && costs[offset] < costs[0]
	if home != 0 && !wellPlaced && cells >= len(frame)/8 && r.costsAtMost(homePercent, frame, home, cells) {
		return home
	}
	if r.holdsTwo() {
		return r.toBestOffset(frame)
	}
	// This shows old rows out of place for one redraw, so it is only for undoing a roll.
	toEdge := (offset+4)/8*8 - offset
	if r.missed[0] == 0 || r.missed[0] < r.link.Cost(0, max(0, r.try(frame, toEdge)-cells)) {
		return 0
	}
	return toEdge
}

// wayHome is the shift to line 0. A picture that has not scrolled must not be seen to jump, so it goes
// out of sight to the edge of a page, which is as cheap to stay at, or else one line nearer to it.
func (r *Roller) wayHome(frame []byte) (shift int) {
	switch offset := r.now.start % 8; {
	case r.realigned && offset == 0:
		return 0
	case r.realigned && r.movesCleanly(frame, r.farShift(0)):
		return r.farShift(0)
	case r.realigned && offset < 4:
		return r.farShift(offset - 1)
	case r.realigned:
		return r.farShift(offset + 1)
	case r.now.start > r.set.RAMLines/2:
		return r.set.RAMLines - r.now.start
	}
	return -r.now.start
}

// holdsTwo reports whether a second frame fits in the hidden pages.
func (r *Roller) holdsTwo() bool { return r.hidden()/8*8 >= r.set.Lines }

func (r *Roller) toBestOffset(frame []byte) (shift int) {
	most := slices.Max(r.missed[:])
	if most < r.link.Cost(0, len(frame)) {
		return 0
	}
	best := slices.Index(r.missed[:], most)
	if shift = r.farShift(best); !r.movesCleanly(frame, shift) {
		r.missed[best] = 0 // the next best has its turn
		return 0
	}
	r.realigned = true
	return shift
}

// farShift reaches a line of a page by going nearly as far as there are hidden
// lines, so that all but four lines at most are drawn out of sight.
func (r *Roller) farShift(offset int) int {
	far, further := r.hidden()/8*8, (offset-r.now.start)&7
	if further > 4 {
		return far + further - 8
	}
	return further - far
}

// movesCleanly places a frame in r.next, and reports whether a far shift to there shows one wrong line at most.
// A line of RAM that is in view before and after is wrong for a moment, unless both edges of the picture need the same of it.
func (r *Roller) movesCleanly(frame []byte, shift int) bool {
	r.try(frame, shift)
	var wrong byte // those lines are four at most, so each has a bit of its own
	for i, held := range r.ram.Held() {
		wrong |= (held ^ r.next.ram[i]) & r.now.visible[i] & r.next.visible[i]
	}
	return bits.OnesCount8(wrong) <= 1
}

// CountRefresh notes that all of the glass was sent again, which takes a page more when its top lies inside one.
func (r *Roller) CountRefresh() { r.weigh(r.dark, r.allLit) }

// weigh adds a change of frame to r.missed, and gives its cost at each offset. All are 0 where there is no choice.
func (r *Roller) weigh(old, frame []byte) (costs [8]int) {
	offset := r.now.start % 8
	if _, paged := r.layout.(pages); !paged || offset == 0 && !r.holdsTwo() {
		return costs
	}
	costs = r.ram.CostByOffset(old, frame)
	for other, cost := range costs {
		if other != 0 {
			r.missed[other] -= r.missed[other] / paybackFrames
		}
		r.missed[other] = max(0, r.missed[other]+costs[offset]-cost)
	}
	return costs
}
