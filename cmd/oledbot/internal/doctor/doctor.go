// Package doctor tries out each thing that a configuration depends on, and says what to do about those that fail.
package doctor

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"time"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/broker"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/service"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
	"github.com/oledbot/oledbot/config"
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

// Examine prints its findings on a configuration and the file that it came from,
// and leaves a test card on each panel that answers.
func Examine(ctx context.Context, c *config.Config, path string, out io.Writer) error {
	d, err := daemon.Unattended(c)
	if err != nil {
		return err
	}
	r := &report{out: out}
	for _, warning := range c.Warnings {
		r.print("note", "configuration", warning)
	}
	for _, mistake := range c.Mistakes {
		r.check("configuration", "", mistake)
	}
	if tried, err := service.CheckAccess(ctx, path); tried {
		r.check("service", "it can read the configuration and the files that it names", err)
	}
	var reachable []*daemon.Display
	if r.check("board", c.Board.Platform, d.Board.Connect()) {
		defer func() { _ = d.Board.Finalize() }() // the findings stand either way
		for _, display := range d.Displays {
			if !r.probe(display, c.Board.Platform) {
				continue
			}
			if known := r.identify(d, display); known != nil {
				reachable = append(reachable, known)
			}
		}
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

func (r *report) tryBroker(ctx context.Context, c config.MQTT) {
	if c.Broker == "none" {
		r.print("note", "broker", "there is none, so no message can arrive by MQTT")
		return
	}
	if c.Listen != "" {
		embedded, err := broker.Start(c, slog.New(slog.DiscardHandler), nil)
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
			err = display.OLED.Start() // with no picture, which also starts an SH chip's pump that was left off
		}
		if err == nil {
			err = display.OLED.ShowImage(card)
		}
		drawn = r.check(display.Name, "sent the test card", err) || drawn
	}
	for _, display := range displays {
		_, _ = display.OLED.Display(), display.OLED.Halt() // a display that failed has been reported
	}
	return drawn
}
