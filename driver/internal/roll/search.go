package roll

import (
	"math/bits"

	"github.com/oledbot/oledbot/driver/internal/plan"
)

const (
	mostLines = 128
	// A shift must explain at least this part of the edges, beyond chance.
	leastShared = 0.1
)

// edges holds, for each line of a frame, the fingerprint's bits that differ
// from the line before. Unlike pixels, edges are sparse on any background.
type edges struct {
	prints [mostLines]uint64 // scratch
	lines  []uint64
	count  int // of set bits
}

func (e *edges) find(l layout, frame []byte, lines plan.Span) {
	e.lines, e.count = e.lines[:0], 0
	above := max(lines.First-1, 0)
	l.fingerprint(&e.prints, frame, plan.Span{First: above, End: lines.End})
	before := e.prints[above]
	for i, line := range e.prints[lines.First:lines.End] {
		e.lines, before = append(e.lines, line^before), line
		e.count += bits.OnesCount64(e.lines[i])
	}
}

// thin drops every second line that has edges, if there are plenty. That halves the search.
func (e *edges) thin() {
	const plenty = 256
	if e.count < plenty {
		return
	}
	drop := false
	for i, line := range e.lines {
		if line == 0 {
			continue
		}
		if drop {
			e.lines[i], e.count = 0, e.count-bits.OnesCount64(line)
		}
		drop = !drop
	}
}

// search keeps its memory from frame to frame, so that drawing allocates nothing.
type search struct{ was, is edges }

// likeliestShift guesses by how many lines a picture has moved toward line 0,
// from the lines in which two frames differ. It gives 0 if nothing seems to have moved.
func (s *search) likeliestShift(l layout, old, frame []byte) (shift int) {
	lines := l.linesOf(differingBytes(old, frame))
	was, is := &s.was, &s.is
	was.find(l, old, lines)
	is.find(l, frame, lines)
	is.thin()

	// shared[n+s] counts the edges that would lie on each other after a shift of s.
	n := lines.Len()
	var shared [2 * mostLines]int32
	for i, line := range is.lines {
		if line == 0 {
			continue
		}
		counts := shared[n-i:][:n]
		for j, oldLine := range was.lines[:n] {
			counts[j] += int32(bits.OnesCount64(line & oldLine))
		}
	}

	// Some edges meet by chance, the more so the more lines overlap.
	chancePerLine := float64(was.count) * float64(is.count) / float64(64*n*n)
	best := leastShared * float64(min(was.count, is.count))
	for by := 1 - n; by < n; by++ {
		if score := float64(shared[n+by]) - chancePerLine*float64(n-abs(by)); by != 0 && score > best {
			shift, best = by, score
		}
	}
	return shift
}

// differingBytes gives the first and last place at which two unequal frames differ.
func differingBytes(a, b []byte) (first, last int) {
	for first+8 < len(a) && word(a[first:]) == word(b[first:]) {
		first += 8
	}
	for a[first] == b[first] {
		first++
	}
	last = len(a) - 1
	for last >= 8 && word(a[last-7:]) == word(b[last-7:]) {
		last -= 8
	}
	for a[last] == b[last] {
		last--
	}
	return first, last
}

func abs(n int) int { return max(n, -n) }
