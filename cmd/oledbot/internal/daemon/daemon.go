// Package daemon builds the board, displays and bridges of a configuration, and runs them.
//
// It keeps Gobot's order but does not use gobot.Robot, which starts and stops
// devices one at a time and waits for ever on a dead bus.
package daemon

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/adaptor"
	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge"
)

const haltTime = 2 * time.Second

// Daemon is everything that a configuration describes, not yet started.
type Daemon struct {
	Board    gobot.Adaptor
	Displays []*Display

	log        *slog.Logger
	buttons    map[string]*button // by pin, as displays may share one
	broker     string
	forDrivers driver.Option
	forBridges []mqttbridge.Option
}

// New builds displays that wait for their panels. Each bridge gets the options too.
func New(c *config.Config, log *slog.Logger, options ...mqttbridge.Option) (*Daemon, error) {
	return build(c, log, driver.WithWait(), options...)
}

// Unattended builds displays for a command that draws and leaves: they report a missing panel, and stay lit.
func Unattended(c *config.Config) (*Daemon, error) {
	return build(c, slog.New(slog.DiscardHandler), driver.WithKeepLit())
}

func build(c *config.Config, log *slog.Logger, option driver.Option, forBridges ...mqttbridge.Option) (*Daemon, error) {
	board, err := adaptor.New(c.Board.Platform, c.Board.Port)
	if err != nil {
		return nil, err
	}
	d := &Daemon{Board: board, log: log, buttons: map[string]*button{}, broker: c.MQTT.Broker, forDrivers: option, forBridges: forBridges}
	for _, wanted := range c.Displays {
		display, err := d.newDisplay(wanted)
		if err != nil {
			return nil, err
		}
		if simulator, ok := board.(*sim.Adaptor); ok {
			display.Glass = simulator.Attach(wanted.Panel, wanted.Wiring)
		}
		d.Displays = append(d.Displays, display)
	}
	return d, nil
}

func (d *Daemon) newDisplay(wanted config.Display) (*Display, error) {
	display, forDriver := &Display{Display: wanted}, append(slices.Clip(wanted.DriverOptions), d.forDrivers)
	if wanted.Auto {
		display.OLED = driver.NewAuto(d.Board, forDriver...)
	} else {
		display.OLED = driver.New(d.Board, wanted.Panel, forDriver...)
	}
	options := append(slices.Concat(wanted.BridgeOptions, d.forBridges), mqttbridge.WithLogger(d.log))
	if wanted.ButtonPin != "" {
		button, err := d.button(wanted.ButtonPin)
		if err != nil {
			return nil, err
		}
		options = append(options, mqttbridge.WithScene(scene.WithButton(button)))
	}
	display.Bridge = mqttbridge.New(display.OLED, d.broker, options...)
	return display, nil
}

// Run serves until ctx ends, and then powers the panels down. It calls ready once each has been tried.
func (d *Daemon) Run(ctx context.Context, ready func()) (err error) {
	select {
	case err = <-wake.WhenDone(func() error { return d.start(ctx) }):
		if err == nil {
			d.log.Info("ready", "displays", len(d.Displays), "platform", d.Board.Name())
			ready()
			keepSmall(ctx)
		}
	case <-ctx.Done():
	}
	select {
	case problem := <-wake.WhenDone(d.halt):
		if problem != nil {
			d.log.Warn("not everything was powered down", "error", problem)
		}
	case <-time.After(haltTime):
		d.log.Warn("gave up waiting for the bus, so a panel may stay lit")
	}
	return err
}

func (d *Daemon) start(ctx context.Context) error {
	// Bridges come first, so that they can tell of a board that is slow to answer.
	if err := d.together(ctx, func(display *Display) error { return display.Bridge.Start() }); err != nil {
		return err
	}
	if err := d.Board.Connect(); err != nil {
		return err
	}
	for _, b := range d.buttons {
		if err := b.start(d.log); err != nil {
			return err
		}
	}
	if err := d.together(ctx, d.startPanel); err != nil {
		return err
	}
	if err := d.nothingToServe(); err != nil {
		return err
	}
	for _, display := range d.Displays {
		if display.Auto {
			go d.logDetection(ctx, display)
		}
	}
	return nil
}

func (d *Daemon) startPanel(display *Display) error {
	if err := display.logEvents(d.log); err != nil {
		return err
	}
	return display.OLED.Start()
}

func (d *Daemon) halt() error {
	for _, b := range d.buttons {
		b.halt()
	}
	return errors.Join(d.together(context.Background(), (*Display).halt), d.Board.Finalize())
}

// halt does not let a bridge that is deep in a large picture keep the panel lit.
func (d *Display) halt() (err error) {
	select {
	case err = <-wake.WhenDone(d.Bridge.Halt):
	case <-time.After(haltTime / 2):
	}
	return errors.Join(err, d.OLED.Halt())
}

// together does a job for every display at once, as most of it is waiting for supplies to settle.
func (d *Daemon) together(ctx context.Context, job func(*Display) error) error {
	problems := make([]error, len(d.Displays))
	var jobs sync.WaitGroup
	for i, display := range d.Displays {
		if ctx.Err() == nil {
			jobs.Go(func() { problems[i] = job(display) })
		}
	}
	jobs.Wait()
	return errors.Join(problems...)
}
