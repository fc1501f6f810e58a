// Package eyes draws a face that blinks, glances about and changes its mood, as
// a pure function of time.
package eyes

import (
	"image"
	"math"
	"sync/atomic"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/tone"
)

// Face is a pair of eyes in an area of a screen. It is safe from any goroutine.
type Face struct {
	aim
	grey bool

	clock  time.Duration // how long the faces before it had run
	from   pose          // what it eases from
	easing span

	// last saves drawing eyes at rest again while text scrolls beside them.
	last atomic.Pointer[drawing]
}

// aim is what a face was asked to be.
type aim struct {
	mood  *mood
	look  point
	fixed bool // it does not glance about
	area  image.Rectangle
}

type drawing struct {
	pose    pose
	picture *image.Gray
}

// New takes the names that [CheckMood] and [CheckLook] accept.
func New(mood, look string, area image.Rectangle, grey bool) *Face {
	m, _ := findMood(mood)
	gaze, fixed, _ := findLook(look)
	if !fixed {
		gaze = m.gaze
	}
	return &Face{aim: aim{m, gaze, fixed || m.roam == 0, area}, grey: grey}
}

// After returns a face whose time 0 is previous's time at, and which eases from there to f.
func (f *Face) After(previous *Face, at time.Duration) *Face {
	next := &Face{aim: f.aim, grey: f.grey, clock: previous.clock + at, from: previous.from, easing: previous.easing}
	if now := int64(next.clock / tick); f.aim != previous.aim {
		next.from, next.easing = previous.unblinking(now), span{now + 1, easeTicks - 1}
	}
	next.last.Store(previous.last.Load())
	return next
}

// DrawStill draws the mood at rest, with no blink.
func (f *Face) DrawStill(dst *image.Gray) { tone.Lighten(dst, f.rest().draw(f.grey), image.Point{}) }

// Draw draws the face as it is at a time, and says how long that holds. A hold of 0 means for ever.
func (f *Face) Draw(dst *image.Gray, at time.Duration) (hold time.Duration) {
	at += f.clock
	now := int64(at / tick)
	p, blink := f.unblinking(now), scriptOf(now/actTicks).blinkAt(now)
	p.eachEye(func(e *eye) { e.shut = mix(e.shut, 1, blink*(1-e.cross)) })

	last := f.last.Load()
	if last == nil || last.pose != p {
		last = &drawing{p, p.draw(f.grey)}
		f.last.Store(last)
	}
	tone.Lighten(dst, last.picture, image.Point{})

	next := nextChange(now, f.movements(now/actTicks))
	if next == math.MaxInt64 {
		return 0
	}
	return time.Duration(next-now)*tick - at%tick
}

func (f *Face) rest() pose {
	room := point{float64(f.area.Dx()) / 2, float64(f.area.Dy()) / 2}
	centre := point{float64(f.area.Min.X) + room.x, float64(f.area.Min.Y) + room.y}
	return pose{centre: centre, room: room, left: f.mood.left, right: f.mood.right, gaze: f.look, blush: f.mood.blush}
}

// unblinking leaves out the blink, which goes on through any change of mood.
func (f *Face) unblinking(now int64) pose {
	p, s := f.rest(), scriptOf(now/actTicks)
	if !f.fixed {
		away := s.glanceAt(now)
		p.gaze = point{p.gaze.x*(1-math.Abs(away.x)) + f.mood.roam*away.x, p.gaze.y + f.mood.roam*away.y}
	}
	if habit := (span{s.habit, f.mood.habit.ticks}); habit.covers(now) {
		f.mood.habit.play(&p, habit.progress(now))
	}
	if f.easing.ticks > 0 && now < f.easing.start+f.easing.ticks {
		return f.from.toward(p, settle(f.easing.progress(now)))
	}
	return p
}

// movements lists those of an act and the one after it.
func (f *Face) movements(act int64) []span {
	spans := []span{f.easing}
	for _, s := range []script{scriptOf(act), scriptOf(act + 1)} {
		spans = append(spans, span{s.habit, f.mood.habit.ticks})
		if e := f.mood.left; e.shut < 1 && e.cross < 1 {
			spans = append(spans, s.blinks[:]...)
		}
		for _, g := range s.glances {
			if !f.fixed {
				spans = append(spans, g.span)
			}
		}
	}
	return spans
}
