package main

import (
	"context"
	"io"
	"log/slog"

	systemd "github.com/coreos/go-systemd/v22/daemon"
	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/broker"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/web"
	"github.com/oledbot/oledbot/config"
)

func runCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "run",
		Short: "Serve the configured displays until interrupted",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			c, err := loadConfig(command, findConfig(command))
			if err != nil {
				return err
			}
			s, err := openServices(c, newLogger(command.ErrOrStderr(), c), nil)
			if err != nil {
				return err
			}
			defer s.close()
			// Outside systemd these do nothing.
			defer context.AfterFunc(command.Context(), func() { _, _ = systemd.SdNotify(false, systemd.SdNotifyStopping) })()
			return s.daemon.Run(command.Context(), func() { _, _ = systemd.SdNotify(false, systemd.SdNotifyReady) })
		},
	}
	addKeyFlags(command, "broker", "prefix", "username", "password-file", "platform", "port", "listen", "log-level", "keep-lit")
	return command
}

func newLogger(to io.Writer, c *config.Config) *slog.Logger {
	return slog.New(slog.NewTextHandler(to, &slog.HandlerOptions{Level: c.LogLevel}))
}

// services is the daemon, with the broker and the page if they are configured.
type services struct {
	daemon *daemon.Daemon
	broker *broker.Broker
	page   *web.Server
}

// openServices points c at the embedded broker, if it starts one. used, which
// may be nil, hears of each message by its sender's client ID and its topic.
func openServices(c *config.Config, log *slog.Logger, used func(sender, topic string)) (_ *services, err error) {
	s := &services{}
	defer func() {
		if err != nil {
			s.close()
		}
	}()
	if c.MQTT.Listen != "" {
		if s.broker, err = broker.Start(c.MQTT, used); err != nil {
			return nil, err
		}
		c.MQTT.Broker = s.broker.URL()
		log.Info("embedded broker started", "address", c.MQTT.Broker)
	}
	if s.daemon, err = daemon.New(c, log); err != nil {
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
