package command

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/panel"
)

// Set encodes commands for one panel on one supply. Its Append methods add to
// a caller's buffer, so that drawing allocates nothing.
type Set struct {
	Controller  panel.Controller
	Grey        bool // two pixels a byte, instead of eight stacked
	Paged       bool // no windows: the pointer is set for every run
	Pumped      bool
	Columns     int // of visible RAM, in bytes
	Rows        int // of visible RAM: pages, or pixel rows if Grey
	Contrast    byte
	MaxSPI      int64
	PowerOnWait time.Duration

	PumpNeedsDark     bool // the pump's command may be sent only while the display is off
	PumpSurvivesReset bool // such a chip's pump runs at its reset value

	Rolling

	chip        controller
	firstColumn int

	// By step of deep dimming. Both are nil without it.
	drives []drive
	greys  [][16]byte
}

// For checks a panel's description against its controller.
func For(p panel.Panel, supply panel.Supply) (*Set, error) {
	chip, known := controllers[p.Controller]
	if !known {
		return nil, fmt.Errorf("unknown controller %q: choose one of %v", p.Controller, slices.Sorted(maps.Keys(controllers)))
	}
	width, height := p.Width, p.Height
	if p.Sideways {
		width, height = height, width
	}
	switch {
	case width < 8 || height < 8 || width > chip.width || height > chip.height:
		return nil, fmt.Errorf("%dx%d does not suit the %s, which drives 8x8 to %dx%d pixels",
			p.Width, p.Height, p.Controller, chip.width, chip.height)
	case p.ColumnOffset < 0 || p.ColumnOffset > chip.width-width:
		return nil, fmt.Errorf("column offset %d is outside the %s's RAM: use 0 to %d", p.ColumnOffset, p.Controller, chip.width-width)
	case chip.grey && (p.ColumnOffset%2 != 0 || width%2 != 0):
		return nil, fmt.Errorf("the %s stores two pixels a byte: use an even width and column offset", p.Controller)
	case supply == panel.ChargePump && !chip.hasPump():
		return nil, fmt.Errorf("the %s has no charge pump: use the %s supply", p.Controller, panel.External)
	}
	if err := chip.adopt(p.Init); err != nil {
		return nil, fmt.Errorf("init commands for the %s: %w", p.Controller, err)
	}
	s := &Set{
		Controller: p.Controller, Grey: chip.grey, Paged: chip.paged, Pumped: supply == panel.ChargePump,
		Columns: width, Rows: (height + 7) / 8, MaxSPI: chip.maxSPI, PowerOnWait: chip.powerOnWait,
		firstColumn: p.ColumnOffset,
	}
	s.PumpNeedsDark = chip.pumpNeedsDark
	s.PumpSurvivesReset = chip.pumpNeedsDark && s.Pumped && chip.pump == controllers[p.Controller].pump
	if s.Grey {
		s.Columns, s.Rows, s.firstColumn = width/2, height, p.ColumnOffset/2
	}
	// Contrast is the user's, so it leaves the fixed registers.
	s.Contrast = chip.takeOut(contrast)
	s.chip = chip
	s.Rolling = Rolling{Lines: height, RAMLines: height, RAMColumns: s.Columns, RAMRows: s.Rows}
	return s, nil
}

// AppendResync feeds any half-received command and opens the command lock.
// The stuck command takes the NOPs as its values, so the registers must follow.
func (s *Set) AppendResync(to []byte) []byte {
	for range s.chip.longestArguments {
		to = append(to, s.chip.nop)
	}
	return append(to, s.chip.unlock...)
}

// AppendRegisters restores all state but contrast and what follows it, inversion, power, the pointer and a start line that rolls.
func (s *Set) AppendRegisters(to []byte) []byte {
	to = append(to, s.chip.release...)
	for _, r := range s.chip.registers {
		to = append(to, r.value...)
	}
	return append(to, s.chip.addressing...)
}

// AppendPageMode puts a monochrome chip that has windows back in the addressing mode that a reset gives it.
func (s *Set) AppendPageMode(to []byte) []byte {
	if s.Paged {
		return to
	}
	return append(to, addressingMode, pageMode)
}

// AppendContrast sets the contrast, or the least that the chip allows.
func (s *Set) AppendContrast(to []byte, level byte) []byte {
	return append(to, contrast, max(level, s.chip.leastContrast))
}

// AppendInverted selects inverse or normal video.
func (s *Set) AppendInverted(to []byte, inverted bool) []byte {
	if inverted {
		return append(to, inverse)
	}
	return append(to, s.chip.normal)
}

// AppendDisplay switches the scan on or off.
func (s *Set) AppendDisplay(to []byte, on bool) []byte {
	if on {
		return append(to, displayOn)
	}
	return append(to, displayOff)
}

// AppendPump switches the charge pump. On an external supply it stays off.
func (s *Set) AppendPump(to []byte, on bool) []byte {
	switch {
	case !s.chip.hasPump():
		return to
	case on && s.Pumped:
		return append(to, s.chip.pump.opcode, s.chip.pump.on)
	}
	return append(to, s.chip.pump.opcode, s.chip.pump.off)
}

// AppendColumns points at the visible column first, in a window that ends before end.
func (s *Set) AppendColumns(to []byte, first, end int) []byte {
	first, end = first+s.firstColumn, end+s.firstColumn
	if s.Paged {
		return append(to, columnLow|byte(first&0x0F), columnHigh|byte(first>>4))
	}
	return append(to, s.chip.columns, byte(first), byte(end-1))
}

// AppendRows points at the row first, in a window that ends before end.
func (s *Set) AppendRows(to []byte, first, end int) []byte {
	if s.Paged {
		return append(to, page|byte(first))
	}
	return append(to, s.chip.rows, byte(first), byte(end-1))
}
