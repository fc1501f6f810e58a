package rows

import "image"

// The least width and height at which a chart shows a trend beside its scale.
const leastChart, leastChartHeight = 40, 9

// leastBarRoom is the least height under a line that holds a bar and its gap.
const leastBarRoom = 4

// inlineRoom is the width between the labels and a usual value.
func (t table) inlineRoom() int { return t.width - t.labelsEnd - t.valueRoom - 2*t.gap }

// chartsGoUnder is true where a chart has more room under its line than in it.
func (t table) chartsGoUnder() bool {
	spare := t.pitch - t.leastPitch()
	return t.charts && (spare >= leastChartHeight && spare*t.width > t.lineHeight()*t.inlineRoom() || spare >= leastBarRoom && t.inlineRoom() < leastChart)
}

// crampsCharts is true where a chart would be too small both in its line and under it.
func (t table) crampsCharts() bool {
	return t.charts && t.pitch-t.leastPitch() < leastChartHeight && t.inlineRoom() < leastChart
}

// barRoom is the height that is kept under each line for a bar, with its gap.
func (t table) barRoom() int {
	switch spare := t.pitch - t.leastPitch(); {
	case t.chartsGoUnder():
		return spare
	case spare >= leastBarRoom:
		return min(spare-spare/4, max(t.size/2, 6)+1)
	}
	return 0
}

// barArea is for a bar or a chart. It is under the line where there is room, and else between label and value.
func (p rowPainter) barArea() image.Rectangle {
	t, baseline := p.table, p.baseline()
	valuesStart, labelsEnd := p.slot.Max.X-t.valueRoom, p.slot.Min.X+t.labelsEnd
	if p.row.follows || t.labelsEnd == 0 {
		labelsEnd = p.lineArea().Min.X - t.gap
	}
	switch depth := p.slot.Max.Y - baseline; {
	case !p.row.hasGauge():
		return image.Rectangle{}
	case p.row.DrawChart != nil && t.chartsGoUnder():
		return image.Rect(p.slot.Min.X, baseline+max(t.below, 1), p.slot.Max.X, p.slot.Max.Y-max(t.barRoom()/6, 1))
	case p.row.DrawChart != nil:
		// A longer value than usual gets the width that the chart can spare.
		valuesStart -= max(min(valuesStart-labelsEnd-2*t.gap-leastChart, p.Setter.Width(p.row.value, t.size)-t.valueRoom), 0)
		return p.inlineBar(max(min(labelsEnd+t.gap, valuesStart-t.gap-leastBar), p.lineArea().Min.X), valuesStart-t.gap)
	case t.barRoom() > 0:
		return p.barUnderLine()
	case valuesStart-labelsEnd-2*t.gap >= 2*leastBar || depth < 3 || p.row.follows:
		// Where a bar can spare it, the value gets more than the usual room.
		valuesStart = min(valuesStart, max((labelsEnd+p.slot.Max.X)/2, labelsEnd+2*t.gap+2*leastBar))
		return p.inlineBar(max(min(labelsEnd+t.gap, valuesStart-t.gap-leastBar), p.lineArea().Min.X), valuesStart-t.gap)
	default: // among the descenders, which digits do not have
		top := baseline + max(depth/3, 1)
		return image.Rect(min(labelsEnd+t.gap, valuesStart), top, p.slot.Max.X, min(top+2, p.slot.Max.Y-1))
	}
}

func (p rowPainter) barUnderLine() image.Rectangle {
	t, baseline := p.table, p.baseline()
	// It must be nearer to its own line than to the next, or it would be read as that one's.
	gap := max(min((t.pitch-t.above-t.barRoom())/2, t.below+1), t.below-1, 2)
	height := max(min(t.barRoom()-1, max(t.size/2, 6), t.pitch-t.above-2*gap-1), 2)
	return image.Rect(p.slot.Min.X, baseline+gap, p.slot.Max.X, baseline+gap+height)
}

func (p rowPainter) inlineBar(from, to int) image.Rectangle {
	if to-from < leastBar/2 {
		return image.Rectangle{}
	}
	inset := (p.table.above + 1) / 6
	return image.Rect(from, p.baseline()-p.table.above+inset, to, p.baseline()-inset)
}

func (p rowPainter) isInline(bar image.Rectangle) bool {
	return !bar.Empty() && bar.Min.Y < p.baseline()
}

func (p rowPainter) drawGauges(area image.Rectangle) {
	if area.Empty() {
		return
	}
	chart, bar := image.Rectangle{}, area
	if p.row.DrawChart != nil {
		chart, bar = p.shareWithChart(area)
	}
	if chart = chart.Intersect(p.slot); !chart.Empty() {
		p.row.DrawChart(p.Canvas, chart)
	}
	if bar = bar.Intersect(p.slot); p.row.Progress != nil && !bar.Empty() {
		p.DrawBar(bar, *p.row.Progress, p.row.Zero)
	}
}

// shareWithChart gives a chart the bar's area, and finds the bar another if there is room for both.
func (p rowPainter) shareWithChart(area image.Rectangle) (chart, bar image.Rectangle) {
	t := p.table
	chart = area
	under := p.barUnderLine()
	hasRoomUnder := t.barRoom() > 0 && under.Max.Y <= p.slot.Max.Y
	if p.isInline(area) {
		chart.Min.Y, chart.Max.Y = p.baseline()-t.above, p.baseline()+max(t.below-1, 0)
		if area.Dx() >= 2*leastBar {
			chart.Max.X -= 2 * t.gap // or its scale would read as a part of the value
		}
		if hasRoomUnder && p.row.Progress == nil {
			chart.Max.Y = under.Max.Y
		}
	}
	switch {
	case p.row.Progress == nil:
	case p.isInline(area) && hasRoomUnder:
		bar = under
	case area.Dx() >= 3*leastBar:
		bar = area
		bar.Min.X = area.Max.X - area.Dx()/3
		bar.Min.Y = max(bar.Min.Y, bar.Max.Y-t.above)
		chart.Max.X = bar.Min.X - t.gap
	}
	return chart, bar
}
