// Package driver is a Gobot driver for small OLED panels on SSD1305, SSD1306,
// SSD1309, SSD1312, SSD1315, SSD1316, SSD1327, SH1106 and SH1107 controllers,
// over I2C, 4-wire SPI or an 8-bit parallel bus.
//
// These panels cannot be read, and electrical noise can change them at any
// time. So an [OLED] keeps the wanted state (picture, contrast, inversion and
// sleep), sends only what differs from it, and resends all of it every few
// seconds without a blink. A failed write leads to a retry and then a reset.
//
// Four wires are enough on I2C. Wire RES# too if you can: nothing else clears
// a latched-up chip. SPI, parallel and Firmata links give no acknowledgement,
// so there a missing panel looks healthy.
//
// The driver follows the datasheets and is tested on a simulator. It has not
// yet run on real glass.
package driver

import (
	"errors"
	"fmt"
	"image"
	"sync"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver/internal/command"
	"github.com/oledbot/oledbot/driver/internal/engine"
	"github.com/oledbot/oledbot/driver/internal/event"
	"github.com/oledbot/oledbot/driver/internal/probe"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
)

// A call that returns one of these has still changed the wanted state, which
// the glass shows as soon as it can.
var (
	// ErrOffline means that the panel does not answer.
	ErrOffline = engine.ErrOffline
	// ErrNotStarted means that the call came before Start or after Halt.
	ErrNotStarted = engine.ErrNotStarted
)

var errNoAdaptor = errors.New("no adaptor was given")

// The Gobot events of an [OLED]. Each carries a string that gives the cause.
// A subscriber that falls behind misses events, and never holds the display up.
const (
	EventOnline  = engine.EventOnline  // "online": the panel answers again
	EventOffline = engine.EventOffline // "offline": it stopped answering, or was missing at Start
	EventReset   = engine.EventReset   // "reset": it was reset after Start
	EventError   = engine.EventError   // "error": a write failed
)

// OLED is one display. Every method is safe from any goroutine, and returns
// once its bytes are on the bus.
type OLED struct {
	gobot.Commander
	gobot.Eventer

	board    gobot.Adaptor
	settings settings
	finder   *probe.Finder // nil for a panel that was named
	invalid  error
	screen   render.Screen

	lifecycle chan struct{} // held through Start and Halt
	drawing   chan struct{} // held through Draw

	mu       sync.Mutex // never held across a bus write
	name     string
	panel    panel.Panel
	address  int
	set      *command.Set // nil if the settings are wrong
	canvas   *image.Gray  // what Set and Clear draw on
	picture  *image.Gray  // what the glass should show
	revision uint64       // counts changes of picture
	status   Status
	changed  chan struct{}
	engine   *engine.Engine // nil before Start and after Halt
}

// New returns a driver for any panel. As in Gobot, it cannot fail: Start reports.
func New(board gobot.Adaptor, p panel.Panel, options ...Option) *OLED {
	o := &OLED{
		Commander: gobot.NewCommander(),
		Eventer:   event.New(EventOnline, EventOffline, EventReset, EventError),
		board:     board,
		settings:  newSettings(p, options),
		lifecycle: make(chan struct{}, 1),
		drawing:   make(chan struct{}, 1),
	}
	o.name, o.panel, o.address = o.settings.name, o.settings.panel, o.settings.i2cAddress()
	o.status.Err = ErrNotStarted
	o.set, o.invalid = o.settings.check()

	// A panel of impossible size still gets a canvas, so that no call panics.
	const largest = 256
	o.screen = render.Screen{Width: min(max(p.Width, 1), largest), Height: min(max(p.Height, 1), largest)}
	o.screen.Font, o.screen.Icons = o.settings.font, o.settings.icons
	if o.settings.quarters()%2 == 1 {
		o.screen.Width, o.screen.Height = o.screen.Height, o.screen.Width
	}
	if o.set != nil {
		o.screen.Grey = o.set.Grey
		o.status.Contrast = valueOr(o.settings.contrast, o.set.Contrast)
	}
	if o.invalid == nil {
		o.invalid = o.placeBand()
	}
	o.canvas, o.picture = image.NewGray(o.Bounds()), image.NewGray(o.Bounds())
	o.addCommands()
	o.noteMux()
	return o
}

