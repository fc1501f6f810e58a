package mqttbridge

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/oledbot/oledbot/mqttbridge/internal/discovery"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

const (
	screenEvery = time.Second
	// The pause lets a burst of changes become one message, and keeps PNG encoding out of the picture's way to the bus.
	settleTime = 30 * time.Millisecond
	// Home Assistant asks that devices do not all answer its birth message at once.
	birthSpread = 500 * time.Millisecond
)

type state struct {
	Panel         string `json:"panel"`
	Width         int    `json:"width"`
	Height        int    `json:"height"`
	Lines         int    `json:"lines"`
	Contrast      byte   `json:"contrast"`
	Sleep         bool   `json:"sleep"`
	Invert        bool   `json:"invert"`
	Text          string `json:"text"`
	Pages         int    `json:"pages"`
	Notifications int    `json:"notifications"`
	PanelOnline   bool   `json:"panel_online"`
	PanelError    string `json:"panel_error,omitempty"`
	Resets        int    `json:"resets"`
	BusErrors     int    `json:"bus_errors"`
}

// publisher keeps the broker's retained messages true, over one connection.
type publisher struct {
	*session
	link     *link.Link
	state    state
	screen   []byte // pixels
	screenAt time.Time
}

func (p *publisher) run(ctx context.Context) error {
	err := p.announce(ctx)
	for err == nil {
		driverChanged, sceneChanged := p.oled.Changed(), p.scene.Changed()
		var screenDue <-chan time.Time
		if screenDue, err = p.update(ctx); err != nil {
			break
		}
		select {
		case <-driverChanged:
		case <-sceneChanged:
		case <-screenDue:
			continue
		case <-p.birth:
			err = cmp.Or(p.pause(ctx, rand.N(birthSpread)), p.announce(ctx))
		case <-p.link.Ended():
		case <-ctx.Done():
		}
		err = cmp.Or(err, p.pause(ctx, settleTime))
	}
	return err
}

func (p *publisher) pause(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-p.link.Ended():
		return p.link.Err()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// announce says everything afresh, and "online" last.
func (p *publisher) announce(ctx context.Context) error {
	if prefix := p.settings.discovery; prefix != "" {
		panel := p.oled.Panel()
		description, err := discovery.Describe(discovery.Display{Name: p.oled.Name(), Base: p.base, Model: cmp.Or(panel.Part, panel.Name)})
		if err == nil {
			err = p.link.Publish(ctx, link.Message{Topic: discovery.Topic(prefix, p.base), Payload: description, Retained: true})
		}
		if err != nil {
			return err
		}
	}
	p.state, p.screen = state{}, nil
	if _, err := p.update(ctx); err != nil {
		return err
	}
	return p.link.Publish(ctx, p.availability("online"))
}

// update publishes what has changed. If the screen must wait, the channel says until when.
func (p *publisher) update(ctx context.Context) (screenDue <-chan time.Time, err error) {
	if now := p.currentState(); now != p.state {
		p.state = now
		if err := p.retain(ctx, stateTopic)(json.Marshal(now)); err != nil {
			return nil, err
		}
	}
	poster := p.scene.Poster()
	if bytes.Equal(poster.Pix, p.screen) {
		return nil, nil
	}
	if wait := screenEvery - time.Since(p.screenAt); wait > 0 {
		return time.After(wait), nil
	}
	err = p.retain(ctx, screenTopic)(encodePNG(poster))
	p.screen, p.screenAt = poster.Pix, time.Now()
	return nil, err
}

func (p *publisher) retain(ctx context.Context, topic string) func([]byte, error) error {
	return func(payload []byte, err error) error {
		if err != nil {
			return err
		}
		return p.link.Publish(ctx, link.Message{Topic: p.base + "/" + topic, Payload: payload, Retained: true})
	}
}

func (p *publisher) currentState() state {
	status, screen := p.scene.Status(), p.oled.Screen()
	s := state{
		Panel: p.oled.Panel().Name, Width: screen.Width, Height: screen.Height, Lines: screen.LineCount(),
		Contrast: status.Contrast, Sleep: status.Asleep, Invert: status.Inverted,
		Text: fmt.Sprintf("%.*s", discovery.MaxText, status.Text), Pages: status.Pages, Notifications: status.Notifications,
		PanelOnline: status.Online, Resets: status.Resets, BusErrors: status.BusErrors,
	}
	if status.Err != nil {
		s.PanelError = status.Err.Error()
	}
	return s
}
