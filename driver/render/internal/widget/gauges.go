package widget

import (
	"cmp"
	"fmt"
	"image"
	"math"

	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Gauges is a progress bar and a chart, which stay together.
type Gauges struct {
	Progress *float64
	Limits   Limits // of the bar
	Chart    Chart
}

// Empty implements [layout.Widget].
func (g Gauges) Empty() bool { return g.Progress == nil && !g.hasChart() }

func (g Gauges) hasChart() bool { return len(g.Chart.Values) > 0 }

// Place puts the gauges under the words, or beside them where there is no room for that.
func (g Gauges) Place(l *layout.Layout) error {
	if !hasBody(l) && !g.hasChart() {
		l.Waiting = append(l.Waiting, Text{text.Parse(g.caption())})
	}
	if g.goBeside(l) {
		l = l.Inside(l.TakeRight(shareOf(l, l.Area.Dx(), g.widthBeside(l))))
	} else if title, found := layout.Remove[*Title](l); found {
		title.placeAsHeading(l)
	}
	if g.Progress != nil {
		bar := l.TakeBottom(barHeight(l))
		if l.Alone() && !g.hasChart() {
			bar = bar.Sub(image.Pt(0, (l.Area.Dy()+1)/2)).Inset(-1).Intersect(l.Area.Union(bar))
		}
		l.DrawBar(bar, *g.Limits.Percent(g.Progress), g.Limits.Zero())
	}
	switch height := l.Area.Dy(); {
	case !g.hasChart():
	case l.Alone():
		g.Chart.Draw(l.Canvas, l.Area)
	default:
		g.Chart.Draw(l.Canvas, l.TakeBottom(min(shareOf(l, height, height/2), max(height-typeface.Small-l.Gap(), 0))))
	}
	return nil
}

// caption is what a bar says by itself: a percentage, or its value if it has ends of its own.
func (g Gauges) caption() string {
	if !g.Limits.Given() {
		return fmt.Sprintf("%d%%", int(*g.Progress))
	}
	// Digits are added until the value cannot be taken for an end that it is not.
	value := *g.Progress
	low, high := g.Limits.OfBar()
	for digits := max(int(math.Log10(max(math.Abs(value), 1)))+2, 4); digits < 15; digits++ {
		if rounded := toDigits(value, digits); cmp.Compare(rounded, low) == cmp.Compare(value, low) && cmp.Compare(rounded, high) == cmp.Compare(value, high) {
			return shortNumber(rounded)
		}
	}
	return shortNumber(value)
}

func (g Gauges) goBeside(l *layout.Layout) bool {
	_, hasTitle := layout.Find[*Title](l)
	lines := 1 // the bar's
	for _, present := range []bool{hasTitle, hasBody(l), rowCount(l) > 1} {
		if present {
			lines++
		}
	}
	barIsCrowded := g.Progress != nil && l.Area.Dy() < lines*typeface.Small
	chartIsCrowded := g.hasChart() && layout.IsStrip(l.Area) && (hasBody(l) || l.Area.Dy() < 3*typeface.Small)
	return !l.Alone() && (barIsCrowded || chartIsCrowded)
}

// widthBeside gives a chart more, for the ends of its scale, if the text can spare it.
// It takes less where that spares a number and its unit from scrolling.
func (g Gauges) widthBeside(l *layout.Layout) int {
	const least = 16
	usual, half := 2*l.Area.Dx()/5, l.Area.Dx()/2
	words, _ := layout.Find[Text](l)
	spare := l.Area.Dx() - l.Setter.Width(words.Text, typeface.Small) - 2 - l.Gap()
	switch {
	case spare >= half && g.hasChart():
		return half
	case spare >= least && l.Setter.PartsReading(words.Text, typeface.Small, l.Area.Dx()-usual-2-l.Gap()):
		return spare
	}
	return usual
}

func barHeight(l *layout.Layout) int { return min(max(l.Base.Rect.Dy()/6, 4), 12) }
