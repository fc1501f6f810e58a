package render

import (
	"image"
	"time"

	"github.com/oledbot/oledbot/driver/internal/frame"
)

// Clip is rendered content, still or moving. It never changes, and is safe from any goroutine.
type Clip struct {
	base   *image.Gray
	movers []mover
	length time.Duration
	slack  image.Point // how far it can move with nothing lost
	offset image.Point
}

// mover paints a moving part as it is at a time, and says how long that holds.
type mover func(dst *image.Gray, at time.Duration) (hold time.Duration)

// Frame draws the clip as it is at a time after its start, and says how long
// that picture holds. A hold of 0 means for ever.
func (c *Clip) Frame(at time.Duration) (picture *image.Gray, hold time.Duration) {
	picture = frame.Clone(c.base)
	for _, move := range c.movers {
		if h := move(picture, max(at, 0)); hold == 0 || h < hold {
			hold = h
		}
	}
	// The last row and column are dark, so one copy moves the whole picture.
	by := c.offset.Y*picture.Stride + c.offset.X
	copy(picture.Pix[by:], picture.Pix)
	clear(picture.Pix[:by])
	return picture, hold
}

// Still is the first frame.
func (c *Clip) Still() *image.Gray {
	picture, _ := c.Frame(0)
	return picture
}

// Length is the time that one pass takes, which is 0 if nothing moves.
func (c *Clip) Length() time.Duration { return c.length }

// Shifted returns the clip moved by a pixel for each step, round a small square,
// which spreads wear on the glass. Nothing is clipped, and pictures never move.
func (c *Clip) Shifted(step int) *Clip {
	shifted := *c
	corner := [...]image.Point{{0, 0}, {1, 0}, {1, 1}, {0, 1}}[step&3]
	if c.slack.Y == 0 {
		corner.X = step & 1
	}
	shifted.offset = image.Pt(corner.X*c.slack.X, corner.Y*c.slack.Y)
	return &shifted
}

func (c *Clip) add(move mover, length time.Duration) {
	c.movers, c.length = append(c.movers, move), max(c.length, length)
}

func within(img *image.Gray, area image.Rectangle) *image.Gray {
	part, _ := img.SubImage(area).(*image.Gray)
	return part
}
