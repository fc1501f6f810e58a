package render

import (
	"image"
	"slices"
	"strings"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/eyes"
	"github.com/oledbot/oledbot/driver/render/internal/icon"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/widget"
	"github.com/oledbot/oledbot/driver/render/internal/widget/rows"
)

// Align places lines of text. The zero value centres up to four lines, and sets more to the left.
type Align string

// The alignments.
const (
	AlignLeft   Align = "left"
	AlignCenter Align = "center"
	AlignRight  Align = "right"
)

// ChartStyle is how a chart is drawn. The zero value is a line.
type ChartStyle string

// The styles.
const (
	ChartLine ChartStyle = "line"
	ChartBars ChartStyle = "bars"
)

// Card is a screenful of content. Every field is optional.
type Card struct {
	Text  string
	Title string
	Icon  string // a name such as "thermometer" or "mdi:door-open"

	// Size is the height of a line of Text in pixels, from 8. The default is the
	// largest that fits. A size too tall for the screen is lowered.
	Size  int
	Align Align
	// Scroll is nil to scroll only what does not fit, true to scroll always, and
	// false to end in an ellipsis instead.
	Scroll *bool
	Mono   bool // one width for every character

	// Rows are several values at once. Those that do not fit take turns.
	Rows []Row

	Progress   *float64  // from Min to Max
	Chart      []float64 // oldest first
	ChartGaps  []int     // indexes into Chart where there was no value
	ChartStyle ChartStyle
	// Min and Max are the ends of the bar, 0 and 100 by default, and of the chart, which is fitted to its values by default.
	// A value beyond them is drawn as cut off.
	Min, Max *float64

	QR string

	// Face is a pair of eyes in a mood such as "happy". Look points them "left",
	// "right", "up", "down", "up-left" and so on, or "center". Without it they glance about.
	Face, Look string

	Image        []byte // a file that [Screen.Decode] reads
	ImageOptions PictureOptions

	// For the scene package: how long the card stays up as a page or a
	// notification, and how long it is kept unless it is sent again.
	Duration, Lifetime time.Duration
	// For the scene package: a notification with Hold stays until it is dismissed,
	// and one with Wake shows even on a panel that was switched off.
	Hold, Wake bool
	// For the scene package: the moment after which the card is not shown.
	Expires time.Time

	decoded *decodedImage // by Salvage, so that it is not done twice
}

// Row is an icon or label on the left, a value on the right, and a bar. Every
// field is optional. A row that is only a text has only a Label.
type Row struct {
	Icon, Label, Value string
	Progress           *float64  // from Min to Max
	Chart              *RowChart // drawn small, in place of the bar
	Min, Max           *float64  // as on a [Card]
}

// RowChart is a row's history. It stands apart so that rows can be compared with ==.
type RowChart struct {
	Values []float64 // oldest first
	Gaps   []int     // indexes into Values where there was no value
	Style  ChartStyle
}

// Icons lists the names that [Card.Icon] takes. Each entry is one drawing, with its usual name first.
func Icons() [][]string { return icon.Names() }

// Faces lists the moods that [Card.Face] takes.
func Faces() []string { return eyes.Moods() }

// Empty reports whether the card has nothing to draw.
func (c Card) Empty() bool { return len(c.widgets(Screen{})) == 0 }

// widgets lists the parts of the card that have something to draw, in the order in which they take their room.
func (c *Card) widgets(s Screen) []layout.Widget {
	var list rows.List
	for _, row := range c.Rows {
		list = append(list, row.widget())
	}
	limits := widget.Limits{Min: c.Min, Max: c.Max}
	chart := widget.Chart{Values: c.Chart, Gaps: c.ChartGaps, Bars: c.ChartStyle == ChartBars, Limits: limits}
	decode := func(size image.Point) (widget.Frames, error) { return c.decodeImage(s, size) }
	return slices.DeleteFunc([]layout.Widget{
		widget.QR(c.QR),
		widget.Picture{Face: c.Face, Look: c.Look, HasImage: len(c.Image) > 0, Decode: decode},
		widget.Icon(c.Icon),
		widget.Gauges{Progress: c.Progress, Limits: limits, Chart: chart},
		&widget.Title{Text: text.Parse(c.Title)},
		widget.Text{Text: text.Parse(c.Text)},
		list,
	}, layout.Widget.Empty)
}

func (r Row) widget() rows.Row {
	limits := widget.Limits{Min: r.Min, Max: r.Max}
	row := rows.Row{Icon: r.Icon, Label: r.Label, Value: r.Value, Gauge: rows.Gauge{Progress: limits.Percent(r.Progress), Zero: limits.Zero()}}
	if c := r.Chart; c != nil && len(c.Values) > 0 {
		row.DrawChart = widget.Chart{Values: c.Values, Gaps: c.Gaps, Bars: c.Style == ChartBars, Limits: limits}.Draw
	}
	return row
}

// words is all the text that is drawn.
func (c Card) words() string {
	if c.Title == "" && len(c.Rows) == 0 {
		return c.Text
	}
	words := []string{c.Title, c.Text}
	for _, row := range c.Rows {
		words = append(words, row.Label, row.Value)
	}
	return strings.Join(words, "\n")
}
