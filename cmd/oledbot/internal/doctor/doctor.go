// Package doctor tries out each thing that a configuration depends on, and says what to do about those that fail.
package doctor

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/broker"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/mqttbridge"
)

const cardAdvice = `
Each test card should have a border on all four edges, a wedge at the top left,
an unbroken slope at the right, and its size the right way round.
If one does not, docs/troubleshooting.md has a picture of each fault, and its cure.`

type report struct {
	out      io.Writer
	failures int
}

// check prints one finding, and reports whether it is good.
func (r *report) check(subject, good string, err error) bool {
	if err != nil {
		r.failures++
		r.print("FAIL", subject, err.Error())
		return false
	}
	r.print("ok", subject, good)
	return true
}

func (r *report) print(verdict, subject, text string) {
	fmt.Fprintf(r.out, "%-5s %s: %s\n", verdict, subject, terminal.Printable(text))
}

// Examine prints its findings, and leaves a test card on each panel that answers.
func Examine(ctx context.Context, c *config.Config, out io.Writer) error {
	d, err := daemon.Unattended(c)
	if err != nil {
		return err
	}
	r := &report{out: out}
	var reachable []*daemon.Display
	if r.check("board", c.Board.Platform, d.Board.Connect()) {
		defer func() { _ = d.Board.Finalize() }() // the findings stand either way
		reachable = slices.DeleteFunc(slices.Clone(d.Displays), func(display *daemon.Display) bool { return !r.probe(c, d, display) })
	}
	r.tryBroker(ctx, c.MQTT)
	if r.drawCards(reachable) {
		fmt.Fprintln(out, cardAdvice)
	}
	if r.failures > 0 {
		return fmt.Errorf("%d of the checks failed", r.failures)
	}
	return nil
}

func (r *report) probe(c *config.Config, d *daemon.Daemon, display *daemon.Display) bool {
	if display.Wiring.Bus != panel.I2C {
		r.print("note", display.Name, "nothing answers on "+display.Place()+" even when all is well, so judge by the test card")
		return true
	}
	bus, wanted := display.Wiring.BusNumber, display.Wiring.Address
	var answering []int
	for _, address := range []int{0x3C, 0x3D} {
		conn, err := connectI2C(d.Board, address, bus)
		if err != nil {
			return r.check(display.Name, "", err)
		}
		// A control byte with no command after it changes nothing in a chip.
		if _, err := conn.Write([]byte{0x00}); err == nil {
			answering = append(answering, address)
		}
	}
	r.check(display.Name, fmt.Sprintf("I2C bus %d opens", bus), nil)
	switch {
	case c.Board.Platform == "firmata":
		r.print("note", display.Name, "Firmata does not say whether a panel answers, so judge by the test card")
	case slices.Contains(answering, wanted):
		r.check(display.Name, fmt.Sprintf("answers came from %s", addresses(answering)), nil)
	case len(answering) > 0 && wanted|1 == 0x3D:
		return r.check(display.Name, "", fmt.Errorf("nothing answers at 0x%02X, but something does at 0x%02X: set address: 0x%02[2]X", wanted, answering[0]))
	case wanted|1 != 0x3D || display.Wiring.Reset+display.Wiring.VDD != "":
		r.print("note", display.Name, "no answer yet: the test card tries again, with the configured pins and address")
	default:
		return r.check(display.Name, "", errors.New("nothing answers at 0x3C or 0x3D: check the power, SDA and SCL, that RES# is high, and bus_number"))
	}
	return true
}

func addresses(list []int) string {
	if len(list) > 1 {
		return fmt.Sprintf("0x%02X and 0x%02X", list[0], list[1])
	}
	return fmt.Sprintf("0x%02X", list[0])
}

func (r *report) tryBroker(ctx context.Context, c config.MQTT) {
	if c.Listen != "" {
		embedded, err := broker.Start(c, nil)
		if !r.check("broker", "the embedded broker starts", err) {
			return
		}
		defer embedded.Close()
		c.Broker = embedded.URL()
	}
	client, err := mqttbridge.Dial(ctx, c.Broker, c.Options...)
	if !r.check("broker", "logged in", err) {
		return
	}
	defer client.Close()
	took, err := client.RoundTrip(ctx)
	r.check("broker", fmt.Sprintf("a message came back in %v", took.Round(10*time.Microsecond)), err)
}

// drawCards halts no display until all have started, as starting one may pulse a reset line that they share.
func (r *report) drawCards(displays []*daemon.Display) (drawn bool) {
	for _, display := range displays {
		card, err := display.OLED.Screen().TestCard()
		if err == nil {
			if err = display.OLED.ShowImage(card); errors.Is(err, driver.ErrNotStarted) {
				err = display.OLED.Start()
			}
		}
		drawn = r.check(display.Name, "sent the test card", err) || drawn
	}
	for _, display := range displays {
		_, _ = display.OLED.Display(), display.OLED.Halt() // a display that failed has been reported
	}
	return drawn
}
