package command

import (
	"bytes"
	"slices"
)

// Rolling is what scrolling with the start line needs to know.
type Rolling struct {
	Rolls           bool
	LinesAreColumns bool // as on the SH1107; elsewhere the start line counts rows of pixels
	Lines, RAMLines int  // on the glass, and until the start line wraps
	// RAMColumns and RAMRows are the bytes that may be written: the visible ones and, if Rolls, the hidden lines.
	RAMColumns, RAMRows int

	firstLine int // the start line in the panel's listing
}

// AllowRolling takes the start line out of the fixed registers, if the
// controller and the panel's listing let it move the whole picture.
func (s *Set) AllowRolling() {
	opcode := s.chip.startLine
	sideways := opcode == startColumn
	if opcode == 0 || sideways && s.firstColumn != 0 || slices.ContainsFunc(s.chip.registers, s.bendsLines) {
		return
	}
	s.Rolls, s.RAMLines, s.firstLine = true, s.chip.height, int(s.chip.takeOut(opcode))%s.chip.height
	switch {
	case sideways:
		s.LinesAreColumns, s.Lines, s.RAMColumns = true, s.Columns, s.chip.width
	case s.Grey:
		s.RAMRows = s.chip.height
	default:
		s.RAMRows = s.chip.height / 8
	}
}

// bendsLines reports a register whose value changes what the start line does.
func (s *Set) bendsLines(r register) bool {
	switch r.value[0] {
	case zoom:
		return r.value[1] != 0
	case scrollArea:
		return r.value[1] != 0 || int(r.value[2]) != s.chip.height
	}
	return false
}

// AppendStartLine shows RAM from the given line on. It adds nothing unless Rolls.
func (s *Set) AppendStartLine(to []byte, line int) []byte {
	line = (s.firstLine + line) % s.RAMLines
	switch {
	case !s.Rolls:
		return to
	case s.chip.startLine == startLine:
		return append(to, startLine|byte(line))
	}
	return append(to, s.chip.startLine, byte(line))
}

// AllLit returns a frame with every pixel of the glass lit.
func (s *Set) AllLit() []byte {
	frame := bytes.Repeat([]byte{0xFF}, s.Columns*s.Rows)
	if unused := 8*s.Rows - s.Lines; !s.Grey && !s.LinesAreColumns {
		for i := len(frame) - s.Columns; i < len(frame); i++ {
			frame[i] >>= unused
		}
	}
	return frame
}
