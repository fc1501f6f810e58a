package canvas

import (
	"image"
	"image/draw"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/text"
)

const (
	readingPause = time.Second
	finalPause   = 2 * readingPause
	sidewaysTick = 50 * time.Millisecond
	sidewaysStep = 2 // pixels
	upwardTick   = 80 * time.Millisecond
)

// travel gives the steps taken at a time in a cycle of pause, steps and rest.
func travel(at time.Duration, steps int, tick, rest time.Duration) (taken int, hold time.Duration) {
	moving := time.Duration(steps) * tick
	at = at%(readingPause+moving+rest) - readingPause
	switch {
	case at < 0:
		return 0, -at
	case at >= moving:
		return steps, moving + rest - at
	}
	return int(at/tick) + 1, tick - at%tick
}

// leftEnd is where a line's left end lies in area once it has scrolled by a distance. It starts at the edge that it is read from.
func leftEnd(line text.Line, area image.Rectangle, distance int) int {
	if line.RightToLeft {
		return area.Max.X - line.Width + distance
	}
	return area.Min.X - distance
}

// ScrollAround runs a line round area, with its start following its end.
func (c *Canvas) ScrollAround(line text.Line, area image.Rectangle, baseline int) {
	steps := (max(line.Width+area.Dx()/3, area.Dx()) + sidewaysStep - 1) / sidewaysStep
	c.Add(func(dst *image.Gray, at time.Duration) time.Duration {
		taken, hold := travel(at, steps, sidewaysTick, 0)
		for _, moved := range []int{taken, taken - steps} {
			line.Draw(within(dst, area), image.Pt(leftEnd(line, area, moved*sidewaysStep), baseline))
		}
		return hold
	}, readingPause+time.Duration(steps)*sidewaysTick)
}

// ScrollUp runs a block up to its last line, and then starts again.
func (c *Canvas) ScrollUp(block *text.Block, area image.Rectangle, align text.Align) {
	steps := block.Height() - area.Dy()
	// Moving text runs through the spare bottom row too, so that a chip which scrolls by its start line is sent one row a step, not two.
	moving := c.WithSpareRow(area)
	c.Add(func(dst *image.Gray, at time.Duration) time.Duration {
		taken, hold := travel(at, steps, upwardTick, finalPause)
		window := moving
		if taken == 0 {
			window = area
		}
		block.Draw(within(dst, window), area.Min.Y-taken, align)
		return hold
	}, readingPause+time.Duration(steps)*upwardTick+finalPause)
}

// ScrollTable shows a screenful of rows at a time, and moves them sideways together so that their columns stay lined up.
func (c *Canvas) ScrollTable(table *text.Block, area image.Rectangle, align text.Align) {
	overflow := table.Width() - area.Dx()
	rows := table.LinesIn(area.Dy())
	pages := (len(table.Lines) + rows - 1) / rows
	if overflow <= 0 && pages == 1 {
		table.Draw(c.Within(area), table.CentredIn(area), align)
		return
	}
	const tick = 2 * sidewaysTick // there are several rows to read
	steps := (max(overflow, 0) + sidewaysStep - 1) / sidewaysStep
	pageTime := readingPause + time.Duration(steps)*tick + finalPause
	c.Add(func(dst *image.Gray, at time.Duration) time.Duration {
		taken, hold := travel(at, steps, tick, finalPause)
		first := int(at/pageTime%time.Duration(pages)) * rows
		for i, line := range table.Lines[first:min(first+rows, len(table.Lines))] {
			x := leftEnd(line, area, min(taken*sidewaysStep, max(overflow, 0)))
			line.Draw(within(dst, area), image.Pt(x, area.Min.Y+table.Above+i*table.Pitch))
		}
		return hold
	}, time.Duration(pages)*pageTime)
}

// ScrollToEnd shows a line that is too long for its area. It rests on the line's start,
// with an ellipsis so that this is not taken for the whole, and then runs to its
// end. In a table that is calmer than a line that goes round and round.
func (c *Canvas) ScrollToEnd(t text.Text, size int, area image.Rectangle, top int) {
	const tick = 40 * time.Millisecond
	block := c.Setter.OneLine(t, size)
	whole, baseline := block.Lines[0], top+block.Above
	steps := whole.Width - area.Dx()
	// The length comes from the line alone, so that a value which takes some of its area does not restart it.
	length := 2*readingPause + time.Duration(whole.Width)*tick
	rest := length - readingPause - time.Duration(steps)*tick

	start := image.NewGray(area)
	block.Shorten(area.Size())
	block.Draw(start, top, text.Start)
	ink := &image.Alpha{Pix: start.Pix, Stride: start.Stride, Rect: area} // a mask, as a bar may share the area
	c.Add(func(dst *image.Gray, at time.Duration) time.Duration {
		if at %= length; at < rest {
			draw.DrawMask(dst, area, image.White, image.Point{}, ink, area.Min, draw.Over)
			return rest - at
		}
		taken := min(int((at-rest)/tick)+1, steps)
		whole.Draw(within(dst, area), image.Pt(leftEnd(whole, area, taken), baseline))
		if taken == steps {
			return length - at
		}
		return tick - (at-rest)%tick
	}, length)
}
