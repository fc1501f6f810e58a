package chip

// Bits of the SSD1327's remap register.
const (
	remapColumns = 1 << 0
	swapNibbles  = 1 << 1
	stepDown     = 1 << 2
	remapCOM     = 1 << 4
	splitCOM     = 1 << 6
)

func (c *Chip) runGrey(opcode byte, arguments []byte) {
	switch opcode {
	case 0x15:
		c.column.open(int(arguments[0]&0x3F), int(arguments[1]&0x3F))
	case 0x75:
		c.row.open(int(arguments[0]&0x7F), int(arguments[1]&0x7F))
	case 0x2E, 0x2F:
		c.setScrolling(opcode == 0x2F)
	case 0xA0:
		c.segmentsReversed, c.scanReversed = arguments[0]&remapColumns != 0, arguments[0]&remapCOM != 0
		if c.addressing = horizontal; arguments[0]&stepDown != 0 {
			c.addressing = vertical
		}
	case 0xA1:
		c.startLine = int(arguments[0] & 0x7F)
	case 0xA4, 0xA5, 0xA6, 0xA7:
		c.allLit, c.allDark, c.inverse = opcode == 0xA5, opcode == 0xA6, opcode == 0xA7
	case 0xAE, 0xAF:
		c.on = opcode == 0xAF
	case 0xB9:
		c.registers[0xB8] = linearGreys
	}
}

func (c *Chip) writeGrey(b byte) {
	left, right := b&0x0F, b>>4
	if remap := c.register(0xA0); (remap&remapColumns != 0) != (remap&swapNibbles != 0) {
		left, right = right, left
	}
	c.put(2*c.column.at, c.row.at, left)
	c.put(2*c.column.at+1, c.row.at, right)
}

// greyLevels is how bright each level looks. A rising table keeps all sixteen
// apart; where noise has broken the rise, a level looks like the one below.
func (c *Chip) greyLevels() (levels [16]byte) {
	table := c.registers[0xB8]
	for level := 1; level < len(levels); level++ {
		levels[level] = byte(level * 17)
		if c.grey && level > 1 && table[level-1]&0x3F <= table[level-2]&0x3F {
			levels[level] = levels[level-1]
		}
	}
	return levels
}
