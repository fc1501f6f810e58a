package widget

import (
	"image"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Lines is the fixed places of a screen's lines. They take the place of a card, and so need no layout.
type Lines struct {
	size, pitch  int
	upper, lower image.Rectangle // the screen's two colours, one of which may be empty
}

// NewLines takes a screen as its band, which may be empty, and the rest.
func NewLines(band, body image.Rectangle) Lines {
	l := Lines{typeface.Small, typeface.Small, band, body}
	if band.Min.Y > body.Min.Y {
		l.upper, l.lower = body, band
	}
	if body.Dx() >= layout.LeastForMedium && band.Dy()+body.Dy() >= 64 && (band.Empty() || band.Dy() >= typeface.Large) {
		l.size, l.pitch = typeface.Medium, typeface.Large
	}
	return l
}

// Count is how many lines there are.
func (l Lines) Count() int { return max(l.upper.Dy()/l.pitch+l.lower.Dy()/l.pitch, 1) }

// place returns the top of a line, and the bottom of the colour that it is in.
func (l Lines) place(index int) (top, limit int) {
	if above := l.upper.Dy() / l.pitch; index >= above {
		return l.lower.Min.Y + (index-above)*l.pitch, l.lower.Max.Y
	}
	return index * l.pitch, l.upper.Max.Y
}

// Draw puts each text on its line.
func (l Lines) Draw(on *canvas.Canvas, area image.Rectangle, texts []text.Text) {
	baseline := l.pitch - 1
	if l.size == typeface.Small {
		on.Slack.Y = 0 // the last row holds the last line's descenders
	} else {
		baseline = typeface.Medium
	}
	for i, line := range on.Setter.Rows(texts, on.Setter.Family.Nearest(l.size)) {
		top, limit := l.place(i)
		row := image.Rect(0, top, area.Max.X, min(top+l.pitch, limit-on.Slack.Y))
		switch spare := row.Dx() - line.Width; {
		case spare < 0:
			on.ScrollAround(line, row, row.Min.Y+baseline)
		case line.RightToLeft:
			line.Draw(on.Within(row), image.Pt(spare, row.Min.Y+baseline))
		default:
			line.Draw(on.Within(row), image.Pt(0, row.Min.Y+baseline))
		}
	}
}
