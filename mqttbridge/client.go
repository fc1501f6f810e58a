package mqttbridge

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/oledbot/oledbot/internal/wildcard"
	"github.com/oledbot/oledbot/mqttbridge/internal/discovery"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/report"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

const (
	// MQTT has no reply, so silence for this long is taken for acceptance.
	refusalWait   = 300 * time.Millisecond
	replayWait    = 500 * time.Millisecond
	roundTripWait = 3 * time.Second
)

var (
	// ErrNoListener means that the broker took a message, but no such display says that it is online.
	ErrNoListener = errors.New("no such display is online")
	// ErrBadTopic means that no display could have such a name or topic, so nothing was sent.
	ErrBadTopic = errors.New("not sent")
	// ErrUnknownDisplay means that the broker retains nothing of a display by that name.
	ErrUnknownDisplay = errors.New("nothing to forget")

	errNoBroker = errors.New(`the broker is "none", so there is nothing to publish to: name a broker, such as tcp://localhost:1883`)
)

// Client is the sending side, for tools. Use it from one goroutine at a time.
type Client struct {
	settings settings
	link     *link.Link
	heard    chan link.Message
	intake   intake // for Listen
}

// Dial connects once, and takes the same options as [New].
func Dial(ctx context.Context, broker string, options ...Option) (*Client, error) {
	const backlog = 1024
	c := &Client{settings: newSettings(broker, options), heard: make(chan link.Message, backlog)}
	err := c.settings.check()
	if err != nil {
		return nil, err
	}
	if c.settings.noBroker {
		return nil, errNoBroker
	}
	config := c.settings.link
	config.ClientID = cmp.Or(config.ClientID, "oledbot_tool_"+rand.Text()[:10])
	config.ReadAhead = true
	config.Receive = func(m link.Message) {
		c.intake.take(m)
		select {
		case c.heard <- m:
		default:
		}
	}
	if err := config.Locate(ctx); err != nil {
		return nil, err
	}
	if c.link, err = link.Dial(ctx, config); err != nil {
		return nil, err
	}
	return c, nil
}

// DiscoveryPrefix is the one given to [WithDiscovery], or else "homeassistant".
func (c *Client) DiscoveryPrefix() string { return cmp.Or(c.settings.discovery, defaultDiscovery) }

// Close disconnects.
func (c *Client) Close() { c.link.Close() }

// Send is [Client.Submit] without the warnings.
func (c *Client) Send(ctx context.Context, display, topic string, payload []byte, retain bool) error {
	_, err := c.Submit(ctx, display, topic, payload, retain)
	return err
}

// Submit publishes to a topic, such as "text", of a display or of "all". It then listens
// for a moment, and returns the displays' warnings, and a display's refusal or [ErrNoListener].
func (c *Client) Submit(ctx context.Context, display, rest string, payload []byte, retain bool) (warnings []error, err error) {
	listeners := c.settings.tree(display)
	if _, known := topic.ParseCommand(rest); !known {
		err = topic.UnknownCommand(rest)
	}
	if display == topic.EveryDisplay {
		listeners.Display = "+"
	} else {
		err = errors.Join(topic.CheckDisplayName(display), err)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrBadTopic, err)
	}
	sent := link.Message{Topic: c.settings.tree(display).Of(rest), Payload: payload, Retained: retain}
	availability := listeners.Of(topic.Availability)
	result := ErrNoListener
	if c.link.Subscribe(ctx, listeners.Of(topic.Error), availability) != nil {
		result = nil // this user may only publish, or the publish will fail too
	}
	_ = c.link.Subscribe(ctx, listeners.Of(topic.Warning)) // likewise
	if err := c.link.Publish(ctx, sent); err != nil {
		return nil, fmt.Errorf("the broker did not take the message: %w", err)
	}
	c.listen(ctx, refusalWait, func(m link.Message) (done bool) {
		var heard report.Complaint
		switch {
		case wildcard.Matches(availability, m.Topic) && string(m.Payload) == "online":
			result = nil
		case json.Unmarshal(m.Payload, &heard) != nil || heard.Topic != sent.Topic:
		case heard.Error != "":
			result = fmt.Errorf("refused: %s", heard.Error)
			return true
		case heard.Warning != "":
			// Several displays may say the same.
			if result = nil; !slices.ContainsFunc(warnings, func(w error) bool { return w.Error() == heard.Warning }) {
				warnings = append(warnings, errors.New(heard.Warning))
			}
		}
		return false
	})
	return warnings, result
}

