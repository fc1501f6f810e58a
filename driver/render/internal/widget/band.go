package widget

import (
	"cmp"
	"image"
	"slices"

	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
	"github.com/oledbot/oledbot/driver/render/internal/widget/rows"
)

// PlaceBand fills the rows that have another colour, and leaves the body to the
// widgets that still wait. As each has one colour to draw in, none crosses the gap.
func PlaceBand(l *layout.Layout, band, body image.Rectangle) {
	if picture, _ := layout.Find[Picture](l); len(l.Waiting) == 1 && picture.HasImage && !picture.hasFace() {
		return
	}
	if band.Dy() == typeface.Small {
		l.Slack.Y = 0 // its line needs every row
	}
	// Each colour has its own row to shift into.
	band.Max, body.Max = band.Max.Sub(l.Slack), body.Max.Sub(l.Slack)
	l.Area, l.Banded = body, true

	words, hasText := layout.Find[Text](l)
	picture, _ := layout.Find[Picture](l)
	switch title, hasTitle := layout.Remove[*Title](l); {
	case hasTitle:
		if hasBody(l) {
			title.icon, _ = layout.Remove[Icon](l)
		}
		title.drawLine(l.Inside(band), band.Dy())
	case hasText && len(l.Waiting) == 1:
		if words.drawAcross(l, band) {
			layout.Remove[Text](l)
		}
	case hasText && (picture.hasFace() || rowCount(l) > 0) && words.fit(l, band) != nil:
		layout.Remove[Text](l)
		words.draw(l, band)
	case rowCount(l) > 1 || rowCount(l) == 1 && len(l.Waiting) > 1:
		list, _ := layout.Remove[rows.List](l)
		if rest := list.DrawFirst(l.Inside(band)); !rest.Empty() {
			l.Waiting = append(l.Waiting, rest)
		}
	}
}

func (t Text) fit(l *layout.Layout, area image.Rectangle) *text.Block {
	return l.Setter.Fit(t.Text, textPainter{l, l.Setter, t.Text}.sizesFor(area), area.Size())
}

// drawAcross sets some lines in the band and the others in the body, if that gives
// larger type than the body alone or spares the text from scrolling. It reports whether it did.
func (t Text) drawAcross(l *layout.Layout, band image.Rectangle) bool {
	if l.Style.MustScroll() || l.Setter.IsOverlongNumber(t.Text, band.Dx()) {
		return false
	}
	whole, inBody := band.Union(l.Area), t.fit(l, l.Area)
	for sizes := (textPainter{l, l.Setter, t.Text}).sizesFor(whole); len(sizes) > 0; {
		block := l.Setter.Fit(t.Text, sizes, whole.Size())
		if block == nil || inBody != nil && block.Size() <= inBody.Size() {
			break
		}
		if drawParted(l, block, band) {
			return true
		}
		smaller, _ := slices.BinarySearch(sizes, block.Size())
		sizes = sizes[:min(smaller, len(sizes)-1)]
	}
	return false
}

// drawParted draws a block with the gap between two of its lines, and reports whether it fits so.
func drawParted(l *layout.Layout, block *text.Block, band image.Rectangle) bool {
	if l.Setter.Mono && l.Style.Align == "" {
		block.Flush()
	}
	lines := len(block.Lines)
	inBand := min(block.LinesIn(band.Dy()), lines-1)
	upperArea, lowerArea, above := band, l.Area, inBand
	if band.Min.Y > l.Area.Min.Y {
		upperArea, lowerArea, above = l.Area, band, lines-inBand
	}
	upper, lower := *block, *block
	upper.Lines, lower.Lines = block.Lines[:above], block.Lines[above:]
	if inBand == 0 || upper.Height() > upperArea.Dy() || lower.Height() > lowerArea.Dy() {
		return false
	}
	align := cmp.Or(l.Style.Align, usualAlign(block))
	upper.Draw(l.Within(upperArea), upperArea.Max.Y-upper.Height(), align)
	lower.Draw(l.Within(lowerArea), lowerArea.Min.Y, align)
	return true
}
