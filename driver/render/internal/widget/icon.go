package widget

import (
	"image"

	"github.com/oledbot/oledbot/driver/render/internal/icon"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Icon is an icon by its name.
type Icon string

// Empty implements [layout.Widget].
func (i Icon) Empty() bool { return i == "" }

// Place leaves the icon to the title where the two can share a heading.
func (i Icon) Place(l *layout.Layout) error {
	width, height := l.Area.Dx(), l.Area.Dy()
	beside := min(height, width/4)
	gauges, _ := layout.Find[Gauges](l)
	switch title := heading(l); {
	case l.Alone():
		i.draw(l, l.Area)
	case title != nil && (!layout.IsStrip(l.Area) || gauges.hasChart()): // a chart needs the width for its scale
		title.icon = i
	case layout.IsStrip(l.Area) || layout.IsWide(l.Area) && !crowdsReading(l, beside):
		i.draw(l, l.TakeLeft(beside))
	default:
		i.draw(l, l.TakeTop(min(width, shareOf(l, height, 2*height/5)), l.Gap()))
	}
	return nil
}

// crowdsReading reports whether an icon at the left would leave no line long enough for a number and its unit.
func crowdsReading(l *layout.Layout, side int) bool {
	body, found := layout.Find[Text](l)
	rest := l.Inside(l.Area)
	rest.TakeLeft(side)
	return found && l.Setter.PartsReading(body.Text, typeface.Small, rest.Area.Dx())
}

func (i Icon) draw(l *layout.Layout, area image.Rectangle) {
	side := min(area.Dx(), area.Dy())
	if side < 1 {
		return
	}
	// Icons are drawn on a grid of 24, so multiples of it are sharpest.
	if snapped := side / 24 * 24; 4*snapped >= 3*side {
		side = snapped
	}
	drawing := l.Icon(string(i))
	if tiny := icon.Tiny(string(i), side); tiny != nil {
		drawing, side = func(int) *image.Alpha { return tiny }, icon.TinySide+1
	}
	corner := area.Min.Add(area.Size().Sub(image.Pt(side-1, side-1)).Div(2))
	typeface.Finish(drawing(side), 0, l.Setter.Grey).Draw(l.Within(area), corner)
}
