package chip

import "github.com/oledbot/oledbot/driver/internal/command"

// refreshesPerPumpCycle is five minutes at the default period.
const refreshesPerPumpCycle = 60

// pump decides when the charge pump's command is sent.
//
// Most chips take it at any time. The SH1106 and SH1107 take it only while the
// display is off. To restore it there takes a cycle: display off, the command,
// display on. That may show as a flicker, so it is done as seldom as is safe.
type pump struct {
	set *command.Set
	// leftOn keeps an SH chip's pump enabled while the display is off, as it stops then anyway.
	// The next start, which may be over a lit panel, then needs no cycle.
	leftOn        bool
	doubted       bool // another chip's commands may have stopped it
	refreshesLeft int  // until the next cycle
}

// appendWhileOff switches the pump of a display that is known to be off.
func (p *pump) appendWhileOff(to []byte, on bool) []byte {
	return p.set.AppendPump(to, on || p.leftOn)
}

// appendWhileOn gives the pump its running value, if a lit chip takes that.
func (p *pump) appendWhileOn(to []byte) []byte {
	if p.set.PumpNeedsDark {
		return to
	}
	return p.set.AppendPump(to, true)
}

// appendCycle adds display-off and the pump's command, if a cycle is due. The caller adds display-on.
func (p *pump) appendCycle(to []byte) []byte {
	if !p.cycleDue() {
		return to
	}
	return p.set.AppendPump(p.set.AppendDisplay(to, false), true)
}

func (p *pump) cycleDue() bool { return p.set.PumpNeedsDark && p.refreshesLeft <= 0 }

func (p *pump) countRefresh() { p.refreshesLeft = max(p.refreshesLeft-1, 0) }

// restored notes that the chip has taken the command. If a brown-out would
// undo that, as on an external supply, every refresh has to send it again.
func (p *pump) restored() {
	p.refreshesLeft = 1
	if p.set.PumpSurvivesReset {
		p.refreshesLeft = refreshesPerPumpCycle
	}
}

// unknown notes a start over a chip that may be lit. Its pump is most likely
// at the reset value: if that is the right one, the cycle can wait for a refresh.
func (p *pump) unknown() {
	p.refreshesLeft = 0
	if p.set.PumpSurvivesReset && !p.doubted {
		p.refreshesLeft = 1
	}
}
