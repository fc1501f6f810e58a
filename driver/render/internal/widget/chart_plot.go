package widget

import (
	"image"
	"math"
	"slices"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
)

// plot draws a chart's values.
type plot struct {
	*canvas.Canvas
	area         image.Rectangle // from one end of the scale to the other
	above, below image.Rectangle // for the arrows at values that are cut off
	scale        scale
	heights      []float64 // on the scale, with NaN for a gap
}

func newPlot(on *canvas.Canvas, area image.Rectangle, s scale, values []float64) plot {
	p := plot{Canvas: on, area: area, scale: s, heights: slices.Clone(values)}
	for i, value := range values {
		if !math.IsNaN(value) {
			p.heights[i] = s.height(value)
		}
	}
	margin := min(max(area.Dy()/3, 1), 3+area.Dy()/32)
	if slices.ContainsFunc(p.heights, func(h float64) bool { return h > 1 }) && p.area.Dy() > margin {
		p.area.Min.Y += margin
		p.above = image.Rect(area.Min.X, area.Min.Y, area.Max.X, p.area.Min.Y)
	}
	if slices.ContainsFunc(p.heights, func(h float64) bool { return h < 0 }) && p.area.Dy() > margin {
		p.area.Max.Y -= margin
		p.below = image.Rect(area.Min.X, p.area.Max.Y, area.Max.X, area.Max.Y)
	}
	return p
}

// row is where a height is drawn, or the nearer edge.
func (p plot) row(height float64) int {
	return p.area.Max.Y - 1 - int(math.Round(min(max(height, 0), 1)*float64(p.area.Dy()-1)))
}

// zeroRow is what the chart is filled towards. Where the scale crosses zero, each sign keeps a row of its own.
func (p plot) zeroRow() int {
	row := p.row(p.scale.base())
	if p.scale.crossesZero() && p.area.Dy() >= 3 {
		return min(max(row, p.area.Min.Y+1), p.area.Max.Y-2)
	}
	return row
}

// fillRows paints some columns from one row to another, both included.
func (p plot) fillRows(left, right, top, bottom int, level byte) {
	if top <= bottom {
		p.Fill(image.Rect(left, top, right, bottom+1).Intersect(p.area), level)
	}
}

// drawZeroLine is dashed where it cannot be dim, so that it is not taken for values.
func (p plot) drawZeroLine() {
	if !p.scale.crossesZero() {
		return
	}
	row := p.zeroRow()
	for x := p.area.Min.X; x < p.area.Max.X; x++ {
		if p.Setter.Grey || x%4 != 3 {
			p.fillRows(x, x+1, row, row, canvas.Dim)
		}
	}
}

// reach is the least and the most of some heights.
type reach struct{ least, most float64 }

func reachOf(heights ...float64) reach { return reach{math.Inf(1), math.Inf(-1)}.with(heights...) }

func (r reach) with(heights ...float64) reach {
	for _, height := range heights {
		if !math.IsNaN(height) {
			r = reach{min(r.least, height), max(r.most, height)}
		}
	}
	return r
}

func (r reach) isGap() bool { return r.least > r.most }

// heightAt is the height between two values. Beside a gap, a value holds for half a step.
func (p plot) heightAt(position float64) float64 {
	i := int(position)
	before, after := p.heights[i], p.heights[min(i+1, len(p.heights)-1)]
	if math.IsNaN(before) || math.IsNaN(after) {
		return p.heights[int(math.Round(position))]
	}
	return before + (after-before)*(position-float64(i))
}

