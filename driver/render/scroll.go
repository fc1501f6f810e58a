package render

import (
	"image"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/text"
)

const (
	readingPause = time.Second
	sidewaysTick = 50 * time.Millisecond
	sidewaysStep = 2 // pixels
	upwardTick   = 80 * time.Millisecond
)

// travel gives the steps taken at a time in a cycle of pause, steps and final pause.
func travel(at time.Duration, steps int, tick, finalPause time.Duration) (taken int, hold time.Duration) {
	moving := time.Duration(steps) * tick
	at = at%(readingPause+moving+finalPause) - readingPause
	switch {
	case at < 0:
		return 0, -at
	case at >= moving:
		return steps, moving + finalPause - at
	}
	return int(at/tick) + 1, tick - at%tick
}

// scrollSideways runs a line round area, with its start following its end.
func (c *Clip) scrollSideways(line text.Line, area image.Rectangle, baseline int) {
	steps := (max(line.Width+area.Dx()/3, area.Dx()) + sidewaysStep - 1) / sidewaysStep
	c.add(func(dst *image.Gray, at time.Duration) time.Duration {
		taken, hold := travel(at, steps, sidewaysTick, 0)
		for _, x := range []int{-taken, steps - taken} {
			line.Draw(within(dst, area), image.Pt(area.Min.X+x*sidewaysStep, baseline))
		}
		return hold
	}, readingPause+time.Duration(steps)*sidewaysTick)
}

// scrollUpward runs a block up to its last line, and then starts again.
func (c *Clip) scrollUpward(block *text.Block, area image.Rectangle, align Align) {
	const finalPause = 2 * readingPause
	steps := block.Height() - area.Dy()
	c.add(func(dst *image.Gray, at time.Duration) time.Duration {
		taken, hold := travel(at, steps, upwardTick, finalPause)
		drawBlock(within(dst, area), block, area.Min.Y-taken, align)
		return hold
	}, readingPause+time.Duration(steps)*upwardTick+finalPause)
}
