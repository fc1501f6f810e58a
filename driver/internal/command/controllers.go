// Package command holds each controller's command set, and turns a panel's
// description into the bytes that put its chip in a known state.
package command

import (
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/panel"
)

// Opcodes of the monochrome controllers.
const (
	columnLow       = 0x00
	columnHigh      = 0x10
	addressingMode  = 0x20
	columnWindow    = 0x21
	pageWindow      = 0x22
	fade            = 0x23
	stopScroll      = 0x2E
	pumpVoltage     = 0x30
	startLine       = 0x40
	contrast        = 0x81
	bankBrightness  = 0x82
	chargePump      = 0x8D
	pulseTable      = 0x91
	segmentsForward = 0xA0
	segmentsReverse = 0xA1
	scrollArea      = 0xA3
	showRAM         = 0xA4
	normal          = 0xA6
	inverse         = 0xA7
	multiplex       = 0xA8
	supplyConfig    = 0xAD
	displayOff      = 0xAE
	displayOn       = 0xAF
	page            = 0xB0
	scanForward     = 0xC0
	scanReverse     = 0xC8
	displayOffset   = 0xD3
	clock           = 0xD5
	zoom            = 0xD6
	areaColour      = 0xD8
	precharge       = 0xD9
	pinLayout       = 0xDA
	deselectLevel   = 0xDB
	gpio            = 0xDC
	startColumn     = 0xDC // SH1107
	nop             = 0xE3
	endModify       = 0xEE
	lock            = 0xFD

	horizontalMode = 0x00
	comPageMode    = 0x01 // SSD1312
	pageMode       = 0x02
	unlocked       = 0x12
)

// Opcodes that differ on the SSD1327.
const (
	greyColumnWindow    = 0x15
	greyRowWindow       = 0x75
	greyRemap           = 0xA0
	greyStartLine       = 0xA1
	greyOffset          = 0xA2
	greyRegulator       = 0xAB
	greyPhases          = 0xB1
	greyClock           = 0xB3
	greyGPIO            = 0xB5
	greySecondPrecharge = 0xB6
	greyTable           = 0xB8
	greyLinearTable     = 0xB9
	greyPrechargeLevel  = 0xBC
	greyDeselectLevel   = 0xBE
	greyFunctions       = 0xD5
	// Of the chip's five NOPs, only this one is harmless as a stuck command's
	// argument: the others switch the regulator off or lock the chip.
	greyNOP = 0xBB
)

// family is what the monochrome and the grey controllers each have in common.
type family struct {
	grey           bool
	nop            byte
	normal         byte // the command that ends inversion
	columns, rows  byte // the window commands
	ownedArguments func(opcode byte) (count int, owned bool)
}

var (
	mono = family{nop: nop, normal: normal, columns: columnWindow, rows: pageWindow, ownedArguments: monoOwned}
	grey = family{grey: true, nop: greyNOP, normal: showRAM, columns: greyColumnWindow, rows: greyRowWindow, ownedArguments: greyOwned}
)

// pump is a controller's command for its built-in converter.
type pump struct{ opcode, on, off byte }

type controller struct {
	family
	width, height    int // RAM, in pixels
	maxSPI           int64
	longestArguments int
	leastContrast    byte
	powerOnWait      time.Duration // from logic supply to the first command
	pump             pump
	pumpNeedsDark    bool       // takes the pump's command only while the display is off, and resets to pump.on
	startLine        byte       // the opcode; 0 where scrolling with it has not been seen on real glass
	paged            bool       // addressed a page at a time, with no windows
	unlock           []byte     // what must precede any other command
	release          []byte     // ends scrolling and other running modes
	registers        []register // with their reset values
	dim              *dimLimits // nil where deep dimming has no basis, or scales greys
	addressing       []byte     // selects the mode that the planner expects
}

const megahertz = 1_000_000

var (
	openLock   = []byte{lock, unlocked}
	windowed   = []byte{addressingMode, horizontalMode}
	ssdRelease = []byte{stopScroll, showRAM}
	ssdPump    = pump{chargePump, 0x14, 0x10}
)

// monoRegisters lists what every monochrome chip has, then its own registers.
func monoRegisters(rows, clockValue, deselect byte, own ...register) []register {
	return slices.Concat([]register{
		either(segmentsForward, segmentsReverse), either(scanForward, scanReverse),
		set(multiplex, rows-1), set(displayOffset, 0), set(clock, clockValue),
		set(precharge, 0x22), set(deselectLevel, deselect),
	}, own)
}

var ssd1306 = controller{
	family: mono, width: 128, height: 64, maxSPI: 10 * megahertz, longestArguments: 6, dim: ssd1306Dim,
	pump: ssdPump, release: ssdRelease, addressing: windowed, startLine: startLine,
	registers: monoRegisters(64, 0x80, 0x20, span(startLine, 64, 0), set(contrast, 0x7F), set(pinLayout, 0x12),
		set(scrollArea, 0, 64), set(fade, 0), set(zoom, 0), set(supplyConfig, 0)),
}

