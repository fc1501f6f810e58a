package rows

import (
	"image"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// screenfulTime is how long rows stay before those that did not fit take their place.
const screenfulTime = 3 * time.Second

// rowLayout fits rows to the free area.
type rowLayout struct {
	*layout.Layout
	rows []row
}

func (l *rowLayout) draw() {
	sizes := l.rowSizes()
	least := l.measureRows(sizes[0], 0).leastPitch()
	l.breakAddresses(sizes[0], least)
	// The row that is kept for shifting is better spent on a last line that would not fit without it.
	if height := l.Area.Dy(); l.Area.Max.Y == l.Base.Rect.Dy()-1 && height/least < len(l.rows) && (height+1)%least == 0 {
		l.Area.Max.Y, l.Slack.Y = l.Base.Rect.Dy(), 0
	}
	screenfuls := ceilDiv(len(l.rows), max(l.Area.Dy()/least, 1))
	atOnce := ceilDiv(len(l.rows), screenfuls)
	for _, r := range l.rows {
		atOnce = max(atOnce, 1+r.linesAfter)
	}
	if screenfuls > 1 {
		l.placeMoreMark()
	}
	t := l.largestTable(sizes, l.Area.Dy()/atOnce)
	if screenfuls == 1 && l.drawStacked(t, sizes) {
		return
	}
	if screenfuls == 1 && t.size == sizes[0] {
		t = l.splitLongRows(t, sizes)
		atOnce = len(l.rows)
	}
	// Rows that are far apart no longer read as a table.
	if !t.charts {
		t.pitch = min(t.pitch, max(5*t.lineHeight()/2, 3*typeface.Small))
	}
	top := l.Area.Min.Y + (l.Area.Dy()-atOnce*t.pitch)/2

	drawRows := func(on *canvas.Canvas, rows []row) {
		for i, r := range rows {
			slot := image.Rect(l.Area.Min.X, top+i*t.pitch, l.Area.Max.X, top+(i+1)*t.pitch)
			rowPainter{on, t, r, slot, l.Style}.draw()
		}
	}
	if screenfuls == 1 {
		drawRows(l.Canvas, l.rows)
		return
	}
	var parts []*canvas.Canvas
	for _, rows := range inScreenfuls(l.rows, atOnce) {
		part := l.Blank(l.Area)
		drawRows(part, rows)
		part.Length = max(part.Length, screenfulTime)
		parts = append(parts, part)
	}
	l.Alternate(parts...)
}

// placeMoreMark dots the right edge, so that nobody takes one screenful for all the rows.
// A shorter mark, such as a scroll bar's, would read as part of the value beside it.
func (l *rowLayout) placeMoreMark() {
	const pitch = 2
	for y := l.Area.Min.Y + (l.Area.Dy()-1)%pitch/2; y < l.Area.Max.Y; y += pitch {
		l.Fill(image.Rect(l.Area.Max.X-1, y, l.Area.Max.X, y+1), canvas.Dim)
	}
	l.Area.Max.X = max(l.Area.Max.X-l.moreMarkWidth(), l.Area.Min.X)
}

// moreMarkWidth is more than a space, or the mark would be read as a colon.
func (l *rowLayout) moreMarkWidth() int {
	const narrow = 80
	if l.Area.Dx() <= narrow {
		return 4
	}
	return 8
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// inScreenfuls parts the rows, and keeps the lines of an address together.
func inScreenfuls(rows []row, atOnce int) (screenfuls [][]row) {
	for len(rows) > 0 {
		end := 0
		for end < len(rows) && end+rows[end].linesAfter < atOnce {
			end += 1 + rows[end].linesAfter
		}
		screenfuls, rows = append(screenfuls, rows[:end]), rows[end:]
	}
	return screenfuls
}
