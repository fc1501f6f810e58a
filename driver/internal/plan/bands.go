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

func newBander(lines, tallest int) bander {
	return bander{tallest: tallest, lines: make([]mask, lines), best: make([]int, lines+1), start: make([]int, lines+1)}
}

// cover appends the cheapest bands over the changed cells of an area, found by
// dynamic programming over where each band starts.
func (b *bander) cover(to []Window, changed []mask, area Window) []Window {
	within := maskOf(area.Columns)
	b.best[area.Rows.First] = 0
	for end := area.Rows.First + 1; end <= area.Rows.End; end++ {
		b.lines[end-1] = changed[end-1].and(&within)
		b.best[end], b.start[end] = b.best[end-1], end
		if b.lines[end-1].empty() {
			continue
		}
		var union mask
		for first := end - 1; first >= max(area.Rows.First, end-b.tallest); first-- {
			if b.lines[first].empty() {
				continue
			}
			union.add(&b.lines[first])
			cost := b.best[first] + b.cut(nil, &union, Span{first, end})
			if first == end-1 || cost < b.best[end] {
				b.best[end], b.start[end] = cost, first
			} else if cost > b.best[end]+b.band+b.band {
				// This band wastes more than it saves, and a taller one seldom wins that back.
				break
			}
		}
	}

	before := len(to)
	for end := area.Rows.End; end > area.Rows.First; end = min(b.start[end], end-1) {
		var union mask
		for line := b.start[end]; line < end; line++ {
			union.add(&b.lines[line])
		}
		band := len(to)
		b.cut(&to, &union, Span{b.start[end], end})
		slices.Reverse(to[band:])
	}
	slices.Reverse(to[before:])
	return to
}

// cut prices a band, bridging each gap that is cheaper to rewrite than to
// address past. It appends the band's windows if to is not nil.
func (b *bander) cut(to *[]Window, union *mask, lines Span) int {
	step := lines.Len() * b.cell
	cost := b.band - b.beside
	for window := union.run(0); window.Len() > 0; {
		next := union.run(window.End)
		if next.Len() > 0 && (next.First-window.End)*step <= b.beside {
			window.End = next.End
			continue
		}
		cost += b.beside + window.Len()*step
		if to != nil {
			*to = append(*to, Window{Columns: window, Rows: lines})
		}
		window = next
	}
	return cost
}
