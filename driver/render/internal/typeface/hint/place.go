package hint

import (
	"math"
	"slices"
	"sort"
)

// What it costs to miss each aim by one pixel. The cost grows with the square of the miss.
const (
	costOfMoving   = 0.5
	costOfSpacing  = 0.7 // between neighbouring edges, which bends what lies between them
	costOfGap      = 1.5
	costOfStem     = 10
	costOfLine     = 60
	costOfClosing  = 200 // a stem or a gap of no width
	placingsToKeep = 10
)

// placing is a pixel for each of the first few edges.
type placing struct {
	pixel  int
	before *placing
	cost   float64
}

func (p *placing) back(steps int) *placing {
	for range steps {
		p = p.before
	}
	return p
}

// place chooses a pixel for each edge. It takes the edges in order, and keeps the cheapest few placings so far.
func (g Grid) place(axis int, edges []edge, spans []span) []int {
	best := []placing{{pixel: math.MinInt32}}
	var ending []span
	for i, e := range edges {
		ending = slices.DeleteFunc(append(ending[:0], spans...), func(s span) bool { return s.after.edge != i })
		linePixel, onLine := g.lineFor(axis, e)
		next := make([]placing, 0, placingsToKeep+1)
		for j := range best {
			before := &best[j]
			first := max(int(math.Floor(e.at()))-1, before.pixel)
			for pixel := first; pixel <= max(int(math.Floor(e.at()))+2, first+1); pixel++ {
				p := placing{pixel, before, before.cost + costOfMoving*square(float64(pixel)-e.at())}
				if onLine {
					p.cost += costOfLine * square(float64(pixel-linePixel))
				}
				if i > 0 {
					p.cost += costOfSpacing * square(float64(pixel-before.pixel)-(e.at()-edges[i-1].at()))
				}
				if len(next) == placingsToKeep && p.cost >= next[placingsToKeep-1].cost {
					continue // its spans can only add to that
				}
				for _, s := range ending {
					p.cost += g.costOfSpan(axis, s, pixel-before.back(i-1-s.before.edge).pixel)
				}
				next = keepIfCheap(next, p)
			}
		}
		best = next
	}
	pixels := make([]int, len(edges))
	for i, p := len(edges)-1, &best[0]; i >= 0; i, p = i-1, p.before {
		pixels[i] = p.pixel
	}
	return pixels
}

// keepIfCheap adds to a list that is in order of cost.
func keepIfCheap(best []placing, p placing) []placing {
	at := sort.Search(len(best), func(i int) bool { return p.cost < best[i].cost })
	best = slices.Insert(best, at, p)
	return best[:min(len(best), placingsToKeep)]
}

func (g Grid) costOfSpan(axis int, s span, pixels int) float64 {
	isStroke := s.width() < 0.26*g.em // else it is the length of one
	switch {
	case pixels == 0 && s.width() > 0.02*g.em:
		return costOfClosing
	case s.isStem() && isStroke:
		return costOfStem * square(float64(pixels-g.thickness(axis, s.width())))
	}
	return costOfGap * square(float64(pixels)-s.width())
}

func square(v float64) float64 { return v * v }
