package render

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
)

// Levels. On a monochrome screen, dim is lit and faint is a sparse pattern.
const (
	lit   = 0xFF
	dim   = 0x88
	faint = 0x33
)

func (s sheet) fill(area image.Rectangle, level byte) {
	if !s.screen.Grey && level == dim {
		level = lit
	}
	if s.screen.Grey || level != faint {
		draw.Draw(s.base, area, image.NewUniform(color.Gray{level}), image.Point{}, draw.Src)
		return
	}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if x%2 == 0 && y%2 == 0 {
				s.base.SetGray(x, y, color.Gray{lit})
			}
		}
	}
}

func (s sheet) drawProgress(area image.Rectangle, percent float64) {
	const roomy = 7
	s.fill(area, dim)
	inside := area.Inset(1)
	s.fill(inside, 0)
	if area.Dy() >= roomy {
		inside = inside.Inset(1)
	}
	// Only 0 is empty and only 100 is full.
	width := int(percent / 100 * float64(inside.Dx()))
	if percent > 0 {
		width = min(max(width, 1), inside.Dx())
	}
	inside.Max.X = inside.Min.X + width
	s.fill(inside, lit)
}

// drawChart stretches the values over the area, keeping every peak.
func (s sheet) drawChart(area image.Rectangle, values []float64) {
	if area.Empty() {
		return
	}
	// Halves, so that the range of any two finite numbers is finite.
	least, most := slices.Min(values)/2, slices.Max(values)/2
	height := func(position float64) float64 {
		i := int(position)
		if most == least {
			return 0.5
		}
		before, after := (values[i]/2-least)/(most-least), (values[min(i+1, len(values)-1)]/2-least)/(most-least)
		return before + (after-before)*(position-float64(i))
	}
	row := func(position float64) int {
		return area.Max.Y - 1 - int(math.Round(height(position)*float64(area.Dy()-1)))
	}
	perColumn := float64(len(values)-1) / float64(max(area.Dx()-1, 1))
	for x := range area.Dx() {
		from, to := float64(max(x-1, 0))*perColumn, min(float64(x)*perColumn, float64(len(values)-1))
		before, now := row(from), row(to)
		// Start a pixel away from the last column's end, so that slopes stay thin.
		joined := before + min(max(now-before, -1), 1)
		top, bottom := min(joined, now), max(joined, now)
		for i := math.Floor(from) + 1; i < to; i++ {
			top, bottom = min(top, row(i)), max(bottom, row(i))
		}
		column := area.Min.X + x
		if clearance := 2; s.screen.Grey {
			s.fill(image.Rect(column, bottom, column+1, area.Max.Y), faint)
		} else if bottom+clearance < area.Max.Y {
			s.fill(image.Rect(column, bottom+clearance, column+1, area.Max.Y), faint)
		}
		s.fill(image.Rect(column, top, column+1, bottom+1), lit)
	}
}
