// Package chip simulates OLED controllers from their command tables. It shares
// nothing with the driver, so that a mistake in one shows up in the other.
package chip

import "github.com/oledbot/oledbot/driver/panel"

// Model is a controller's datasheet.
type Model struct {
	Width, Height int // RAM, in pixels
	MaxSPI        int64

	arguments map[byte]int    // for every listed opcode
	reset     map[byte][]byte // registers with arguments, by opcode
	pumpAt    byte            // the register that switches the pump, or 0
	pumpBits  byte            // any of which means "on"

	grey          bool
	windows       bool // has 0x20 with an argument, 0x21 and 0x22
	interleaveSEG bool // 0xDA reorders SEG pins instead of COM pins
	columnsAreCOM bool // SH1107
	ssd1312       bool // numbers its addressing modes differently
	pumpNeedsDark bool // the pump's command is allowed only while the display is off
	readable      bool // RAM can be read over I2C
	noZeroLevel   bool // contrast 0 is out of range
}

type opcodes map[byte]int

func (o opcodes) span(first, last byte) opcodes {
	for code := int(first); code <= int(last); code++ {
		o[byte(code)] = 0
	}
	return o
}

func (o opcodes) take(arguments int, codes ...byte) opcodes {
	for _, code := range codes {
		o[code] = arguments
	}
	return o
}

func monoOpcodes(lastColumnHigh, lastPage byte) opcodes {
	return opcodes{}.span(0x00, lastColumnHigh).span(0xB0, lastPage).
		take(0, 0xA0, 0xA1, 0xA4, 0xA5, 0xA6, 0xA7, 0xAE, 0xAF, 0xC0, 0xC8, 0xE3).
		take(1, 0x81, 0xA8, 0xD3, 0xD5, 0xD9, 0xDB)
}

func solomonOpcodes(lastColumnHigh, lastPage, lastStartLine byte) opcodes {
	return monoOpcodes(lastColumnHigh, lastPage).span(0x40, lastStartLine).
		take(0, 0x2E, 0x2F).take(1, 0x20, 0xDA).take(2, 0x21, 0x22, 0xA3)
}

type values = map[byte][]byte

func monoReset(contrast, multiplex, clock, deselect byte, own values) values {
	own[0x81], own[0xA8], own[0xD5], own[0xDB] = []byte{contrast}, []byte{multiplex}, []byte{clock}, []byte{deselect}
	own[0xD3], own[0xD9] = []byte{0}, []byte{0x22}
	return own
}

func pumpedReset(rows byte) values {
	return values{0xDA: {0x12}, 0xA3: {0, rows}, 0x8D: {0x10}, 0xAD: {0}, 0x23: {0}, 0xD6: {0}}
}

