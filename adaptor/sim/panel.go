package sim

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/adaptor/sim/internal/chip"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/dots"
)

const maxBreaches = 100

// Traffic counts what a panel was sent.
type Traffic struct {
	Writes       int // bus transactions; on a parallel bus, strobes
	Bytes        int // with I2C control bytes, without the address
	LongestWrite int
}

// Panel is a simulated controller and its glass. It is safe from any goroutine.
type Panel struct {
	board      *Adaptor
	wiring     Wiring
	controller panel.Controller
	chip       *chip.Chip
	glass      *chip.Glass
	random     *rand.Rand

	power
	faults
	traffic  Traffic
	breaches []string
	watch    func(*image.Gray)
}

// Attach wires a panel to the board. If it cannot be simulated, Connect says
// why, and the returned panel stays dark.
func (a *Adaptor) Attach(kind panel.Panel, wiring Wiring) *Panel {
	wiring.Bus, wiring.Address = cmp.Or(wiring.Bus, panel.I2C), cmp.Or(wiring.Address, 0x3C)
	if wiring.Supply == "" && len(kind.Supplies) > 0 {
		wiring.Supply = kind.Supplies[0]
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	p, err := newPanel(a, kind, wiring)
	if err != nil {
		a.problem = errors.Join(a.problem, fmt.Errorf("cannot simulate panel %q: %w", kind.Name, err))
		p, _ = newPanel(a, panel.Custom(panel.SSD1306, 128, 64), Wiring{})
		return p
	}
	a.panels = append(a.panels, p)
	return p
}

func newPanel(a *Adaptor, kind panel.Panel, wiring Wiring) (*Panel, error) {
	model := chip.ModelOf(kind.Controller)
	if model == nil {
		return nil, fmt.Errorf("unknown controller %q", kind.Controller)
	}
	glass, err := chip.Bond(model, kind)
	if err != nil {
		return nil, err
	}
	p := &Panel{board: a, wiring: wiring, controller: kind.Controller, glass: glass, random: rand.New(rand.NewPCG(wiring.Seed, 1))}
	p.chip = chip.New(model, p.random)
	p.chip.Breach = p.breach
	p.supplied = p.glassSupplied()
	return p, nil
}

// Image returns what the glass shows: black, white and the 14 greys between,
// whatever the contrast.
func (p *Panel) Image() *image.Gray {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	return p.image()
}

func (p *Panel) image() *image.Gray { return p.glass.Image(p.chip, p.isLit()) }

// String draws the glass in a frame, two pixels to a character, for a terminal or a failing test.
func (p *Panel) String() string {
	glass, blocks := p.Image(), []rune(" ▀▄█")
	rule := strings.Repeat("─", glass.Rect.Dx())
	art := []rune("┌" + rule + "┐\n")
	for y := 0; y < glass.Rect.Dy(); y += 2 {
		art = append(art, '│')
		for x := range glass.Rect.Dx() {
			block := 0
			for half := range 2 {
				if dots.Lit(glass.GrayAt(x, y+half).Y, x, half) {
					block |= 1 << half
				}
			}
			art = append(art, blocks[block])
		}
		art = append(art, '│', '\n')
	}
	return string(art) + "└" + rule + "┘"
}

// Lit reports whether the display is on and has its supply.
func (p *Panel) Lit() bool {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	return p.isLit()
}

// Contrast returns the chip's contrast setting.
func (p *Panel) Contrast() byte {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	return p.chip.Contrast()
}

// Drive says how much of the light the precharge and VCOMH leave: 1 with the panel's
// own values, and less under deep dimming. It shows the direction, and is no measure of real glass.
func (p *Panel) Drive() float64 {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	return p.glass.Drive(p.chip)
}

// Registers describes the chip's settings, for comparing with another moment
// or another panel. The text's format may change.
func (p *Panel) Registers() string {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	return p.chip.Registers()
}

// Traffic returns the totals since the panel was attached.
func (p *Panel) Traffic() Traffic {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	return p.traffic
}

// Breaches lists, once each, the things done to the panel that the datasheets
// forbid. After a fault, a correct driver's bytes can be misread and be listed too.
func (p *Panel) Breaches() []string {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	return slices.Clone(p.breaches)
}

// Watch calls see with the glass after every command byte, write and pin change,
// so that a test can catch a blink. see must not use the board. nil ends it.
func (p *Panel) Watch(see func(glass *image.Gray)) {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	p.watch = see
}

func (p *Panel) breach(format string, args ...any) {
	if p.injecting || len(p.breaches) == maxBreaches {
		return
	}
	if text := fmt.Sprintf(format, args...); !slices.Contains(p.breaches, text) {
		p.breaches = append(p.breaches, text)
	}
}
