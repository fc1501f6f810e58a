package plan

import "slices"

// prices is the linear model that the search uses. Finished plans are compared
// by the bus's exact cost.
type prices struct {
	cell   int // one byte of RAM
	band   int // a window that needs both its ranges set
	beside int // a window that shares one range with the one before
}

// bander covers changed cells with bands of whole lines, each band cut into
// windows that share its range of lines.
type bander struct {
	prices
	tallest int // lines in a band
	lines   []mask
	best    []int // cost of covering the lines before each index
	start   []int // where the last band of that cover starts
}

// search gives the cost of the cheapest bands over the changed cells of an
// area, found by dynamic programming over where each band starts.
func (b *bander) search(changed []mask, area Window) int {
	b.best[area.Rows.First] = 0
	for end := area.Rows.First + 1; end <= area.Rows.End; end++ {
		b.lines[end-1] = changed[end-1].within(area.Columns)
		b.best[end], b.start[end] = b.best[end-1], end
		if b.lines[end-1].empty() {
			continue
		}
		var union mask
		for first := end - 1; first >= max(area.Rows.First, end-b.tallest); first-- {
			if b.lines[first].empty() {
				continue
			}
			union = union.or(b.lines[first])
			cost := b.best[first] + b.price(union, end-first)
			if first == end-1 || cost < b.best[end] {
				b.best[end], b.start[end] = cost, first
			} else if cost > b.best[end]+b.band+b.band {
				// This band wastes more than it saves, and a taller one seldom wins that back.
				break
			}
		}
	}
	return b.best[area.Rows.End]
}

// cover appends the windows of those bands.
func (b *bander) cover(to []Window, changed []mask, area Window) []Window {
	b.search(changed, area)
	before := len(to)
	for end := area.Rows.End; end > area.Rows.First; end = min(b.start[end], end-1) {
		var union mask
		for line := b.start[end]; line < end; line++ {
			union = union.or(b.lines[line])
		}
		if !union.empty() {
			to = b.cutBackward(to, union, Span{b.start[end], end})
		}
	}
	slices.Reverse(to[before:])
	return to
}

// bridged is the widest gap in a band of this height that is cheaper to rewrite than to address past.
func (p prices) bridged(height int) int { return p.beside / (height * p.cell) }

// price is the cost of a band whose changed columns are not empty.
func (p prices) price(changed mask, height int) int {
	gap := p.bridged(height)
	// Spreading closes the narrow gaps, and gives each window but the last a tail of that length.
	joined := changed.spread(gap).before(changed.end())
	further := joined.starts().count() - 1
	return p.band + further*p.beside + (joined.count()-further*gap)*height*p.cell
}

// cutBackward appends a band's windows, from right to left.
func (p prices) cutBackward(to []Window, changed mask, lines Span) []Window {
	starts := changed.spread(p.bridged(lines.Len())).starts()
	for !changed.empty() {
		first := starts.end() - 1
		to = append(to, Window{Columns: Span{first, changed.end()}, Rows: lines})
		starts, changed = starts.before(first), changed.before(first)
	}
	return to
}
