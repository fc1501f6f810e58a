package plan

// CostByOffset estimates what a change of frame costs, for each of the eight
// lines of a page at which the frame's top may lie. It is for a RAM of pages.
func (r *RAM) CostByOffset(old, frame []byte) (costs [8]int) {
	columns, pages := r.set.Columns, r.set.RAMRows
	for _, changed := range r.atOffset {
		clear(changed)
	}
	for page := range r.set.Rows {
		lines := changedLines(old[page*columns:][:columns], frame[page*columns:][:columns])
		// At an offset, so many of a page's last lines fall into the next page.
		var staying, falling mask
		for i := range 8 {
			staying = staying.or(lines[i])
			r.atOffset[7-i][page] = r.atOffset[7-i][page].or(staying)
			r.atOffset[i][(page+1)%pages] = r.atOffset[i][(page+1)%pages].or(falling)
			falling = falling.or(lines[7-i])
		}
	}
	r.price()
	for offset, changed := range r.atOffset {
		costs[offset] = r.bander.search(changed, r.whole())
	}
	return costs
}

// changedLines gives the columns that differ, for each line of a page.
func changedLines(old, page []byte) (lines [8]mask) {
	var words [8][3]uint64
	for x := 0; x < len(page); x += 8 {
		differing := paddedWord(old[x:]) ^ paddedWord(page[x:])
		for line := 0; differing != 0 && line < 8; line++ {
			words[line][x>>6] |= lowestBits(differing>>line) << (x & 63)
		}
	}
	for line, w := range words {
		lines[line] = mask{w[0], w[1], w[2]}
	}
	return lines
}

func paddedWord(b []byte) uint64 {
	if len(b) >= 8 {
		return word(b)
	}
	var padded [8]byte
	copy(padded[:], b)
	return word(padded[:])
}
