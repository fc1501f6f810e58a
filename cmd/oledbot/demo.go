package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/household"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/reload"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/service"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/tour"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/mqttbridge"
)

func demoCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "demo",
		Short: "Show five simulated panels, with a broker, a few devices and a web page, until interrupted",
		Args:  cobra.NoArgs,
		RunE:  demo,
	}
	addKeyFlags(command, "listen", "mqtt-listen")
	command.Flags().Bool("no-tour", false, "start with blank panels")
	return command
}

func demoYAML(broker, page string) []byte {
	file := []byte("# The demo reloads this file when it changes, and deletes it at the end.\n")
	file = fmt.Appendf(file, "board: {platform: sim}\nmqtt: {broker: embedded, listen: %q}\nhttp: {listen: %q}\ndisplays:\n", broker, page)
	for _, p := range panel.All() {
		if p.Part != "" {
			file = fmt.Appendf(file, "  - name: %s\n    panel: %[1]s\n    reset_pin: %[1]s reset\n", p.Name)
		}
	}
	return file
}

// simulated overrides the environment, so that the demo touches no real broker or board.
func simulated(flags map[string]string) map[string]string {
	maps.Copy(flags, map[string]string{"mqtt.broker": "embedded", "board.platform": "sim", "board.port": ""})
	return flags
}

// freeOr returns the address if it is free, and else one that means any free port.
func freeOr(address string) string {
	listener, err := net.Listen("tcp", address)
	if err != nil || listener.Close() != nil {
		return "127.0.0.1:0"
	}
	return address
}

func demo(command *cobra.Command, _ []string) error {
	flags := simulated(overrides(command))
	c, err := checked(config.Parse(demoYAML(freeOr("127.0.0.1:1883"), freeOr("127.0.0.1:8080")), flags))
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(command.Context())
	var helpers sync.WaitGroup
	defer helpers.Wait()
	defer stop()

	var logTo io.Writer = os.Stdout
	view := terminal.New(os.Stdout)
	if view != nil {
		logTo = view
	}
	var level slog.LevelVar
	level.Set(c.LogLevel)
	log := slog.New(service.NewLogHandler(logTo, &level))
	guide := tour.New(c.MQTT, log)
	s, err := openServices(c, log, guide.Notice)
	if err != nil {
		return err
	}
	defer s.close()

	service.Supervise(command.Context(), s.daemon.Displays)
	hints := demoHints(c, s)
	var follow func()
	if file, err := newDemoFile(c, flags); err != nil {
		log.Warn("the demo has no file, so pages cannot be added to it", "error", err)
	} else {
		defer file.remove()
		hints = append(hints, file.hints(c)...)
		reloader := &reload.Reloader{Running: file.first, Daemon: s.daemon, Log: log, Level: &level, Load: func() (*config.Config, error) {
			guide.End()
			return config.Load(file.path, flags)
		}}
		follow = func() { reloader.Follow(ctx, file.watch) }
	}
	if view == nil {
		fmt.Println(strings.Join(hints, "\n"))
	} else {
		helpers.Go(func() { view.Draw(ctx, s.daemon.Displays, hints) })
	}
	helpers.Go(func() { runHousehold(ctx, c, log) })
	return s.daemon.Run(ctx, func() {
		if follow != nil {
			helpers.Go(follow)
		}
		if !command.Flag("no-tour").Changed {
			helpers.Go(func() { guide.Play(ctx, c.MQTT.Broker, s.daemon.Displays) })
		}
	})
}

func runHousehold(ctx context.Context, c *config.Config, log *slog.Logger) {
	err := withClient(ctx, c, func(client *mqttbridge.Client) error { return household.Run(ctx, client) })
	if ctx.Err() == nil {
		log.Warn("the simulated devices have stopped", "error", err)
	}
}

func demoBroker(c *config.Config) string { return strings.TrimPrefix(c.MQTT.Broker, "tcp://") }

func demoHints(c *config.Config, s *services) []string {
	host, port, _ := net.SplitHostPort(demoBroker(c))
	return []string{
		"Open " + s.page.URL() + " or, in another terminal, try these. Ctrl-C ends.",
		fmt.Sprintf("  %s send --broker %s 'Hello!'", programName(), demoBroker(c)),
		fmt.Sprintf("  mosquitto_pub -h %s -p %s -t %s/zjy004/text -m '21.5°C'", host, port, c.MQTT.Prefix),
	}
}

// demoFile is a temporary configuration of the running demo, for `add` to change.
type demoFile struct {
	path  string
	first *config.Config
	watch *reload.Watcher
}

// newDemoFile comes after the broker has started, as only then is its port known.
func newDemoFile(c *config.Config, flags map[string]string) (*demoFile, error) {
	folder, err := os.MkdirTemp("", "")
	if err != nil {
		return nil, err
	}
	f := &demoFile{path: filepath.Join(folder, "demo.yaml")}
	if err = os.WriteFile(f.path, demoYAML(demoBroker(c), c.HTTP.Listen), 0o600); err == nil {
		f.first, err = config.Load(f.path, flags)
	}
	if f.watch = reload.Watch(f.path); err != nil {
		f.remove()
		return nil, err
	}
	return f, nil
}

func (f *demoFile) remove() {
	f.watch.Close()
	_ = os.RemoveAll(filepath.Dir(f.path)) // the system clears its temporary files too
}

func (f *demoFile) hints(c *config.Config) []string {
	flags := "-c " + shellWord(f.path)
	// These would override the file, and lead to a real broker.
	if os.Getenv("OLEDBOT_MQTT_BROKER")+os.Getenv("OLEDBOT_MQTT_LISTEN") != "" {
		flags += " --broker " + demoBroker(c)
	}
	return []string{
		fmt.Sprintf("  %s find %s", programName(), flags),
		fmt.Sprintf("  %s add %s 'Kitchen sensor'", programName(), flags),
	}
}
