package plan

import (
	"bytes"
	"encoding/binary"
)

// Diff is how wanted content differs from a RAM's. It holds until that RAM is next written or doubted.
type Diff struct {
	Cells int // that must be sent

	wanted  []byte
	changed []mask   // for each row
	windows []Window // empty until they are planned
}

// NewDiff returns a Diff for Compare to fill.
func (r *RAM) NewDiff() *Diff {
	return &Diff{changed: make([]mask, r.set.RAMRows), windows: make([]Window, 0, usualWindows)}
}

// Compare takes the wanted content of all of RAM, and a mask of the same size
// with the bits that matter. The other bits are sent only where that is free.
func (r *RAM) Compare(d *Diff, wanted, matters []byte) {
	d.Cells, d.wanted, d.windows = 0, wanted, d.windows[:0]
	columns := r.set.RAMColumns
	for row := range d.changed {
		at := row * columns
		held, doubted := r.held[at:][:columns], r.doubted[at:][:columns]
		wanted, matters := wanted[at:][:columns], matters[at:][:columns]
		// Most rows are unchanged or hidden, which the bytes package finds much faster than the loop.
		if bytes.Equal(held, wanted) && bytes.IndexByte(doubted, 0xFF) < 0 || matters[0] == 0 && bytes.Count(matters, []byte{0}) == columns {
			d.changed[row] = mask{}
			continue
		}
		var words [3]uint64
		x := 0
		for ; x+8 <= columns; x += 8 {
			wrong := (word(held[x:x+8]) ^ word(wanted[x:x+8]) | word(doubted[x:x+8])) & word(matters[x:x+8])
			words[x>>6] |= nonZeroBytes(wrong) << (x & 63)
		}
		for ; x < columns; x++ {
			if (held[x]^wanted[x]|doubted[x])&matters[x] != 0 {
				words[x>>6] |= 1 << (x & 63)
			}
		}
		d.changed[row] = mask{words[0], words[1], words[2]}
		d.Cells += d.changed[row].count()
	}
}

// nonZeroBytes has bit i set for each byte i of word that is not zero.
func nonZeroBytes(word uint64) uint64 {
	const lowSeven = 0x7F7F7F7F7F7F7F7F
	// Adding carries into the top bit of each byte that is not zero.
	return lowestBits((word&lowSeven + lowSeven | word) >> 7)
}

// lowestBits lines up the lowest bit of each byte of word.
func lowestBits(word uint64) uint64 {
	const eachByte, gather = 0x0101010101010101, 0x0102040810204080
	return (word & eachByte) * gather >> 56
}

func word(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }
