package typeface

import (
	"image"
	"slices"
)

// squeezed fits a larger face's glyph into the small face's rows. The
// result is rough, so it serves only where there is no room for a larger size.
func (g *Glyph) squeezed() *Glyph {
	g = g.withFewerRows(Small, true)
	ink := g.Mask.Rect
	return g.moved(image.Pt(0, min(max(ink.Min.Y, 1-Small), 1-ink.Dy())-ink.Min.Y))
}

// narrowed merges columns until the glyph fits.
func (g *Glyph) narrowed(width int) *Glyph {
	if g.Mask.Rect.Dx() <= width {
		return g
	}
	return g.transposed().withFewerRows(width, true).transposed()
}

// withFewerRows takes out rows until the glyph fits, those most like their
// neighbours first, which keeps strokes apart. To merge is to keep their pixels.
func (g *Glyph) withFewerRows(height int, merge bool) *Glyph {
	ink := g.Mask.Rect
	var rows [][]byte
	for y := ink.Min.Y; y < ink.Max.Y; y++ {
		rows = append(rows, slices.Clone(g.Mask.Pix[g.Mask.PixOffset(ink.Min.X, y):][:ink.Dx()]))
	}
	for len(rows) > max(height, 2) {
		best, candidates := 0, len(rows)-1
		if !merge {
			candidates-- // the last row stays
		}
		for i := range candidates {
			if mergeLoss(rows, i) < mergeLoss(rows, best) {
				best = i
			}
		}
		for x := 0; merge && x < ink.Dx(); x++ {
			rows[best][x] = max(rows[best][x], rows[best+1][x])
		}
		rows = slices.Delete(rows, best+1, best+2)
	}
	ink.Max.Y = ink.Min.Y + len(rows)
	return &Glyph{Mask: &image.Alpha{Pix: slices.Concat(rows...), Stride: ink.Dx(), Rect: ink}, Advance: g.Advance}
}

func (g *Glyph) transposed() *Glyph {
	ink := g.Mask.Rect
	mask := image.NewAlpha(image.Rect(ink.Min.Y, ink.Min.X, ink.Max.Y, ink.Max.X))
	for i := range mask.Pix {
		mask.Pix[i] = g.Mask.AlphaAt(ink.Min.X+i/mask.Stride, ink.Min.Y+i%mask.Stride).A
	}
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
