package driver

import (
	"time"

	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
)

// Option changes how [New] sets a display up. Start reports one that does not suit the panel.
type Option func(*settings)

// ParallelPins names the GPIO pins of an 8-bit bus, as the datasheets do.
type ParallelPins struct {
	Data [8]string // D0 to D7
	DC   string
	WR   string // WR# or R/W#. On a 6800 bus it may be tied low instead.
	RD   string // RD# or E. On an 8080 bus it may be tied high instead.
	CS   string // It may be tied low instead.
}

// WithName names the display in errors and in MQTT topics. The default is the panel's name.
func WithName(name string) Option { return func(s *settings) { s.name = name } }

// WithAddress sets the I2C address. Try 0x3D if the default, 0x3C, does not
// answer. 0x78 and 0x7A, as printed on boards, mean those same two.
func WithAddress(address int) Option { return func(s *settings) { s.address = &address } }

// WithBusNumber picks an I2C or SPI bus other than the board's default.
func WithBusNumber(number int) Option { return func(s *settings) { s.busNumber = &number } }

// WithSPI selects 4-wire SPI, with the given pin on D/C.
func WithSPI(dcPin string) Option {
	return func(s *settings) { s.bus, s.pins = panel.SPI, ParallelPins{DC: dcPin} }
}

// WithChipSelect picks an SPI chip select other than the board's default.
func WithChipSelect(chip int) Option { return func(s *settings) { s.chipSelect = &chip } }

// WithSPISpeed sets the SPI clock, 4 MHz by default. Lower it if long wires garble the picture.
func WithSPISpeed(hertz int64) Option { return func(s *settings) { s.spiSpeed = &hertz } }

// With8080 selects the 8080 parallel bus.
func With8080(pins ParallelPins) Option {
	return func(s *settings) { s.bus, s.pins = panel.Parallel8080, pins }
}

// With6800 selects the 6800 parallel bus.
func With6800(pins ParallelPins) Option {
	return func(s *settings) { s.bus, s.pins = panel.Parallel6800, pins }
}

// WithSupply says how the glass is powered. Try it if the chip answers but stays dark.
func WithSupply(supply panel.Supply) Option { return func(s *settings) { s.supply = supply } }

// WithResetPin names the pin on RES#. Only with it can a latched-up chip be
// brought back. Displays may share one.
func WithResetPin(pin string) Option { return func(s *settings) { s.resetPin = pin } }

// WithVCCPin names the pin that switches the glass's supply, VCC or VBAT. High is on.
func WithVCCPin(pin string) Option { return func(s *settings) { s.vccPin = pin } }

// WithVDDPin names the pin that switches the logic supply. High is on.
func WithVDDPin(pin string) Option { return func(s *settings) { s.vddPin = pin } }

// WithRotation turns the picture clockwise by 0, 90, 180 or 270 degrees.
func WithRotation(degrees int) Option { return func(s *settings) { s.rotation = degrees } }

// WithMirror swaps left and right. Try it if text reads backwards.
func WithMirror() Option { return func(s *settings) { s.mirror = true } }

// WithColumnOffset overrides the first RAM column that the glass shows. Try it
// if the picture is shifted sideways, with a stripe of noise at one edge.
func WithColumnOffset(pixels int) Option { return func(s *settings) { s.columnOffset = &pixels } }

// WithContrast sets the contrast to start with, in place of the vendor's.
func WithContrast(level byte) Option { return func(s *settings) { s.contrast = &level } }

// WithRefresh sets how often every register and pixel is sent again; 0 is off.
// The default is 5 s, or longer where that would take over 5% of the bus's time.
func WithRefresh(period time.Duration) Option { return func(s *settings) { s.refresh = &period } }

// WithResetEvery resets the panel on a schedule, with a short blink. Try it on
// a bus that cannot report a latched-up chip: any but direct I2C.
func WithResetEvery(period time.Duration) Option { return func(s *settings) { s.resetEvery = period } }

// WithWait makes Start succeed without the panel, and keep trying to reach it.
func WithWait() Option { return func(s *settings) { s.wait = true } }

// WithKeepLit makes Halt leave the last picture on the glass.
func WithKeepLit() Option { return func(s *settings) { s.keepLit = true } }

// WithMaxWrite caps one bus write, at 256 bytes by default. Lower it if other
// devices wait too long for the bus. Refreshes and a scene's motion use shorter writes by themselves.
func WithMaxWrite(bytes int) Option { return func(s *settings) { s.maxWrite = bytes } }

// WithSeparateCommands never puts commands and pixels in one I2C write. Try it
// if a clone of a controller scatters updates over the screen.
func WithSeparateCommands() Option { return func(s *settings) { s.separateCommands = true } }

// WithFont draws text in the given font, falling back on the built-in ones.
func WithFont(font *render.Font) Option { return func(s *settings) { s.font = font } }

// WithIcons lets cards name the icons of a font, beyond the built-in ones.
func WithIcons(icons *render.IconFont) Option { return func(s *settings) { s.icons = icons } }

// WithoutHardwareScroll never moves the picture with the chip's start line. The driver
// moves it to scroll and, on a glass of 32 rows or fewer, to make updates cheaper even when
// nothing scrolls. Try it if a clone of a controller jumps or shows stray rows.
func WithoutHardwareScroll() Option { return func(s *settings) { s.noHardwareScroll = true } }

// WithBusShare caps the part of the bus's time that a scene's scrolling and
// animations take, at 1 to 100 percent. The default is 25. Raise it if motion is
// jerky and nothing else needs the bus. It never delays new content, or a call on the driver.
func WithBusShare(percent int) Option { return func(s *settings) { s.busShare = percent } }

// WithDeepDim makes the lowest contrasts darker still. Try it if contrast 0 is too bright for a bedroom.
// It has not been tried on real glass. Start refuses it for a controller whose datasheet gives no basis for it.
func WithDeepDim() Option { return func(s *settings) { s.deepDim = true } }

// WithTopBand says how many rows at the top of the glass have another colour: 16 on yellow and
// blue modules. Try it if the gap below them cuts through letters. Pictures stay as they are sent.
func WithTopBand(rows int) Option { return func(s *settings) { s.topBand = rows } }

// WithMuxChannel puts the panel behind a channel, from 0 to 7, of a TCA9548A or PCA9548A. Several panels can then have one address.
func WithMuxChannel(channel int) Option { return func(s *settings) { s.muxChannel = &channel } }

// WithMuxAddress sets the multiplexer's I2C address, which is 0x70 by default.
func WithMuxAddress(address int) Option { return func(s *settings) { s.muxAddress = &address } }