var controllers = map[panel.Controller]controller{
	panel.SSD1305: {
		family: mono, width: 132, height: 64, maxSPI: 4 * megahertz, longestArguments: 5, dim: ssd1305Dim,
		release: []byte{stopScroll, endModify, showRAM}, addressing: windowed, startLine: startLine,
		registers: monoRegisters(64, 0x70, 0x34, span(startLine, 64, 0), set(contrast, 0x80), set(pinLayout, 0x12),
			set(scrollArea, 0, 64), set(bankBrightness, 0x80), set(pulseTable, 0x31, 0x3F, 0x3F, 0x3F),
			set(supplyConfig, 0x8E), set(areaColour, 0)),
	},
	panel.SSD1306: ssd1306,
	panel.SSD1309: {
		family: mono, width: 128, height: 64, maxSPI: 10 * megahertz, longestArguments: 7, dim: ssd1305Dim,
		unlock: openLock, release: ssdRelease, addressing: windowed, startLine: startLine,
		registers: monoRegisters(64, 0x70, 0x34, span(startLine, 64, 0), set(contrast, 0x7F), set(pinLayout, 0x12),
			set(scrollArea, 0, 64), set(gpio, 0x02)),
	},
	// No datasheet is public: the longest argument list has a margin, and reset
	// values that no source gives are the SSD1306's.
	panel.SSD1312: {
		family: mono, width: 128, height: 64, maxSPI: 4 * megahertz, longestArguments: 16,
		pump: pump{chargePump, 0x12, 0x10}, paged: true, unlock: openLock, release: ssdRelease,
		// The window can only be opened outside page mode.
		addressing: []byte{addressingMode, comPageMode, columnWindow, 0, 127, pageWindow, 0, 7, addressingMode, pageMode},
		registers: monoRegisters(64, 0x80, 0x20, span(startLine, 64, 0), set(contrast, 0x7F), set(pinLayout, 0x10),
			set(supplyConfig, 0x40)),
	},
	panel.SSD1315: {
		family: mono, width: 128, height: 64, maxSPI: 10 * megahertz, longestArguments: 7, dim: ssd1315Dim,
		leastContrast: 1, powerOnWait: 20 * time.Millisecond,
		pump: ssdPump, release: ssdRelease, addressing: windowed, startLine: startLine, registers: ssd1306.registers,
	},
	panel.SSD1316: {
		family: mono, width: 128, height: 39, maxSPI: 8_300_000, longestArguments: 7, leastContrast: 1, dim: ssd1306Dim,
		pump: pump{chargePump, 0x15, 0x10}, release: ssdRelease, addressing: windowed,
		registers: monoRegisters(39, 0xC1, 0x20, span(startLine, 39, 0), set(contrast, 0x7F), set(pinLayout, 0x12),
			set(scrollArea, 0, 39), set(fade, 0), set(zoom, 0), set(supplyConfig, 0)),
	},
	panel.SH1106: {
		family: mono, width: 132, height: 64, maxSPI: 4 * megahertz, longestArguments: 1, dim: shDim,
		pump: pump{supplyConfig, 0x8B, 0x8A}, pumpNeedsDark: true,
		paged: true, release: []byte{endModify, showRAM}, startLine: startLine,
		registers: monoRegisters(64, 0x50, 0x35, span(startLine, 64, 0), set(contrast, 0x80), set(pinLayout, 0x12),
			span(pumpVoltage, 4, 2)),
	},
	panel.SH1107: {
		family: mono, width: 128, height: 128, maxSPI: 4 * megahertz, longestArguments: 1, dim: shDim,
		pump: pump{supplyConfig, 0x81, 0x80}, pumpNeedsDark: true,
		paged: true, release: []byte{endModify, showRAM}, startLine: startColumn,
		addressing: []byte{addressingMode}, // takes no argument here
		registers:  monoRegisters(128, 0x50, 0x35, set(startColumn, 0), set(contrast, 0x80)),
	},
	panel.SSD1327: {
		family: grey, width: 128, height: 128, maxSPI: 6_250_000, longestArguments: 15,
		powerOnWait: 300 * time.Millisecond, unlock: openLock, release: []byte{stopScroll}, startLine: greyStartLine,
		registers: []register{
			set(greyRegulator, 0x01), set(greyRemap, 0), set(greyStartLine, 0), set(greyOffset, 0),
			set(multiplex, 0x7F), set(contrast, 0x7F), set(greyPhases, 0x74), set(greyClock, 0),
			set(greyGPIO, 0x02), set(greySecondPrecharge, 0x04), set(greyPrechargeLevel, 0x05),
			set(greyDeselectLevel, 0x05), set(greyFunctions, 0x60),
			{value: []byte{greyLinearTable}, arguments: map[byte]int{greyLinearTable: 0, greyTable: 15}},
		},
	},
}
