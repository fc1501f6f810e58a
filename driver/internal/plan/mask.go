package plan

import "math/bits"

// mask has one bit for each cell in a row of RAM, the longest being 132.
// Unlike an array, a struct stays in the processor's registers.
type mask struct{ low, middle, high uint64 }

func (m mask) empty() bool { return m.low|m.middle|m.high == 0 }

func (m mask) or(o mask) mask { return mask{m.low | o.low, m.middle | o.middle, m.high | o.high} }

func (m mask) without(o mask) mask {
	return mask{m.low &^ o.low, m.middle &^ o.middle, m.high &^ o.high}
}

func (m mask) count() int {
	return bits.OnesCount64(m.low) + bits.OnesCount64(m.middle) + bits.OnesCount64(m.high)
}

// moved has each cell n further on, for n from 1 to 63.
func (m mask) moved(n int) mask {
	up, down := n&63, -n&63
	return mask{m.low << up, m.middle<<up | m.low>>down, m.high<<up | m.middle>>down}
}

// spread adds the n cells that follow each cell.
func (m mask) spread(n int) mask {
	for done := 0; done < n; {
		step := min(done+1, n-done, 63)
		m, done = m.or(m.moved(step)), done+step
	}
	return m
}

// starts has the first cell of each run.
func (m mask) starts() mask { return m.without(m.moved(1)) }

// end is the place after the last cell, and 0 if there is none.
func (m mask) end() int {
	switch {
	case m.high != 0:
		return 128 + bits.Len64(m.high)
	case m.middle != 0:
		return 64 + bits.Len64(m.middle)
	}
	return bits.Len64(m.low)
}

// before has the cells before a place.
func (m mask) before(end int) mask {
	below := uint64(1)<<(end&63) - 1
	switch {
	case end >= 128:
		return mask{m.low, m.middle, m.high & below}
	case end >= 64:
		return mask{m.low, m.middle & below, 0}
	}
	return mask{m.low & below, 0, 0}
}

func (m mask) within(s Span) mask { return m.before(s.End).without(m.before(s.First)) }
