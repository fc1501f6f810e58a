package svg

import (
	"math"

	"github.com/srwiley/rasterx"
	"golang.org/x/image/math/fixed"
)

// farthest, in pixels from the canvas, keeps rasterx's 32-bit numbers from overflowing.
const farthest = 1 << 17

type point struct{ x, y float64 }

func (p point) plus(q point) point  { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point { return point{p.x - q.x, p.y - q.y} }

// pen records a path in an element's own coordinates, but as large as it will be on the canvas.
// That keeps rasterx's steps of 1/64 fine enough, and leaves skew and stretch until after stroking.
type pen struct {
	path     rasterx.Path
	toCanvas rasterx.Matrix2D

	spend     func(work int)
	scale     float64 // 0 if nothing can be seen
	origin    point
	at, start point
	down      bool
}

func (c *canvas) newPen(s *style) *pen {
	m := s.matrix
	p := &pen{spend: c.spend, scale: math.Sqrt(math.Abs(m.A*m.D - m.B*m.C))}
	if !(p.scale > 1e-9 && p.scale < 1e9) {
		p.scale = 0
		return p
	}
	p.origin.x, p.origin.y = m.Invert().Transform(0, 0)
	p.toCanvas = m.Translate(p.origin.x, p.origin.y).Scale(1/p.scale, 1/p.scale)
	return p
}

func toFixed(pixels float64) fixed.Int26_6 {
	if math.IsNaN(pixels) {
		return 0
	}
	return fixed.Int26_6(math.Round(64 * min(max(pixels, -farthest), farthest)))
}

func (p *pen) place(at point) fixed.Point26_6 {
	p.spend(2 * lineCost)
	return fixed.Point26_6{X: toFixed((at.x - p.origin.x) * p.scale), Y: toFixed((at.y - p.origin.y) * p.scale)}
}

func (p *pen) move(to point) { p.at, p.start, p.down = to, to, false }

// advance starts a part of the path if none is open.
func (p *pen) advance(to point) fixed.Point26_6 {
	if !p.down {
		p.path.Start(p.place(p.at))
	}
	p.at, p.down = to, true
	return p.place(to)
}

func (p *pen) line(to point) {
	from, wasDown := p.place(p.at), p.down
	end := p.advance(to)
	if end == from && wasDown {
		return
	}
	if end == from { // a dot, which needs some length to get its round ends
		end.X += 4
	}
	p.path.Line(end)
}

func (p *pen) quadratic(control, to point) {
	end := p.advance(to)
	p.path.QuadBezier(p.place(control), end)
}

func (p *pen) cubic(first, second, to point) {
	end := p.advance(to)
	p.path.CubeBezier(p.place(first), p.place(second), end)
}

func (p *pen) close() {
	if p.down {
		p.path.Stop(true)
	}
	p.move(p.start)
}

// arc draws part of an ellipse, as curves of at most an eighth of it.
func (p *pen) arc(radii point, degrees float64, large, clockwise bool, to point) {
	if to == p.at {
		return
	}
	if radii.x == 0 || radii.y == 0 {
		p.line(to)
		return
	}
	// Work where the ellipse is a circle, and the chord runs from -half to half.
	fromCircle := rasterx.Identity.Translate((p.at.x+to.x)/2, (p.at.y+to.y)/2).Rotate(degrees*math.Pi/180).Scale(math.Abs(radii.x), math.Abs(radii.y))
	var half point
	half.x, half.y = fromCircle.Invert().Transform(to.x, to.y)
	reach := math.Hypot(half.x, half.y)
	radius := max(reach, 1) // an ellipse that is too small grows to reach
	aside, sweep := math.Sqrt(radius*radius-reach*reach)/reach, 2*math.Asin(reach/radius)
	if large {
		aside, sweep = -aside, 2*math.Pi-sweep
	}
	if !clockwise {
		aside, sweep = -aside, -sweep
	}
	if !(math.Abs(sweep) > 0) {
		p.line(to)
		return
	}
	centre := point{-half.y * aside, half.x * aside}
	// on gives a point of the circle, moved along its tangent.
	on := func(angle, ahead float64) (at point) {
		sin, cos := math.Sincos(angle)
		at.x, at.y = fromCircle.Transform(centre.x+radius*(cos-ahead*sin), centre.y+radius*(sin+ahead*cos))
		return at
	}
	pieces := math.Ceil(math.Abs(sweep) / (math.Pi / 4))
	angle, step := math.Atan2(-half.y-centre.y, -half.x-centre.x), sweep/pieces
	handle := 4.0 / 3 * math.Tan(step/4)
	for range int(pieces) {
		p.cubic(on(angle, handle), on(angle+step, -handle), on(angle+step, 0))
		angle += step
	}
	p.at = to
}

// length measures the path so far, in pixels.
func (p *pen) length() float64 {
	r := ruler{filler: filler{spend: p.spend}}
	p.path.AddTo(openFiller{rasterx.NewFiller(0, 0, &r)})
	return r.total
}

// openFiller flattens curves, but does not close a path that is open.
type openFiller struct{ *rasterx.Filler }

func (f openFiller) Stop(closed bool) {
	if closed {
		f.Filler.Stop(closed)
	}
}

// ruler adds up the lines that it is given.
type ruler struct {
	filler
	at    fixed.Point26_6
	total float64
}

func (r *ruler) Start(to fixed.Point26_6) { r.at = to }

func (r *ruler) Line(to fixed.Point26_6) {
	r.spend(lineCost)
	r.total, r.at = r.total+math.Hypot(float64(to.X-r.at.X), float64(to.Y-r.at.Y))/64, to
}
