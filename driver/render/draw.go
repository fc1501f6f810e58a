package render

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"image"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/icon"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/widget"
)

// Card lays a card out.
func (s Screen) Card(card Card) (*Clip, error) {
	if err := errors.Join(s.check(), s.checkFields(card).firstFault); err != nil {
		return nil, err
	}
	l := s.newLayout(&card)
	if err := l.PlaceAll(); err != nil {
		return nil, err
	}
	clip := clipOf(l.Canvas)
	if clip.face != nil {
		clip.words = card.words()
	}
	return clip, nil
}

// newLayout takes a card whose fields have been checked.
func (s Screen) newLayout(card *Card) *layout.Layout {
	l := &layout.Layout{Waiting: card.widgets(s), Style: layout.Style{Size: card.Size, Align: text.Align(card.Align), Scroll: card.Scroll}}
	l.Canvas, l.Area = canvas.New(s.Bounds(), s.setter())
	l.Setter.Mono = card.Mono
	l.Icon = func(name string) icon.Drawing {
		drawing, _ := s.findIcon(name)
		return drawing
	}
	if band, body := s.colours(); !band.Empty() {
		widget.PlaceBand(l, band, body)
	}
	return l
}

func clipOf(c *canvas.Canvas) *Clip {
	return &Clip{base: c.Base, move: c.Move, length: c.Length, slack: c.Slack, face: c.Face}
}

// LineCount is how many lines [Screen.Lines] can show.
func (s Screen) LineCount() int { return widget.NewLines(s.colours()).Count() }

// Lines shows each text on a row of its own, whose place and size never depend
// on the others, except that tabs line up in columns. A line that is too long scrolls.
func (s Screen) Lines(lines ...string) (*Clip, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	if len(lines) > s.LineCount() {
		return nil, fmt.Errorf("this screen has %d lines, not %d", s.LineCount(), len(lines))
	}
	texts := make([]text.Text, len(lines))
	for i, line := range lines {
		if err := checkLength(len(line)); err != nil {
			return nil, err
		}
		texts[i] = text.Parse(line)
	}
	on, area := canvas.New(s.Bounds(), s.setter())
	widget.NewLines(s.colours()).Draw(on, area, texts)
	return clipOf(on), nil
}

// decodedImage is a card's image, and all that it was made from.
type decodedImage struct {
	from imageSource
	clip *Clip
}

type imageSource struct {
	file    [sha256.Size]byte
	options PictureOptions
	screen  Screen
	size    image.Point
}

func (c *Card) decodeImage(s Screen, size image.Point) (*Clip, error) {
	s.TopBand, s.BottomBand = 0, 0 // they mean nothing to a picture
	from := imageSource{sha256.Sum256(c.Image), c.ImageOptions, s, size}
	if known := c.decoded; known != nil && known.from == from {
		return known.clip, nil
	}
	part := s
	part.Width, part.Height = max(size.X, 1), max(size.Y, 1)
	clip, err := part.Decode(c.Image, from.options)
	if err != nil && part != s {
		// Raw bytes have the size of the whole screen.
		if clip, err = s.Decode(c.Image, from.options); err == nil {
			clip, err = part.Image(clip.Still(), PictureOptions{Fit: from.options.Fit})
		}
	}
	if err != nil {
		return nil, err
	}
	c.decoded = &decodedImage{from, clip}
	return clip, nil
}