// Log publishes a line to the log of a display or of "all". Unlike [Client.Submit] it waits for no answer, so it keeps up with a stream.
func (c *Client) Log(ctx context.Context, display string, line []byte, retain bool) error {
	if err := topic.CheckDisplayName(display); err != nil && display != topic.EveryDisplay {
		return fmt.Errorf("%w: %w", ErrBadTopic, err)
	}
	return c.link.Publish(ctx, link.Message{Topic: c.settings.tree(display).Of(topic.Log), Payload: line, Retained: retain})
}

// Retain has the broker keep a message on any topic, as a device does. An empty one removes what it kept.
func (c *Client) Retain(ctx context.Context, topic string, payload []byte) error {
	if topic == "" || wildcard.In(topic) {
		return fmt.Errorf("%w: a topic cannot be empty, or hold + or #", ErrBadTopic)
	}
	return c.link.Publish(ctx, link.Message{Topic: topic, Payload: payload, Retained: true})
}

func (c *Client) listen(ctx context.Context, patience time.Duration, hear func(link.Message) (done bool)) bool {
	for timeUp := time.After(patience); ; {
		select {
		case m := <-c.heard:
			if hear(m) {
				return true
			}
		case <-timeUp:
			return false
		case <-ctx.Done():
			return false
		}
	}
}

// RoundTrip times a message to the broker and back, on a topic under the prefix that no display reads.
func (c *Client) RoundTrip(ctx context.Context) (time.Duration, error) {
	ping := c.settings.tree("ping-" + rand.Text()).Of("ping")
	if err := c.link.Subscribe(ctx, ping); err != nil {
		return 0, err
	}
	start := time.Now()
	if err := c.link.Post(ctx, link.Message{Topic: ping, Payload: []byte("ping")}); err != nil {
		return 0, err
	}
	if !c.listen(ctx, roundTripWait, func(m link.Message) bool { return m.Topic == ping }) {
		return 0, fmt.Errorf("a message did not come back: let this user read and write %s/#", c.settings.prefix)
	}
	return time.Since(start), nil
}

// Forget removes a display from Home Assistant. It clears what its bridge retained, and the text and settings
// that Home Assistant retains for it. Pages, lines and pictures stay. If the broker
// showed none of that, the error is [ErrUnknownDisplay].
func (c *Client) Forget(ctx context.Context, display string) error {
	if err := topic.CheckDisplayName(display); err != nil {
		return fmt.Errorf("%w: %w", ErrBadTopic, err)
	}
	tree := c.settings.tree(display)
	var topics []string
	for _, rest := range []string{"text", "contrast", "sleep", "invert", topic.Lifetimes, topic.Availability, topic.State, topic.Screen} {
		topics = append(topics, tree.Of(rest))
	}
	topics = append(topics, discovery.Topic(c.DiscoveryPrefix(), tree.Base()))
	held, readable, err := c.retainedOn(ctx, topics)
	if err != nil {
		return err
	}
	for _, name := range topics {
		// A running display would take a needless empty message for a command.
		if _, isCommand := topic.ParseCommand(strings.TrimPrefix(name, tree.Of(""))); isCommand && len(held) > 0 && !held[name] {
			continue
		}
		if err := c.link.Publish(ctx, link.Message{Topic: name, Retained: true}); err != nil {
			return err
		}
	}
	if readable && len(held) == 0 {
		return fmt.Errorf("%w: the broker shows nothing retained for a display named %q under %s", ErrUnknownDisplay, display, tree.Prefix)
	}
	return nil
}

// retainedOn finds which topics have a retained message, if this user may read them.
func (c *Client) retainedOn(ctx context.Context, topics []string) (held map[string]bool, readable bool, err error) {
	held, readable = map[string]bool{}, true
	for _, name := range topics {
		if err := c.link.Subscribe(ctx, name); errors.Is(err, link.ErrRefused) {
			readable = false
		} else if err != nil {
			return nil, false, err
		}
	}
	c.listen(ctx, replayWait, func(m link.Message) bool {
		if m.Retained && slices.Contains(topics, m.Topic) {
			held[m.Topic] = true
		}
		return len(held) == len(topics)
	})
	return held, readable, nil
}
