package widget

import (
	"image"
	"math"
	"slices"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Chart is a history of values. [Gauges] or a row places it.
type Chart struct {
	Values []float64 // oldest first
	Gaps   []int     // indexes into Values where there was none
	Bars   bool      // in place of a line
	Limits Limits
}

// Draw fills an area with the chart, and the ends of its scale if there is room. A gap is left dark.
func (c Chart) Draw(on *canvas.Canvas, area image.Rectangle) {
	if area.Empty() {
		return
	}
	values := slices.Clone(c.Values)
	for _, gap := range c.Gaps {
		values[gap] = math.NaN()
	}
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(known) == 0 {
		on.DrawTrack(image.Rect(area.Min.X, area.Max.Y-1, area.Max.X, area.Max.Y))
		return
	}
	least, most := slices.Min(known), slices.Max(known)
	if c.Bars {
		least, most = min(least, 0), max(most, 0)
	}
	s, area := drawEnds(on, area, c.Limits.fit(least, most))
	p := newPlot(on, area, s, values)
	if p.drawZeroLine(); c.Bars {
		p.drawBars()
	} else {
		p.drawLine()
	}
}

// drawEnds writes the ends of a scale at the right of an area. It returns the scale as it is written, and the area that is left.
// The ends take half of the width at most, unless even the roundest need more.
func drawEnds(on *canvas.Canvas, area image.Rectangle, exact scale) (scale, image.Rectangle) {
	const gap, leastPlot = 3, 18
	setter := text.Setter{Family: on.Setter.Family, Grey: on.Setter.Grey}
	set := func(label string) *text.Block { return setter.OneLine(text.Parse(label), typeface.Small) }
	lineHeight := set("0").Above
	spare := area.Dy() - lineHeight
	if spare < 0 {
		return exact.unlabelled(), area
	}
	twoLines := spare > lineHeight
	type label struct {
		*text.Block
		top int
	}
	roundings, most := exact.roundings(), area.Dx()-gap-leastPlot
	usual := area.Dx() / 2
	if !twoLines { // a plot that is low must not be narrow too
		usual = min(usual, most)
	}
	for _, room := range []int{usual, most} {
		for _, s := range roundings {
			var labels []label
			switch low, high := s.labels(); {
			case low == high:
				labels = []label{{set(low), int((1 - s.height(s.low)) * float64(spare))}}
			case twoLines:
				labels = []label{{set(high), 0}, {set(low), spare}}
			default:
				labels = []label{{set(low + "…" + high), spare / 2}}
			}
			width := max(labels[0].Width(), labels[len(labels)-1].Width())
			if width > room {
				continue
			}
			for _, l := range labels {
				l.Draw(on.Within(area), area.Min.Y+l.top+lineHeight-l.Above, text.Right)
			}
			// An axis keeps the end of a line from being read as a minus sign. A short one would be read as a 1.
			if area.Max.X -= width + gap; twoLines {
				on.Fill(image.Rect(area.Max.X, area.Min.Y, area.Max.X+1, area.Max.Y), canvas.Dim)
			}
			area.Max.X--
			return s, area
		}
	}
	return exact.unlabelled(), area
}
