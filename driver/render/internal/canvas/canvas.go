// Package canvas is what widgets draw on: still pixels, and the parts that move over them.
package canvas

import (
	"image"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/eyes"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/tone"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Canvas is a picture that is being drawn.
type Canvas struct {
	Base   *image.Gray   // what stands still
	Face   *eyes.Face    // drawn over the rest, on a clock of its own
	Length time.Duration // of one pass of all that moves
	Slack  image.Point   // how far it can be shifted with nothing lost
	Setter text.Setter

	movers []Mover
}

// Mover paints a moving part as it is at a time, and says how long that holds. A hold of 0 means for ever.
type Mover func(dst *image.Gray, at time.Duration) (hold time.Duration)

// New also returns the area to fill, which leaves a pixel to shift into.
func New(screen image.Rectangle, setter text.Setter) (*Canvas, image.Rectangle) {
	c := &Canvas{Base: image.NewGray(screen), Slack: image.Pt(min(screen.Dx()-1, 1), 0), Setter: setter}
	if screen.Dy() > 2*typeface.Small {
		c.Slack.Y = 1
	}
	return c, image.Rectangle{Max: screen.Max.Sub(c.Slack)}
}

// WithSpareRow extends an area at the bottom of the screen over the row that is left to shift into.
func (c *Canvas) WithSpareRow(area image.Rectangle) image.Rectangle {
	if area.Max.Y == c.Base.Rect.Max.Y-c.Slack.Y {
		area.Max.Y += c.Slack.Y
	}
	return area
}

// Within returns an area of the still picture, to draw on.
func (c *Canvas) Within(area image.Rectangle) *image.Gray { return within(c.Base, area) }

func within(img *image.Gray, area image.Rectangle) *image.Gray {
	part, _ := img.SubImage(area).(*image.Gray)
	return part
}

// Add adds a moving part, whose one pass takes length.
func (c *Canvas) Add(move Mover, length time.Duration) {
	c.movers, c.Length = append(c.movers, move), max(c.Length, length)
}

// Move is the [Mover] of all the moving parts together.
func (c *Canvas) Move(dst *image.Gray, at time.Duration) (hold time.Duration) {
	for _, move := range c.movers {
		hold = Sooner(hold, move(dst, at))
	}
	return hold
}

// Sooner returns the shorter of two holds, where 0 is for ever.
func Sooner(a, b time.Duration) time.Duration {
	if a == 0 || b != 0 && b < a {
		return b
	}
	return a
}

// Blank returns an empty canvas for an area of c.
func (c *Canvas) Blank(area image.Rectangle) *Canvas {
	return &Canvas{Base: image.NewGray(area), Setter: c.Setter}
}

// Alternate shows canvases that share an area one after another, each for its Length. Each moves from its start when it comes up.
func (c *Canvas) Alternate(parts ...*Canvas) {
	var round time.Duration
	for _, part := range parts {
		round += part.Length
	}
	c.Add(func(dst *image.Gray, at time.Duration) time.Duration {
		current := 0
		for at %= round; at >= parts[current].Length; current++ {
			at -= parts[current].Length
		}
		part := parts[current]
		tone.Paste(dst, part.Base, image.Point{})
		return Sooner(part.Move(dst, at), part.Length-at)
	}, round)
}
