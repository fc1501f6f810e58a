package hint

import (
	"cmp"
	"image"
	"math"
	"slices"
)

// Draw gives a mask for each separate part of a character, such as a letter and
// its accent, the largest first. No two of them touch.
func (g Grid) Draw(o Outline) []*image.Alpha {
	parts := o.parts(0.008 * g.em)
	masks := make([]*image.Alpha, len(parts))
	for i, part := range parts {
		masks[i] = rasterize(g.fit(part), g.Grey)
		// Moving clear of one part may meet another.
		for range 2 {
			for j := range i {
				keepApart(masks[i], masks[j], part, parts[j])
			}
		}
	}
	return masks
}

// parts groups the contours that touch or hold each other: the largest first, and then by their distance from it.
func (o Outline) parts(touching float64) (parts []Outline) {
	for _, contour := range o {
		part := Outline{contour}
		parts = slices.DeleteFunc(parts, func(other Outline) bool {
			joined := slices.ContainsFunc(other, func(c Contour) bool { return meet(c, contour, touching) })
			if joined {
				part = append(part, other...)
			}
			return joined
		})
		parts = append(parts, part)
	}
	if len(parts) > 1 {
		largest := slices.MaxFunc(parts, func(a, b Outline) int { return cmp.Compare(math.Abs(a.area()), math.Abs(b.area())) })
		distance := func(part Outline) float64 { d := offset(part, largest); return math.Hypot(d[X], d[Y]) }
		slices.SortStableFunc(parts, func(a, b Outline) int { return cmp.Compare(distance(a), distance(b)) })
	}
	return parts
}

func meet(a, b Contour, distance float64) bool {
	if gap := gapBetween(Outline{a}, Outline{b}); max(gap[X], gap[Y]) > distance {
		return false
	}
	first, second := a.polygon(), b.polygon()
	return reaches(first, second[0], distance) ||
		slices.ContainsFunc(first, func(p Point) bool { return reaches(second, p, distance) }) ||
		slices.ContainsFunc(second, func(p Point) bool { return reaches(first, p, distance) })
}

// gapBetween is the room between two bounding boxes on each axis, which is negative where they overlap.
func gapBetween(a, b Outline) (gap Point) {
	aLeast, aMost := a.Bounds()
	bLeast, bMost := b.Bounds()
	for axis := range gap {
		gap[axis] = max(aLeast[axis]-bMost[axis], bLeast[axis]-aMost[axis])
	}
	return gap
}

// offset leads from the middle of b to the middle of a.
func offset(a, b Outline) Point {
	aLeast, aMost := a.Bounds()
	bLeast, bMost := b.Bounds()
	aMiddle, bMiddle := between(aLeast, aMost, 0.5), between(bLeast, bMost, 0.5)
	return Point{aMiddle[X] - bMiddle[X], aMiddle[Y] - bMiddle[Y]}
}

// keepApart moves a part's mask away from another's until there is a dark pixel between them.
func keepApart(moving, fixed *image.Alpha, part, other Outline) {
	gap, away := gapBetween(part, other), offset(part, other)
	step := image.Pt(0, int(math.Copysign(1, away[Y])))
	if gap[X] > gap[Y] {
		step = image.Pt(int(math.Copysign(1, away[X])), 0)
	}
	// Going by the boxes where the design allows it moves both dots of an ä alike.
	byBoxes := max(gap[X], gap[Y]) > 0
	for moving.Rect.Inset(-1).Overlaps(fixed.Rect) && (byBoxes || touch(moving, fixed)) {
		moving.Rect = moving.Rect.Add(step)
	}
}

// touch reports whether two masks have lit pixels that are neighbours, even at a corner.
func touch(a, b *image.Alpha) bool {
	near := a.Rect.Intersect(b.Rect.Inset(-1))
	for y := near.Min.Y; y < near.Max.Y; y++ {
		for x := near.Min.X; x < near.Max.X; x++ {
			for i := 0; i < 9 && a.AlphaAt(x, y).A >= half; i++ {
				if b.AlphaAt(x-1+i%3, y-1+i/3).A >= half {
					return true
				}
			}
		}
	}
	return false
}
