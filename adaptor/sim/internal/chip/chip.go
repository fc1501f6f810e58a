package chip

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"time"
)

// Addressing modes, numbered as command 0x20 takes them.
const (
	horizontal = iota
	vertical
	paged
	invalid
)

// modes is the chip's state that opcodes set without arguments.
type modes struct {
	on, dimmed, allLit, allDark, inverse bool
	segmentsReversed, scanReversed       bool
	startLine                            int
	scrolling                            bool
}

// axis is one coordinate of the RAM pointer, with its window.
type axis struct{ at, first, last int }

func (a *axis) open(first, last int) { *a = axis{first, first, last} }

// advance reports whether the pointer wrapped.
func (a *axis) advance(size int) bool {
	if a.at == a.last || a.at+1 >= size {
		a.at = a.first
		return true
	}
	a.at++
	return false
}

// Chip is one controller.
type Chip struct {
	*Model
	// Breach is told of each thing that the datasheet forbids.
	Breach func(format string, args ...any)
	// ReadsRAM is the D/C bit of the last I2C control byte, which chooses what a read gives.
	ReadsRAM bool

	modes
	registers   map[byte][]byte
	pending     []byte // a command that still lacks arguments
	addressing  int
	column, row axis
	modifying   bool // between 0xE0 and 0xEE
	savedColumn int
	readLatch   byte // what the next read of RAM gives
	scrollBegan time.Time

	// pixels holds levels from 0 to 15 by RAM row and then by segment, since
	// the segment remap acts as data is written.
	pixels  []byte
	written []bool
}

// New returns a chip that has just been powered.
func New(m *Model, random *rand.Rand) *Chip {
	c := &Chip{Model: m, Breach: func(string, ...any) {}}
	c.pixels, c.written = make([]byte, m.Width*m.Height), make([]bool, m.Width*m.Height)
	c.PowerOn(random)
	return c
}

// PowerOn resets the chip and fills its RAM with noise.
func (c *Chip) PowerOn(random *rand.Rand) {
	c.Reset()
	c.Scramble(random, 1)
	clear(c.written)
}

// Scramble puts noise in about one pixel of every spacing.
func (c *Chip) Scramble(random *rand.Rand, spacing int) {
	for i := 0; i < len(c.pixels); i += 1 + random.IntN(2*spacing-1) {
		if c.pixels[i] = byte(random.Uint32() & 15); !c.grey {
			c.pixels[i] = c.pixels[i] & 1 * 15
		}
	}
}

// Reset does what RES# does, which leaves RAM alone.
func (c *Chip) Reset() {
	c.modes, c.registers, c.pending, c.modifying = modes{}, maps.Clone(c.reset), nil, false
	c.column.open(0, c.columns()-1)
	c.row.open(0, c.rows()-1)
	if c.addressing = paged; c.grey {
		c.addressing = horizontal
	}
}

func (c *Chip) columns() int {
	if c.grey {
		return c.Width / 2
	}
	return c.Width
}

func (c *Chip) rows() int {
	if c.grey {
		return c.Height
	}
	return (c.Height + 7) / 8
}

func (c *Chip) register(opcode byte) byte {
	if value := c.registers[opcode]; len(value) > 0 {
		return value[0]
	}
	return 0
}

func (c *Chip) locked() bool { return c.register(0xFD)&0x04 != 0 }

// On reports whether the display has been switched on.
func (c *Chip) On() bool { return c.on }

// Pumping reports whether the charge pump runs.
func (c *Chip) Pumping() bool { return c.pumpAt != 0 && c.register(c.pumpAt)&c.pumpBits != 0 }

// Contrast is the contrast register.
func (c *Chip) Contrast() byte { return c.register(0x81) }

// Registers lists all state but RAM and its pointer, in a fixed order.
func (c *Chip) Registers() string {
	var list strings.Builder
	for _, opcode := range slices.Sorted(maps.Keys(c.registers)) {
		fmt.Fprintf(&list, "%02X=%X ", opcode, c.registers[opcode])
	}
	return fmt.Sprintf("%s%+v", &list, c.modes)
}

// Command takes one command or argument byte. A command stays pending across
// bus transactions and data bytes.
func (c *Chip) Command(b byte) {
	c.pending = append(c.pending, b)
	opcode := c.pending[0]
	count, listed := c.arguments[opcode]
	if len(c.pending) <= count {
		return
	}
	arguments := c.pending[1:]
	c.pending = c.pending[:0]
	switch {
	case !listed:
		c.Breach("opcode 0x%02X is not in the chip's command table", opcode)
	case c.locked() && opcode != 0xFD:
	case c.grey:
		c.store(opcode, arguments)
		c.runGrey(opcode, arguments)
	default:
		c.store(opcode, arguments)
		c.runMono(opcode, arguments)
	}
}

func (c *Chip) store(opcode byte, arguments []byte) {
	if value, kept := c.registers[opcode]; kept && len(arguments) > 0 && !slices.Equal(value, arguments) {
		c.registers[opcode] = slices.Clone(arguments)
	}
}

// Data takes one byte for RAM.
func (c *Chip) Data(b byte) {
	if c.locked() || c.addressing == invalid || c.grey && c.register(0xAB)&1 == 0 {
		return
	}
	if c.scrolling {
		c.Breach("RAM was written while scrolling")
	}
	if c.column.at < c.columns() && c.row.at < c.rows() {
		if c.grey {
			c.writeGrey(b)
		} else {
			c.writeMono(b)
		}
	}
	switch c.addressing {
	case horizontal:
		if c.column.advance(c.columns()) {
			c.row.advance(c.rows())
		}
	case vertical:
		if c.row.advance(c.rows()) && !c.columnsAreCOM {
			c.column.advance(c.columns())
		}
	default:
		c.column.advance(c.columns())
	}
}

func (c *Chip) put(column, row int, level byte) {
	i := c.index(column, row)
	c.pixels[i], c.written[i] = level, true
}

// index applies the segment remap to a RAM address.
func (c *Chip) index(column, row int) int {
	switch {
	case c.segmentsReversed && c.columnsAreCOM:
		return column*c.Width + c.Width - 1 - row
	case c.columnsAreCOM:
		return column*c.Width + row
	case c.segmentsReversed:
		return row*c.Width + c.Width - 1 - column
	}
	return row*c.Width + column
}

// scrolled is how many columns a running scroll has moved the picture.
func (c *Chip) scrolled() int {
	const step = 50 * time.Millisecond
	if !c.scrolling {
		return 0
	}
	return int(1+time.Since(c.scrollBegan)/step) % c.Width
}

func (c *Chip) setScrolling(on bool) {
	c.rotate(c.scrolled())
	c.scrolling, c.scrollBegan = on, time.Now()
}

// rotate moves RAM itself, as hardware scrolling does.
func (c *Chip) rotate(columns int) {
	if columns == 0 {
		return
	}
	for row := range slices.Chunk(c.pixels, c.Width) {
		copy(row, slices.Concat(row[columns:], row[:columns]))
	}
}