// placeBand tells the screen at which edge of the picture the glass has its other colour.
func (o *OLED) placeBand() error {
	const shortestLine = 8
	switch rows, quarters := o.settings.topBand, o.settings.quarters(); {
	case rows == 0:
	case quarters%2 == 1:
		return fmt.Errorf("a rotation of %d degrees puts the top band down one side, where every line would cross it: use 0 or 180, or no band", o.settings.rotation)
	case rows < shortestLine:
		return fmt.Errorf("a top band of %d rows cannot hold a line of text: use %d or more, or 0 for none", rows, shortestLine)
	case rows > o.screen.Height/2:
		return fmt.Errorf("a top band of %d rows is more than half of the panel's %d: count the rows that have the other colour", rows, o.screen.Height)
	case quarters == 0:
		o.screen.TopBand = rows
	default:
		o.screen.BottomBand = rows
	}
	return nil
}

func newListed(board gobot.Adaptor, name string, options []Option) *OLED {
	p, err := panel.Lookup(name)
	o := New(board, p, options...)
	o.invalid = errors.Join(err, o.invalid)
	return o
}

// NewAOM12832A1 drives the 2.23" 128x32 SSD1305 panel, which needs 12 V.
func NewAOM12832A1(board gobot.Adaptor, options ...Option) *OLED {
	return newListed(board, "aom12832a1", options)
}

// NewZJY004 drives the 0.66" 64x48 SSD1306 panel.
func NewZJY004(board gobot.Adaptor, options ...Option) *OLED {
	return newListed(board, "zjy004", options)
}

// NewHP12832 drives the 0.87" 128x32 SSD1316 panel. It has only SPI, so give [WithSPI].
func NewHP12832(board gobot.Adaptor, options ...Option) *OLED {
	return newListed(board, "hp12832", options)
}

// NewRB132 drives the 1.32" 128x96 SSD1327 panel, which shows 16 greys and needs 15 V.
func NewRB132(board gobot.Adaptor, options ...Option) *OLED {
	return newListed(board, "rb132", options)
}

// NewN069 drives the 0.69" 96x16 SSD1312 panel.
func NewN069(board gobot.Adaptor, options ...Option) *OLED {
	return newListed(board, "n069", options)
}

// Name returns the display's name.
func (o *OLED) Name() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.name
}

// SetName renames the display.
func (o *OLED) SetName(name string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.name = name
}

// Connection returns the adaptor that the panel is wired to.
func (o *OLED) Connection() gobot.Connection { return o.board }

// Panel returns the description of the glass.
func (o *OLED) Panel() panel.Panel {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.panel
}

// Address returns the I2C address of the panel: the one given, or the one at which [NewAuto] last found it.
func (o *OLED) Address() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.address
}

// Check reports options that do not suit the panel, without touching the board.
func (o *OLED) Check() error { return o.named(o.invalid) }

// Start powers the panel up and shows the wanted state. A panel that does not
// answer gives [ErrOffline], unless [WithWait] was given. A Start that fails
// sends nothing more. With no reset or supply pin, a panel that is already lit
// goes straight to the picture drawn before Start, without a blink.
func (o *OLED) Start() error {
	o.lifecycle <- struct{}{}
	defer func() { <-o.lifecycle }()
	switch {
	case o.invalid != nil:
		return o.Check()
	case o.board == nil:
		return o.named(errNoAdaptor)
	case o.running() != nil:
		return nil
	}
	config := o.settings.engineConfig(o.board, o.set)
	if o.finder != nil {
		config.Detect = o.detect
	}
	config.OnHealth = o.setHealth
	config.OnEvent = func(name, cause string) { o.Publish(name, cause) }
	e, err := engine.New(config)
	if err != nil {
		return o.named(err)
	}
	o.update(func() {
		o.engine = e
		e.Want(o.wanted())
		o.status.Resets, o.status.BusErrors, o.status.Updates, o.status.UpdateBytes = 0, 0, 0, 0
	})
	if err := e.Start(o.settings.wait); err != nil {
		o.stopped()
		return o.named(err)
	}
	return nil
}

// Halt powers the panel down and keeps the wanted state for the next Start.
// It is safe before Start and more than once.
func (o *OLED) Halt() error {
	o.lifecycle <- struct{}{}
	defer func() { <-o.lifecycle }()
	e := o.running()
	if e == nil {
		return nil
	}
	defer o.stopped()
	return o.named(e.Stop(o.settings.keepLit))
}

func (o *OLED) stopped() {
	o.update(func() { o.engine, o.status.Online, o.status.Err = nil, false, ErrNotStarted })
}

// Reset pulses RES#, or sets the chip up afresh where that pin is not wired,
// and brings the picture back. Calls that overlap share a reset.
func (o *OLED) Reset() error {
	if e := o.running(); e != nil {
		return o.named(e.Reset())
	}
	return o.named(ErrNotStarted)
}

func (o *OLED) running() *engine.Engine {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.engine
}

func (o *OLED) named(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", o.Name(), err)
}
