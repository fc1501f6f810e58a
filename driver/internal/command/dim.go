package command

import (
	"errors"
	"slices"
)

// dimSteps is how many steps deep dimming has.
const dimSteps = 3

// For each step: the contrast below which it applies, the longest precharge in clocks, and what white becomes on the SSD1327.
var (
	dimBelow     = [dimSteps]byte{16, 8, 4}
	dimPrecharge = [dimSteps]byte{2, 1, 1}
	dimWhite     = [dimSteps]byte{10, 6, 3}
)

// dimLimits is what a monochrome chip's datasheet offers for deep dimming.
type dimLimits struct {
	deselect       [dimSteps]byte // the highest VCOMH at each step
	prechargeShift int            // to the nibble that holds the precharge; the other is the discharge
}

var (
	ssd1305Dim = &dimLimits{[dimSteps]byte{0x34, 0x34, 0x00}, 4}
	ssd1306Dim = &dimLimits{[dimSteps]byte{0x20, 0x20, 0x00}, 4}
	ssd1315Dim = &dimLimits{[dimSteps]byte{0x20, 0x10, 0x00}, 4}
	shDim      = &dimLimits{[dimSteps]byte{0x35, 0x20, 0x00}, 0}
)

// drive is the precharge and VCOMH registers of a monochrome chip.
type drive struct{ precharge, deselect byte }

// AllowDeepDim makes the lowest contrasts darker still, or says why that cannot be done.
func (s *Set) AllowDeepDim() error {
	switch {
	case s.Grey:
		s.greys = s.chip.scaledGreys()
		return nil
	case s.chip.dim == nil:
		return errors.New("it has no public datasheet to say which precharge and VCOMH are safe")
	}
	// They follow the contrast now, so they leave the fixed registers.
	own := drive{s.chip.takeOut(precharge), s.chip.takeOut(deselectLevel)}
	s.drives = []drive{own}
	for step := range dimSteps {
		s.drives = append(s.drives, s.chip.dim.lower(own, step))
	}
	if s.drives[dimSteps] == own {
		return errors.New("the panel's init commands already give it the lowest precharge and VCOMH")
	}
	return nil
}

// lower never raises a value that the panel's listing has set lower still.
func (l *dimLimits) lower(own drive, step int) drive {
	clocks := min(own.precharge>>l.prechargeShift&0x0F, dimPrecharge[step])
	discharge := own.precharge &^ (0x0F << l.prechargeShift)
	return drive{discharge | clocks<<l.prechargeShift, min(own.deselect, l.deselect[step])}
}

// DimStep is how far deep dimming goes at a contrast, from 0 where it changes nothing to 3.
func (s *Set) DimStep(level byte) (step int) {
	if s.drives == nil && s.greys == nil {
		return 0
	}
	for step < dimSteps && level < dimBelow[step] {
		step++
	}
	if s.drives != nil && s.drives[step] == s.drives[0] {
		return 0
	}
	return step
}

// AppendDrive sets the precharge and VCOMH for a contrast. It adds nothing unless deep dimming moves them.
func (s *Set) AppendDrive(to []byte, level byte) []byte {
	if s.drives == nil {
		return to
	}
	d := s.drives[s.DimStep(level)]
	return append(to, precharge, d.precharge, deselectLevel, d.deselect)
}

// scaledGreys gives, for each step and for none, what the 16 levels become. A level that has a drive pulse keeps one.
// The levels are scaled, not the chip's table of pulses, which must rise 15 times and so cannot go as low.
func (c *controller) scaledGreys() [][16]byte {
	faintest := byte(2) // the linear table gives level 1 no pulse
	if table := c.registers[c.registerOf(greyTable)].value; table[0] == greyTable && table[1] > 0 {
		faintest = 1
	}
	greys := make([][16]byte, 1+dimSteps)
	for step, white := range slices.Concat([]byte{15}, dimWhite[:]) {
		for level := range byte(16) {
			greys[step][level] = min(level, max(faintest, (level*white+14)/15))
		}
	}
	return greys
}

// DimFrame scales a grey frame in place for a contrast, and says whether the chip is still to invert it.
// Where greys are scaled it inverts the frame itself, as the chip would turn black into full white.
func (s *Set) DimFrame(frame []byte, level byte, inverted bool) (chipInverts bool) {
	if s.greys == nil {
		return inverted
	}
	greys := &s.greys[s.DimStep(level)]
	for i, pair := range frame {
		if inverted {
			pair = ^pair
		}
		frame[i] = greys[pair>>4]<<4 | greys[pair&0x0F]
	}
	return false
}
