package roll

import (
	"encoding/binary"
	"math/bits"

	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/plan"
)

const (
	eachByte   = 0x0101010101010101
	eachNibble = 0x1111111111111111
)

// layout says how lines of pixels, which the start line counts, lie in the
// bytes of a frame and of RAM.
type layout interface {
	// place puts a frame where the glass shows it at a start line, in a RAM that is all dark.
	place(ram, frame []byte, start int)
	// fingerprint squeezes each of these lines into 64 bits of to[line], so that similar lines share most of them.
	fingerprint(to *[mostLines]uint64, frame []byte, lines plan.Span)
	// linesOf gives the lines that a run of a frame's bytes touches.
	linesOf(first, last int) plan.Span
}

func layoutOf(set *command.Set) layout {
	switch {
	case set.Grey:
		return greyRows{set}
	case set.LinesAreColumns:
		return columns{set}
	}
	return pages{set}
}

// pages is most chips' layout: a byte holds one pixel of each of eight lines.
type pages struct{ *command.Set }

func (l pages) place(ram, frame []byte, start int) {
	width, shift := l.Columns, start&7
	if shift == 0 {
		copyRound(ram, frame, start/8*width)
		return
	}
	for page := range l.Rows {
		// A page of the frame falls across two of RAM.
		upper, lower := (start/8+page)%l.RAMRows, (start/8+page+1)%l.RAMRows
		split(ram[upper*width:], ram[lower*width:], frame[page*width:][:width], shift)
	}
}

// split moves a page's pixels down by shift lines, and adds them to the two pages that they then lie in.
func split(upper, lower, page []byte, shift int) {
	upper, lower = upper[:len(page)], lower[:len(page)]
	stays := uint64(byte(0xFF<<shift)) * eachByte
	down, up := shift&7, -shift&7
	x := 0
	for ; x+8 <= len(page); x += 8 {
		pixels, upper, lower := word(page[x:x+8]), upper[x:x+8], lower[x:x+8]
		binary.LittleEndian.PutUint64(upper, word(upper)|pixels<<down&stays)
		binary.LittleEndian.PutUint64(lower, word(lower)|pixels>>up&^stays)
	}
	for ; x < len(page); x++ {
		upper[x] |= page[x] << down
		lower[x] |= page[x] >> up
	}
}

// fingerprint does whole pages, as their eight lines come cheaply together.
func (l pages) fingerprint(to *[mostLines]uint64, frame []byte, lines plan.Span) {
	for page := lines.First / 8; page*8 < lines.End; page++ {
		row, folded := frame[page*l.Columns:][:l.Columns], (*[8]uint64)(to[page*8:])
		clear(folded[:])
		for i := range len(row) / 8 {
			folded[i%8] = bits.RotateLeft64(folded[i%8], 8) ^ word(row[8*i:8*i+8])
		}
		transpose(folded)
	}
}

// transpose swaps bit b of each byte of word w with bit w of that byte of word b.
func transpose(words *[8]uint64) {
	swap := func(a, b, apart int, lowerBits uint64) {
		differing := (words[a]>>apart ^ words[b]) & lowerBits
		words[a], words[b] = words[a]^differing<<apart, words[b]^differing
	}
	for i := range 4 {
		swap(i, i+4, 4, 0x0F*eachByte)
	}
	for _, i := range [...]int{0, 1, 4, 5} {
		swap(i, i+2, 2, 0x33*eachByte)
	}
	for i := range 4 {
		swap(2*i, 2*i+1, 1, 0x55*eachByte)
	}
}

func (l pages) linesOf(first, last int) plan.Span {
	return plan.Span{First: first / l.Columns * 8, End: min((last/l.Columns+1)*8, l.Lines)}
}

// greyRows is the SSD1327's layout: a line is a row of bytes, with two pixels in each.
type greyRows struct{ *command.Set }

func (l greyRows) place(ram, frame []byte, start int) { copyRound(ram, frame, start*l.Columns) }

func (l greyRows) fingerprint(to *[mostLines]uint64, frame []byte, lines plan.Span) {
	for line := lines.First; line < lines.End; line++ {
		var folded uint64
		for row := frame[line*l.Columns:][:l.Columns]; len(row) >= 8; row = row[8:] {
			// These three bits of a level tell most greys apart, and white from black.
			folded = bits.RotateLeft64(folded, 1) ^ (word(row)^word(row)>>2^word(row)>>3)&eachNibble
		}
		to[line] = folded
	}
}

func (l greyRows) linesOf(first, last int) plan.Span {
	return plan.Span{First: first / l.Columns, End: last/l.Columns + 1}
}

// columns is the SH1107's layout: a line is a column of bytes.
type columns struct{ *command.Set }

func (l columns) place(ram, frame []byte, start int) {
	for page := range l.Rows {
		copyRound(ram[page*l.RAMColumns:][:l.RAMColumns], frame[page*l.Columns:][:l.Columns], start)
	}
}

func (l columns) fingerprint(to *[mostLines]uint64, frame []byte, lines plan.Span) {
	for line := lines.First; line < lines.End; line++ {
		var folded uint64
		for page := range l.Rows {
			folded = bits.RotateLeft64(folded, 8) ^ uint64(frame[page*l.Columns+line])
		}
		to[line] = folded
	}
}

func (l columns) linesOf(int, int) plan.Span { return plan.Span{End: l.Lines} }

// copyRound copies from into ring, starting at a place and wrapping at the end.
func copyRound(ring, from []byte, at int) {
	beforeWrap := copy(ring[at:], from)
	copy(ring, from[beforeWrap:])
}

func word(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }
