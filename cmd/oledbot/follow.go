package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge"
)

const (
	longestLogMessage = 16 << 10
	redialAfter       = time.Second
)

// logSender publishes lines to a display's log, for as long as they come.
type logSender struct {
	command *cobra.Command
	config  *config.Config
	display string
	retain  bool
	unsent  []byte // the line in hand when a connection broke
	begun   bool   // the broker has taken a line
}

// follow sends each line as it arrives. Once a line has gone through, it outlasts the broker's outages.
func (s *logSender) follow(from io.Reader) error {
	ctx := s.command.Context()
	lines, readError := readLines(ctx, from, min(s.config.MQTT.MaxMessage, longestLogMessage))
	for told := false; ; {
		err := withClient(ctx, s.config, func(client *mqttbridge.Client) error {
			told = false
			return s.sendAll(ctx, client, lines)
		})
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case err == nil:
			return readError()
		case !s.begun:
			return err
		case !told:
			printWarning(s.command, "lost the broker, and will keep trying: "+err.Error())
			told = true
		}
		_ = wake.Sleep(ctx, redialAfter) // the next round ends with ctx
	}
}

func (s *logSender) sendAll(ctx context.Context, client *mqttbridge.Client, lines <-chan []byte) error {
	for {
		if s.unsent == nil {
			select {
			case s.unsent = <-lines:
			case <-ctx.Done():
			}
		}
		if s.unsent == nil {
			return nil
		}
		if err := s.send(ctx, client); err != nil {
			return err
		}
		s.unsent, s.begun = nil, true
	}
}

// send waits for an answer to the first line alone, which tells whether any display listens.
func (s *logSender) send(ctx context.Context, client *mqttbridge.Client) error {
	if s.begun {
		return client.Log(ctx, s.display, s.unsent, s.retain)
	}
	err := client.Send(ctx, s.display, "log", s.unsent, s.retain)
	if errors.Is(err, mqttbridge.ErrNoListener) {
		printNoListener(s.command, s.config, s.display)
		return nil
	}
	return err
}

// readLines gives each line without its end, but a blank one as "\n". Ask for the error once the channel has closed.
func readLines(ctx context.Context, from io.Reader, longest int) (<-chan []byte, func() error) {
	lines, scanner := make(chan []byte), bufio.NewScanner(from)
	scanner.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		if len(data) <= longest || bytes.IndexByte(data[:longest+1], '\n') >= 0 {
			return bufio.ScanLines(data, atEnd)
		}
		cut := longest
		for cut > max(longest-utf8.UTFMax, 1) && !utf8.RuneStart(data[cut]) {
			cut--
		}
		return cut, data[:cut], nil
	})
	go func() {
		defer close(lines)
		for scanner.Scan() {
			line := bytes.Clone(scanner.Bytes())
			if len(line) == 0 {
				line = []byte("\n")
			}
			select {
			case lines <- line:
			case <-ctx.Done():
				return
			}
		}
	}()
	return lines, scanner.Err
}
