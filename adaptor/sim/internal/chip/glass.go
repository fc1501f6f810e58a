package chip

import (
	"errors"
	"image"
	"math/rand/v2"
	"slices"

	"github.com/oledbot/oledbot/driver/panel"
)

// Glass is the bonding between a chip's output pins and a panel's pixels.
type Glass struct {
	width, height int
	// The pin behind each pixel along the SEG and the COM direction.
	segments, commons []int
	// transposed means that SEG lines run down the panel's RAM picture.
	transposed, sideways bool
	fullDrive            float64 // under the panel's own listing
}

// Bond works out a panel's wiring: it is the one under which the panel's own
// listing shows RAM upright, from its column offset.
func Bond(m *Model, p panel.Panel) (*Glass, error) {
	vendor := New(m, rand.New(rand.NewPCG(0, 0)))
	for _, b := range p.Init {
		vendor.Command(b)
	}
	g := &Glass{width: p.Width, height: p.Height, transposed: m.columnsAreCOM, sideways: p.Sideways, fullDrive: vendor.drive()}
	columns, rows := p.Width, p.Height
	if p.Sideways {
		columns, rows = rows, columns
	}
	if columns < 1 || rows < 1 || p.ColumnOffset < 0 || columns > m.Width-p.ColumnOffset || rows > m.Height {
		return nil, errors.New("the panel does not fit the controller's RAM")
	}
	segments, commons := axis{first: p.ColumnOffset, last: p.ColumnOffset + columns - 1}, axis{last: rows - 1}
	if g.transposed {
		segments, commons = commons, segments
	}
	shown := vendor.rowsByPin()
	for row := commons.first; row <= commons.last; row++ {
		pin := slices.Index(shown, row)
		if pin < 0 {
			return nil, errors.New("the panel's init commands scan fewer rows than it has")
		}
		g.commons = append(g.commons, pin)
	}
	driven := vendor.segmentsByPin()
	for n := segments.first; n <= segments.last; n++ {
		segment := n
		if vendor.segmentsReversed {
			segment = m.Width - 1 - n
		}
		g.segments = append(g.segments, slices.Index(driven, segment))
	}
	return g, nil
}

// pinOf applies the pin layout register to line n of count.
func pinOf(n, count int, interleaved, swapped bool) int {
	half := (count + 1) / 2
	if interleaved {
		n = n/2 + n%2*half
	}
	if swapped {
		n = (n + half) % count
	}
	return n
}

func (c *Chip) layout() (interleaved, swapped bool) {
	if c.grey {
		return c.register(0xA0)&splitCOM != 0, false
	}
	return c.register(0xDA)&0x10 != 0, c.register(0xDA)&0x20 != 0
}

func (c *Chip) segmentsByPin() []int {
	interleaved, swapped := c.layout()
	segments := make([]int, c.Width)
	for n := range segments {
		segments[pinOf(n, c.Width, interleaved && c.interleaveSEG, swapped && c.interleaveSEG)] = n
	}
	return segments
}

// rowsByPin gives the RAM row on each COM pin, or -1 for a pin that is not scanned.
func (c *Chip) rowsByPin() []int {
	total, bits, offsetAt := c.Height, byte(0x3F), byte(0xD3)
	if total > 64 {
		bits = 0x7F
	}
	if c.grey {
		offsetAt = 0xA2
	}
	scanned, offset := min(int(c.register(0xA8)&bits)+1, total), int(c.register(offsetAt)&bits)
	interleaved, swapped := c.layout()
	rows := make([]int, total)
	for n := range rows {
		scan := (n + offset) % total
		if c.scanReversed {
			scan = (scanned - 1 + offset - n + total) % total
		}
		row := (scan>>(c.register(0xD6)&1) + c.startLine) % total // zoom doubles each row
		if scan >= scanned {
			row = -1
		}
		rows[pinOf(n, total, interleaved && !c.interleaveSEG, swapped && !c.interleaveSEG)] = row
	}
	return rows
}

// visit calls see with each scanned pixel's place on the glass and in RAM.
func (g *Glass) visit(c *Chip, see func(glass, ram int)) {
	rows, segments, scrolled := c.rowsByPin(), c.segmentsByPin(), c.scrolled()
	for j, common := range g.commons {
		if rows[common] < 0 {
			continue
		}
		for i, segment := range g.segments {
			x, y := i, j
			if g.transposed {
				x, y = y, x
			}
			if g.sideways {
				x, y = y, g.height-1-x
			}
			column := segments[segment] + scrolled
			if column >= c.Width {
				column -= c.Width
			}
			see(y*g.width+x, rows[common]*c.Width+column)
		}
	}
}

// Image is what the glass shows, which is nothing unless it is powered.
func (g *Glass) Image(c *Chip, powered bool) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, g.width, g.height))
	fadedOut := c.register(0x23)&0x20 != 0
	if !powered || !c.on || c.allDark || fadedOut {
		return img
	}
	levels := c.greyLevels()
	g.visit(c, func(glass, ram int) {
		level := c.pixels[ram]
		if c.allLit {
			level = 15
		} else if c.inverse {
			level = 15 - level
		}
		img.Pix[glass] = levels[level]
	})
	return img
}

// Drive is the share of the light that the precharge and VCOMH leave, against the panel's own listing.
func (g *Glass) Drive(c *Chip) float64 { return min(c.drive()/g.fullDrive, 1) }

// drive rises with the precharge and with VCOMH. No datasheet says by how much, so the curve is made up.
func (c *Chip) drive() float64 {
	clocks := c.register(0xD9) >> 4
	if c.pumpNeedsDark { // the SH chips have the nibbles the other way round
		clocks = c.register(0xD9) & 0x0F
	}
	return (1 + float64(clocks)) / (4 + float64(clocks)) * (64 + float64(c.register(0xDB)))
}

// ShowsLeftovers reports whether any visible pixel has not been written since power-on.
func (g *Glass) ShowsLeftovers(c *Chip) (leftovers bool) {
	g.visit(c, func(_, ram int) { leftovers = leftovers || !c.written[ram] })
	return leftovers
}