// drawLine stretches the values over the area, keeping every peak. The line stops where it leaves the scale.
func (p plot) drawLine() {
	columns, zero := make([]reach, p.area.Dx()), p.zeroRow()
	last := float64(len(p.heights) - 1)
	position := func(column int) float64 { return float64(max(column, 0)) * last / float64(max(len(columns)-1, 1)) }
	for i := range columns {
		from, to := position(i-1), position(i)
		before, now := p.heightAt(from), p.heightAt(to)
		r := reachOf(p.heights[int(from)+1 : max(int(math.Ceil(to)), int(from)+1)]...).with(now)
		if columns[i] = r; r.isGap() {
			continue
		}
		x, top, bottom := p.area.Min.X+i, p.row(r.most), p.row(r.least)
		if !math.IsNaN(before) && !math.IsNaN(now) {
			// Start a pixel away from the last column's end, so that slopes stay thin.
			joined := p.row(before) + min(max(p.row(now)-p.row(before), -1), 1)
			top, bottom, r = min(top, joined), max(bottom, joined), r.with(before)
		}
		p.shade(x, top, bottom, zero)
		if r.least <= 1 && r.most >= 0 {
			p.fillRows(x, x+1, top, bottom, canvas.Lit)
		}
	}
	p.drawArrows(columns)
}

// shade fills a column between its piece of the line and zero.
func (p plot) shade(x, top, bottom, zero int) {
	apart := 1
	if !p.Setter.Grey {
		apart++ // so that the pattern does not blur the line
	}
	beside := 0
	if p.scale.crossesZero() {
		beside = apart
	}
	p.fillRows(x, x+1, bottom+apart, zero-beside, canvas.Faint)
	p.fillRows(x, x+1, zero+beside, top-apart, canvas.Faint)
}

// drawBars draws a bar for each value, from zero or the end nearest to it. Values
// that are too many for that share columns, which keep every peak.
func (p plot) drawBars() {
	const widest = 24
	columns := slices.Repeat([]reach{reachOf()}, p.area.Dx())
	count, zero, base := min(len(p.heights), len(columns)), p.zeroRow(), p.scale.base()
	for i := range count {
		r := reachOf(p.heights[i*len(p.heights)/count : (i+1)*len(p.heights)/count]...)
		if r.isGap() {
			continue
		}
		left, right := i*len(columns)/count, (i+1)*len(columns)/count
		if pitch := len(columns) / count; pitch > 1 {
			width := min(pitch-max(pitch/5, 1), widest)
			left += (pitch - width) / 2
			right = left + width
		}
		// Only a value at the base is as flat as the base.
		top, bottom := zero, zero
		if r.most > base {
			top = min(p.row(r.most), zero-1)
		}
		if r.least < base {
			bottom = max(p.row(r.least), zero+1)
		}
		if r.most >= 0 && r.least <= 1 || r.most < 0 && base > 0 || r.least > 1 && base < 1 {
			p.fillRows(p.area.Min.X+left, p.area.Min.X+right, top, bottom, canvas.Lit)
		}
		for x := left; x < right; x++ {
			columns[x] = r
		}
	}
	p.drawArrows(columns)
}

// drawArrows points out of the chart along each run of columns that is cut off.
func (p plot) drawArrows(columns []reach) {
	p.drawArrowsIn(p.above, p.above.Min.Y, 1, func(i int) bool { return columns[i].most > 1 })
	p.drawArrowsIn(p.below, p.below.Max.Y-1, -1, func(i int) bool { return columns[i].least < 0 })
}

func (p plot) drawArrowsIn(margin image.Rectangle, tip, inwards int, isCut func(column int) bool) {
	height := max(margin.Dy()-1, 1)
	pitch := 2*height + 1
	for start := 0; start < margin.Dx(); start++ {
		end := start
		for end < margin.Dx() && isCut(end) {
			end++
		}
		if end == start {
			continue
		}
		count := max((end-start)/pitch, 1)
		first := margin.Min.X + (start+end-1-(count-1)*pitch)/2
		for i := range count {
			for row := range height {
				x, y := first+i*pitch, tip+row*inwards
				p.Fill(image.Rect(x-row, y, x+row+1, y+1).Intersect(margin), canvas.Lit)
			}
		}
		start = end
	}
}
