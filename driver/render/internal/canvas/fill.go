package canvas

import "image"

// Levels. On a monochrome screen, Dim is lit and Faint is a sparse pattern.
const (
	Lit   = 0xFF
	Dim   = 0x88
	Faint = 0x33
)

// Fill paints an area at a level.
func (c *Canvas) Fill(area image.Rectangle, level byte) {
	sparse := !c.Setter.Grey && level == Faint
	if !c.Setter.Grey && (level == Dim || level == Faint) {
		level = Lit
	}
	area = area.Intersect(c.Base.Rect)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if !sparse || x%2 == 0 && y%2 == 0 {
				c.Base.Pix[c.Base.PixOffset(x, y)] = level
			}
		}
	}
}

// DrawBar draws a progress bar, in a frame if the area is tall enough. Below 0 and above 100 it ends in arrows.
// A zero above 0 is the percentage that is marked, and from which the bar is filled.
func (c *Canvas) DrawBar(area image.Rectangle, percent, zero float64) {
	const framed, roomy = 4, 7
	if percent < 0 || percent > 100 {
		area, percent = c.drawBarArrows(area, percent > 100), min(max(percent, 0), 100)
	}
	inside := area
	if area.Dy() >= framed {
		c.Fill(area, Dim)
		inside = area.Inset(1)
		c.Fill(inside, 0)
	} else {
		c.DrawTrack(area)
	}
	if area.Dy() >= roomy {
		inside = inside.Inset(1)
	}
	if zero > 0 {
		c.fillFromZero(area, inside, percent, zero)
		return
	}
	inside.Max.X = inside.Min.X + filledWidth(percent/100, inside.Dx())
	c.Fill(inside, Lit)
}

// filledWidth is empty only for 0, and full only for 1.
func filledWidth(share float64, room int) int {
	if share <= 0 {
		return 0
	}
	return min(max(int(share*float64(room)), 1), room)
}

// fillFromZero draws the mark in a break of the bar, so that it shows which end of the filling is zero.
func (c *Canvas) fillFromZero(area, inside image.Rectangle, percent, zero float64) {
	const margin = 2 // a dark column and a lit one
	x := max(min(inside.Min.X+int(zero/100*float64(inside.Dx())), inside.Max.X-1-margin), inside.Min.X+margin)
	c.Fill(image.Rect(x-1, area.Min.Y, x+2, area.Max.Y).Intersect(area), 0)
	c.Fill(image.Rect(x, area.Min.Y, x+1, area.Max.Y).Intersect(area), Lit)
	filled := inside
	if percent > zero {
		filled.Min.X = x + 2
		filled.Max.X = filled.Min.X + filledWidth((percent-zero)/(100-zero), filled.Dx())
	} else {
		filled.Max.X = x - 1
		filled.Min.X = filled.Max.X - filledWidth((zero-percent)/zero, filled.Dx())
	}
	c.Fill(filled.Intersect(inside), Lit)
}

// drawBarArrows draws two arrowheads at one end of a bar's area, and returns the rest of it.
func (c *Canvas) drawBarArrows(area image.Rectangle, atRight bool) (rest image.Rectangle) {
	pitch := min((area.Dy()+1)/2+1, max(area.Dx()/4, 2))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		length := min(y-area.Min.Y+1, area.Max.Y-y, pitch-1)
		for _, back := range []int{pitch - 1, 2*pitch - 1} { // from the bar's end
			left := area.Min.X + back - length
			if atRight {
				left = area.Max.X - back
			}
			c.Fill(image.Rect(left, y, left+length, y+1).Intersect(area), Lit)
		}
	}
	if atRight {
		return area.Intersect(area.Sub(image.Pt(2*pitch, 0)))
	}
	return area.Intersect(area.Add(image.Pt(2*pitch, 0)))
}

// DrawTrack marks where a bar or a chart would be.
func (c *Canvas) DrawTrack(area image.Rectangle) {
	if c.Setter.Grey {
		c.Fill(area, Faint)
		return
	}
	for x := area.Max.X - 1; x >= area.Min.X; x -= 3 {
		c.Fill(image.Rect(x, area.Max.Y-1, x+1, area.Max.Y).Intersect(area), Lit)
	}
}
