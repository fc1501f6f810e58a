// Package bench lets each example run on the simulator or on a real board. A
// program for one board needs none of it: see the README.
package bench

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"syscall"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/adaptor"
	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
)

// Board parses the flags, and returns the board that -platform names.
func Board() gobot.Adaptor {
	platform := flag.String("platform", "sim", "the board, such as raspi")
	flag.Parse()
	board, err := adaptor.New(*platform, "")
	if err != nil {
		log.Fatal(err)
	}
	return board
}

// Run runs a robot until it is interrupted. On the simulator, it wires the
// robot's displays to 0x3C and 0x3D, and prints them as they change.
func Run(robot *gobot.Robot) {
	var panels []*sim.Panel
	robot.Devices().Each(func(device gobot.Device) {
		oled, isOLED := device.(*driver.OLED)
		if board, simulated := device.Connection().(*sim.Adaptor); isOLED && simulated {
			panels = append(panels, board.Attach(oled.Panel(), sim.Wiring{Address: 0x3C + len(panels)}))
		}
	})
	// Gobot's own signal handling misses SIGTERM, which would leave the panels lit.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := robot.Start(false)
	if err == nil {
		printChanges(ctx, panels)
	}
	stop()
	if err := errors.Join(err, robot.Stop()); err != nil {
		log.Fatal(err)
	}
}

func printChanges(ctx context.Context, panels []*sim.Panel) {
	var home, shown string
	if out, err := os.Stdout.Stat(); err == nil && out.Mode()&os.ModeCharDevice != 0 {
		home = "\x1b[H\x1b[J"
	}
	for ticks := time.Tick(100 * time.Millisecond); ctx.Err() == nil; <-ticks {
		var art string
		for _, glass := range panels {
			art += glass.String() + "\n"
		}
		if art != shown {
			shown = art
			fmt.Print(home, art)
		}
	}
}

// Report logs an error, if there is one. A display keeps what it was asked to show, and retries by itself.
func Report(errs ...error) {
	if err := errors.Join(errs...); err != nil {
		log.Print(err)
	}
}
