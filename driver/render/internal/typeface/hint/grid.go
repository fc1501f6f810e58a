package hint

import (
	"math"
	"slices"
)

// Grid holds what the letters of one font at one size must have in common.
type Grid struct {
	Grey bool // keep the greys along curves

	em    float64
	stem  Point // the usual thickness of a stroke, along each axis
	lines [2][]line
}

// line is a place, such as the baseline, that takes every edge near it to the same pixel.
type line struct {
	at    float64
	pixel int
	opens bool
}

// NewGrid measures a font from a few of its letters. It does without those that the font lacks.
func NewGrid(em float64, grey bool, letter func(rune) Outline) Grid {
	g := Grid{Grey: grey, em: em, stem: Point{letter('n').mainStem(X).width(), letter('z').mainStem(Y).width()}}
	g.lines[Y] = []line{{}}
	top := func(r rune) float64 { least, _ := letter(r).Bounds(); return least[Y] }
	// Small letters need their rows most, and tall ones must reach as high as the dot of an i.
	const dotAndGap = 3
	small := int(math.Floor(top('x') + 0.4))
	for _, l := range []line{
		{top('x'), small, true},
		{top('H'), int(math.Round(top('H'))), true},
		{top('l'), min(int(math.Ceil(top('l')-0.3)), small-dotAndGap), true},
	} {
		if l.at < 0 {
			g.lines[Y] = append(g.lines[Y], l)
		}
	}
	if _, most := letter('p').Bounds(); most[Y] > 0 {
		g.lines[Y] = append(g.lines[Y], line{most[Y], int(most[Y] + 0.4), false})
	}
	return g
}

// Along returns the grid for a script whose letters join along the longest level stroke of sample.
func (g Grid) Along(sample Outline) Grid {
	g.lines[Y] = g.lines[Y][:1:1]
	if bar := sample.mainStem(Y); bar.overlap > 0 {
		bottom := int(math.Round(bar.after.at))
		g.stem[Y] = bar.width()
		g.lines[Y] = append(g.lines[Y], line{bar.after.at, bottom, false}, line{bar.before.at, bottom - g.thickness(Y, bar.width()), true})
	}
	return g
}

// thickness gives strokes that are nearly alike the same number of pixels. It leans to the thinner, which leaves counters more room.
func (g Grid) thickness(axis int, width float64) int {
	if usual := g.stem[axis]; math.Abs(width-usual) < max(0.16*usual, 0.6) {
		width = usual
	}
	return max(int(width+0.38), 1)
}

// lineFor finds the line that an edge lies on. Round letters pass their lines a little, which would show as a bump.
func (g Grid) lineFor(axis int, e edge) (pixel int, found bool) {
	nearest := 0.022 * g.em
	for _, l := range g.lines[axis] {
		if distance := math.Abs(l.at - e.at()); l.opens == e.opens && distance < nearest {
			pixel, found, nearest = l.pixel, true, distance
		}
	}
	return pixel, found
}

// fit moves an outline's edges onto the grid, and the rest of it in proportion.
func (g Grid) fit(o Outline) Outline {
	var edges [2][]edge
	var pixels [2][]int
	for axis, sides := range [][]side{X: o.sides(X, nil), Y: o.sides(Y, o.tips(0.2*g.em))} {
		edges[axis] = gather(sides)
		pixels[axis] = g.place(axis, edges[axis], spans(sides))
	}
	return o.Map(func(p Point) Point {
		return Point{warp(p[X], edges[X], pixels[X]), warp(p[Y], edges[Y], pixels[Y])}
	})
}

func warp(v float64, edges []edge, pixels []int) float64 {
	i := slices.IndexFunc(edges, func(e edge) bool { return v <= e.last })
	switch {
	case i < 0:
		return float64(pixels[len(pixels)-1]) + v - edges[len(edges)-1].last
	case v >= edges[i].first:
		return float64(pixels[i])
	case i == 0:
		return float64(pixels[0]) + v - edges[0].first
	}
	return float64(pixels[i-1]) + float64(pixels[i]-pixels[i-1])*(v-edges[i-1].last)/(edges[i].first-edges[i-1].last)
}
