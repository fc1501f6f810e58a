package dispatch

import (
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/payload"
	"github.com/oledbot/oledbot/mqttbridge/internal/inbox"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

// act makes the call on the scene that a command stands for.
func (d *Dispatcher) act(c topic.Command, m inbox.Message) (warnings []error, err error) {
	defer refuseOnPanic(&err)
	switch message := m.Payload; c.Name {
	case "text", "page", "notify":
		return d.showCard(c, m)
	case "bitmap":
		return d.showBitmap(message)
	case "line":
		return d.setLine(c.Argument, message)
	case topic.Log:
		return nil, d.log(message)
	case "contrast":
		return nil, set(d.scene.SetContrast, payload.Contrast, message)
	case "sleep":
		return nil, set(d.scene.SetAsleep, payload.Switch, message)
	case "invert":
		return nil, set(d.scene.SetInverted, payload.Switch, message)
	case "dismiss":
		d.scene.Dismiss()
	case "next":
		press(d.scene.Next, message)
	case "clear":
		press(d.scene.Clear, message)
	case "reset":
		press(d.scene.Reset, message)
	}
	return nil, nil
}

// refuseOnPanic is deferred wherever the decoders of other modules read strangers' bytes.
func refuseOnPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the message could not be read: %v", cause)
	}
}

func set[T byte | bool](apply func(T), parse func([]byte) (T, error), message []byte) error {
	value, err := parse(message)
	if err == nil {
		apply(value)
	}
	return err
}

func press(button func(), message []byte) {
	if payload.Pressed(message) {
		button()
	}
}

func (d *Dispatcher) showCard(c topic.Command, m inbox.Message) ([]error, error) {
	card, warnings, err := payload.CardFor(d.screen, d.charset.ToUTF8(m.Payload))
	if err != nil {
		return nil, err
	}
	if c.Name == "notify" {
		return warnings, d.scene.Notify(card)
	}
	if card.Lifetime > 0 {
		var over bool
		// One that has run out replaces nothing. In a vacant slot the scene keeps it, in case the clock is set back.
		if card, over = d.resume(m, card); over && (card.Lifetime <= 0 || !d.origins.vacant(c)) {
			return nil, nil
		}
	}
	if c.Name == "page" {
		return warnings, d.scene.SetPage(c.Argument, card)
	}
	return warnings, d.scene.Show(card)
}

func (d *Dispatcher) setLine(argument string, message []byte) ([]error, error) {
	number, err := strconv.Atoi(argument)
	if err != nil {
		return nil, errors.New("a line goes by its number: the first is line/1")
	}
	text, warnings, err := payload.Line(d.screen, d.charset.ToUTF8(message))
	if err != nil {
		return nil, err
	}
	return warnings, d.scene.SetLine(number, text)
}

// log gives no warnings: they are logged, and that log may be the one that is sent here.
func (d *Dispatcher) log(message []byte) error {
	if !utf8.Valid(message) && payload.IsPicture(message) {
		return errors.New("this is a picture, not text: send pictures to the bitmap topic")
	}
	message = d.charset.ToUTF8(message)
	line := string(message)
	if !utf8.Valid(message) {
		// In no known encoding, the console marks the bad bytes and shows the rest.
		if decoded, err := lenient.CheckedText(message); err == nil {
			line = decoded
		}
	}
	d.scene.Log(line)
	return nil
}

func (d *Dispatcher) showBitmap(message []byte) ([]error, error) {
	if len(message) == 0 {
		return nil, d.scene.Show(render.Card{})
	}
	file, options, warnings, err := payload.Bitmap(message)
	if err == nil {
		err = d.scene.ShowFile(file, options)
	}
	// Raw rows can look like base64 or JSON by chance.
	if err != nil && len(file) != len(message) && d.scene.ShowFile(message, render.PictureOptions{}) == nil {
		return nil, nil
	}
	return warnings, err
}