var models = map[panel.Controller]*Model{
	panel.SSD1305: {
		Width: 132, Height: 64, MaxSPI: 4e6, windows: true,
		arguments: solomonOpcodes(0x1F, 0xB7, 0x7F).take(4, 0x26, 0x27, 0x91, 0x92, 0x93).take(5, 0x29, 0x2A).
			take(1, 0x82, 0xAD, 0xD8).take(3, 0xAB).take(0, 0xAC, 0xE0, 0xEE),
		reset: monoReset(0x80, 0x3F, 0x70, 0x34, values{
			0xDA: {0x12}, 0xA3: {0, 64}, 0x82: {0x80}, 0x91: {0x31, 0x3F, 0x3F, 0x3F}, 0xAD: {0x8E}, 0xD8: {0},
		}),
	},
	panel.SSD1306: {
		Width: 128, Height: 64, MaxSPI: 10e6, windows: true, pumpAt: 0x8D, pumpBits: 0x04,
		arguments: solomonOpcodes(0x1F, 0xB7, 0x7F).take(6, 0x26, 0x27, 0x2C, 0x2D).take(5, 0x29, 0x2A).
			take(1, 0x23, 0x8D, 0xAD, 0xD6),
		reset: monoReset(0x7F, 0x3F, 0x80, 0x20, pumpedReset(64)),
	},
	panel.SSD1309: {
		Width: 128, Height: 64, MaxSPI: 10e6, windows: true,
		arguments: solomonOpcodes(0x1F, 0xB7, 0x7F).take(7, 0x26, 0x27, 0x29, 0x2A, 0x2C, 0x2D).take(1, 0xDC, 0xFD),
		reset:     monoReset(0x7F, 0x3F, 0x70, 0x34, values{0xDA: {0x12}, 0xA3: {0, 64}, 0xDC: {0x02}, 0xFD: {0x12}}),
	},
	// Pieced together from other drivers: this chip has no public datasheet.
	panel.SSD1312: {
		Width: 128, Height: 64, MaxSPI: 4e6, windows: true, ssd1312: true, interleaveSEG: true, pumpAt: 0x8D, pumpBits: 0x06,
		arguments: monoOpcodes(0x17, 0xB7).span(0x40, 0x7F).take(0, 0x2E).take(1, 0x20, 0x8D, 0xAD, 0xDA, 0xFD).take(2, 0x21, 0x22),
		reset:     monoReset(0x7F, 0x3F, 0x80, 0x20, values{0xDA: {0x10}, 0x8D: {0x10}, 0xAD: {0x40}, 0xFD: {0x12}}),
	},
	panel.SSD1315: {
		Width: 128, Height: 64, MaxSPI: 10e6, windows: true, noZeroLevel: true, pumpAt: 0x8D, pumpBits: 0x04,
		arguments: solomonOpcodes(0x17, 0xB7, 0x7F).take(6, 0x26, 0x27, 0x2C, 0x2D).take(7, 0x29, 0x2A).
			take(1, 0x23, 0x8D, 0xAD, 0xD6),
		reset: monoReset(0x7F, 0x3F, 0x80, 0x20, pumpedReset(64)),
	},
	panel.SSD1316: {
		Width: 128, Height: 39, MaxSPI: 8.3e6, windows: true, noZeroLevel: true, interleaveSEG: true, pumpAt: 0x8D, pumpBits: 0x04,
		arguments: solomonOpcodes(0x17, 0xB4, 0x66).take(7, 0x26, 0x27, 0x29, 0x2A, 0x2C, 0x2D).take(1, 0x23, 0x8D, 0xAD, 0xD6),
		reset:     monoReset(0x7F, 0x26, 0xC1, 0x20, pumpedReset(39)),
	},
	panel.SH1106: {
		Width: 132, Height: 64, MaxSPI: 4e6, pumpAt: 0xAD, pumpBits: 0x01, pumpNeedsDark: true, readable: true,
		arguments: monoOpcodes(0x1F, 0xB7).span(0x30, 0x33).span(0x40, 0x7F).span(0xC0, 0xCF).take(0, 0xE0, 0xEE).take(1, 0xAD, 0xDA),
		reset:     monoReset(0x80, 0x3F, 0x50, 0x35, values{0xDA: {0x12}, 0xAD: {0x8B}, 0x30: {2}}),
	},
	panel.SH1107: {
		Width: 128, Height: 128, MaxSPI: 4e6, columnsAreCOM: true, pumpAt: 0xAD, pumpBits: 0x01, pumpNeedsDark: true, readable: true,
		arguments: monoOpcodes(0x17, 0xBF).span(0xC0, 0xCF).take(0, 0x20, 0x21, 0xE0, 0xEE).take(1, 0xAD, 0xDC),
		reset:     monoReset(0x80, 0x7F, 0x50, 0x35, values{0xAD: {0x81}, 0xDC: {0}}),
	},
	panel.SSD1327: {
		Width: 128, Height: 128, MaxSPI: 6.25e6, grey: true,
		arguments: opcodes{}.take(2, 0x15, 0x75).take(7, 0x26, 0x27).take(15, 0xB8).
			take(0, 0x2E, 0x2F, 0xA4, 0xA5, 0xA6, 0xA7, 0xAE, 0xAF, 0xB9, 0x84, 0x85, 0x86, 0xB2, 0xBB).
			take(1, 0x81, 0xA0, 0xA1, 0xA2, 0xA8, 0xAB, 0xB1, 0xB3, 0xB5, 0xB6, 0xBC, 0xBE, 0xD5, 0xFD),
		reset: values{
			0x81: {0x7F}, 0xA0: {0}, 0xA1: {0}, 0xA2: {0}, 0xA8: {0x7F}, 0xAB: {1}, 0xB1: {0x74}, 0xB3: {0},
			0xB5: {2}, 0xB6: {4}, 0xB8: linearGreys, 0xBC: {5}, 0xBE: {5}, 0xD5: {0x60}, 0xFD: {0x12},
		},
	},
}

var linearGreys = []byte{0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28}

// ModelOf returns nil for a controller that is not simulated.
func ModelOf(c panel.Controller) *Model { return models[c] }

// Arguments is how many bytes follow an opcode, which is 0 for an unlisted one.
func (m *Model) Arguments(opcode byte) int { return m.arguments[opcode] }
