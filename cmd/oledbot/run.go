package main

import (
	"context"
	"log/slog"
	"net"
	"os"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/addon"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/broker"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/reload"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/service"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/web"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/mqttbridge"
)

func runCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "run",
		Short: "Serve the configured displays, or one that flags describe, until interrupted",
		Example: `  oledbot run --panel ssd1306-128x64 --broker none
  oledbot run --config oledbot.yaml`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return run(command, nil) },
	}
	addKeyFlags(command, "broker", "prefix", "username", "password-file", "platform", "port", "listen", "log-level", "keep-lit")
	addDisplayFlags(command)
	return command
}

// runConfig reads the file, unless flags describe the display.
func runConfig(command *cobra.Command, path string) (*config.Config, error) {
	display := describedDisplay(command)
	switch {
	case path != "":
		return loadConfig(command, path)
	case len(display) == 0:
		return nil, usagef("no oledbot.yaml here or in /etc/oledbot: give --panel or --config, or write one with `oledbot config init`")
	case command.Flag("config").Changed:
		return nil, errTwoDescriptions
	}
	c, err := configFromFlags(display, overrides(command))
	if err != nil {
		return nil, err
	}
	thisMachine, err := machineOfExample()
	if err != nil {
		return nil, err
	}
	d := &c.Displays[0]
	page := thisMachine.page(driver.New(nil, d.Panel, d.DriverOptions...).Screen())
	d.BridgeOptions = append(d.BridgeOptions, mqttbridge.WithScene(page))
	return c, nil
}

// run serves until it is stopped. asAddon is nil outside Home Assistant.
func run(command *cobra.Command, asAddon *addon.Addon) error {
	ctx, stop := context.WithCancel(command.Context())
	var background sync.WaitGroup
	defer background.Wait()
	defer stop()
	// The watch starts before the file is read, so that no change is missed.
	path := configUnlessDescribed(command)
	watch := reload.Watch(path)
	defer watch.Close()
	c, err := runConfig(command, path)
	if err != nil {
		return err
	}
	var level slog.LevelVar
	level.Set(c.LogLevel)
	log := slog.New(service.NewLogHandler(command.ErrOrStderr(), &level))
	var forBridges []mqttbridge.Option
	if asAddon != nil {
		forBridges = []mqttbridge.Option{asAddon.Lookup, withVersionAndLink(asAddon.PageURL)}
	}
	s, err := openServices(c, log, nil, forBridges...)
	if err != nil {
		return err
	}
	defer s.close()
	service.Supervise(command.Context(), s.daemon.Displays)
	reloader := &reload.Reloader{Running: c, Daemon: s.daemon, Log: log, Level: &level}
	if path != "" {
		reloader.Load = func() (*config.Config, error) { return config.Load(path, overrides(command)) }
	}
	return s.daemon.Run(ctx, func() {
		service.Ready()
		background.Go(func() { reloader.Follow(ctx, watch) })
		if asAddon != nil {
			background.Go(func() { asAddon.Attend(ctx, c, s.daemon, log) })
		}
	})
}

// services is the daemon, with the broker and the page if they are configured.
type services struct {
	daemon *daemon.Daemon
	broker *broker.Broker
	page   *web.Server
}

// openServices points c at the embedded broker, if it starts one. used, which
// may be nil, is called with the client ID and the topic of each message.
func openServices(c *config.Config, log *slog.Logger, used func(sender, topic string), forBridges ...mqttbridge.Option) (_ *services, err error) {
	s := &services{}
	defer func() {
		if err != nil {
			s.close()
		}
	}()
	for _, warning := range c.Warnings {
		log.Warn(warning)
	}
	for _, mistake := range c.Mistakes {
		log.Error("a page has a mistake, so a check or a reload would refuse this file", "error", mistake)
	}
	if c.MQTT.Listen != "" {
		if s.broker, err = broker.Start(c.MQTT, log, used); err != nil {
			return nil, err
		}
		c.MQTT.Broker = s.broker.URL()
		log.Info("embedded broker started", "address", c.MQTT.Broker)
	}
	if s.daemon, err = daemon.New(c, log, append([]mqttbridge.Option{withVersionAndLink(pageURL(c.HTTP))}, forBridges...)...); err != nil {
		return nil, err
	}
	if c.HTTP.Listen != "" {
		if s.page, err = web.Start(c, s.daemon.Displays, used); err != nil {
			return nil, err
		}
		log.Info("web page started", "address", s.page.URL())
	} else if c.Board.Platform == "sim" {
		log.Info("the panels are simulated: add --listen 8080 to see them, or set board.platform")
	}
	return s, nil
}

func (s *services) close() {
	if s.page != nil {
		s.page.Close()
	}
	if s.broker != nil {
		s.broker.Close()
	}
}

func withVersionAndLink(url string) mqttbridge.Option {
	return mqttbridge.WithDevice(strings.Fields(version())[0], url)
}

// pageURL is where another machine would find the web page. It is empty if that cannot be known.
func pageURL(c config.HTTP) string {
	host, port, err := net.SplitHostPort(c.Listen)
	ip := net.ParseIP(host)
	switch _, _, errPort := net.SplitHostPort(c.Host); {
	case err != nil || port == "0" || c.Proxy.IsValid() && c.Token == "":
		return ""
	case c.Host != "" && (errPort == nil || ip.IsLoopback() || host == "localhost"): // it has a port of its own, or is a proxy's
		return "http://" + c.Host + "/"
	case c.Host != "":
		host = c.Host
	case host == "" || ip.IsUnspecified():
		if host, err = os.Hostname(); err != nil {
			return ""
		}
		host += ".local"
	}
	return "http://" + net.JoinHostPort(host, port) + "/"
}
