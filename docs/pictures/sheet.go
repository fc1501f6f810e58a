package main

import (
	"image"
	"image/color"
	"image/draw"
	"slices"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
)

const (
	zoom    = 2
	margin  = 8
	caption = 16
)

// cell is a panel's picture, with an optional caption above it.
type cell struct {
	caption string
	glass   *image.Gray
}

// sheet sets cells out in a grid.
func sheet(rows [][]cell) image.Image {
	widths, heights := make([]int, len(rows[0])), make([]int, len(rows))
	headroom := func(c cell) int { return min(len(c.caption), 1) * caption }
	for y, row := range rows {
		for x, c := range row {
			widths[x] = max(widths[x], zoom*c.glass.Rect.Dx()+margin, 7*len(c.caption)+margin)
			heights[y] = max(heights[y], zoom*c.glass.Rect.Dy()+headroom(c)+margin)
		}
	}
	page := newPage(image.Pt(start(widths, len(widths)), start(heights, len(heights))))
	for y, row := range rows {
		for x, c := range row {
			corner := image.Pt(start(widths, x), start(heights, y))
			pen := font.Drawer{Dst: page, Src: image.White, Face: basicfont.Face7x13, Dot: fixed.P(corner.X, corner.Y+11)}
			pen.DrawString(c.caption)
			area := image.Rectangle{Max: c.glass.Rect.Size().Mul(zoom)}.Add(corner.Add(image.Pt(0, headroom(c))))
			xdraw.NearestNeighbor.Scale(page, area, c.glass, c.glass.Rect, draw.Src, nil)
		}
	}
	return page
}

func grid(cells []cell, perRow int) image.Image {
	return sheet(slices.Collect(slices.Chunk(cells, perRow)))
}

// columns sets stacks of cells side by side.
func columns(stacks ...[]cell) image.Image {
	var parts []image.Image
	var size image.Point
	for _, stack := range stacks {
		part := grid(stack, 1)
		parts, size = append(parts, part), image.Pt(size.X+part.Bounds().Dx(), max(size.Y, part.Bounds().Dy()))
	}
	page, x := newPage(size), 0
	for _, part := range parts {
		draw.Draw(page, part.Bounds().Add(image.Pt(x, 0)), part, image.Point{}, draw.Src)
		x += part.Bounds().Dx()
	}
	return page
}

func newPage(size image.Point) *image.Gray {
	page := image.NewGray(image.Rectangle{Max: size})
	draw.Draw(page, page.Rect, image.NewUniform(color.Gray{0x48}), image.Point{}, draw.Src)
	return page
}

func start(lengths []int, index int) int {
	at := margin
	for _, length := range lengths[:index] {
		at += length
	}
	return at
}
