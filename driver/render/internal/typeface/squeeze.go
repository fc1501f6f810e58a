package typeface

import (
	"image"
	"slices"
)

// fromSqueezed fits a larger face's glyphs into the small face's rows. The
// result is rough, so it serves only where there is no room for a larger size.
func fromSqueezed(larger ...source) source {
	return func(r rune) *Glyph {
		if g := firstGlyph(larger, r); g != nil {
			return g.squeezed()
		}
		return nil
	}
}

// squeezed merges neighbouring rows until the glyph fits, those most alike first, which keeps strokes apart.
func (g *Glyph) squeezed() *Glyph {
	ink := g.Mask.Rect
	var rows [][]byte
	for y := ink.Min.Y; y < ink.Max.Y; y++ {
		rows = append(rows, slices.Clone(g.Mask.Pix[g.Mask.PixOffset(ink.Min.X, y):][:ink.Dx()]))
	}
	for len(rows) > Small {
		best := 0
		for i := range len(rows) - 1 {
			if mergeLoss(rows, i) < mergeLoss(rows, best) {
				best = i
			}
		}
		for x, level := range rows[best+1] {
			rows[best][x] |= level
		}
		rows = slices.Delete(rows, best+1, best+2)
	}
	top := min(max(ink.Min.Y, 1-Small), 1-len(rows))
	mask := &image.Alpha{Pix: slices.Concat(rows...), Stride: ink.Dx(), Rect: image.Rect(ink.Min.X, top, ink.Max.X, top+len(rows))}
	return &Glyph{Mask: mask, Advance: g.Advance}
}

// mergeLoss counts what merging row i with the next would cost, where closing a gap between two strokes costs most.
func mergeLoss(rows [][]byte, i int) (loss int) {
	const closedGap = 6
	lit := func(y, x int) bool { return y >= 0 && y < len(rows) && rows[y][x] != 0 }
	for x := range rows[i] {
		switch upper, lower := lit(i, x), lit(i+1, x); {
		case upper && !lower && lit(i+2, x), lower && !upper && lit(i-1, x):
			loss += closedGap
		case upper != lower:
			loss++
		}
	}
	return loss
}
