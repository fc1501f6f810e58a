package render

import (
	"image"
	"time"

	"github.com/oledbot/oledbot/driver/internal/frame"
	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/eyes"
)

// Clip is rendered content, still or moving. It never changes, and is safe from any goroutine.
type Clip struct {
	base   *image.Gray
	move   canvas.Mover // nil if nothing moves
	length time.Duration
	slack  image.Point // how far it can move with nothing lost
	offset image.Point

	face *eyes.Face
	// A clip with a face may go on from another's clock, if the same words move in both.
	words string
	clock time.Duration
}

// Frame draws the clip as it is at a time after its start, and says how long
// that picture holds. A hold of 0 means for ever.
func (c *Clip) Frame(at time.Duration) (picture *image.Gray, hold time.Duration) {
	picture, at = frame.Clone(c.base), max(at, 0)
	if c.move != nil {
		hold = c.move(picture, c.clock+at)
	}
	if c.face != nil {
		hold = canvas.Sooner(hold, c.face.Draw(picture, at))
	}
	return c.shift(picture), hold
}

// Still is the first frame. A face in it is at rest in its own mood.
func (c *Clip) Still() *image.Gray {
	picture := frame.Clone(c.base)
	if c.move != nil {
		c.move(picture, 0)
	}
	if c.face != nil {
		c.face.DrawStill(picture)
	}
	return c.shift(picture)
}

// Length is the time that one pass takes, which is 0 if nothing moves. A face
// never repeats, and counts only for the moment that it takes to change its mood.
func (c *Clip) Length() time.Duration { return c.length }

// After returns the clip to play, from its time 0, in place of previous at its
// time at. If both have faces, this one eases from how the other looked, and
// text that both have scrolls on. Otherwise it is c itself.
func (c *Clip) After(previous *Clip, at time.Duration) *Clip {
	if c.face == nil || previous == nil || previous.face == nil || c.base.Rect != previous.base.Rect {
		return c
	}
	next, at := *c, max(at, 0)
	next.face, next.clock = c.face.After(previous.face, at), 0
	if c.words == previous.words && c.length == previous.length {
		next.clock = previous.clock + at
	}
	return &next
}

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

func (c *Clip) shift(picture *image.Gray) *image.Gray {
	// The last row and column are dark, so one copy moves the whole picture.
	by := c.offset.Y*picture.Stride + c.offset.X
	copy(picture.Pix[by:], picture.Pix)
	clear(picture.Pix[:by])
	return picture
}
