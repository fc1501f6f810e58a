package tone

import "image"

// Resize scales a part of src. It gives each new pixel the mean of the area that it covers.
func Resize(src *image.Gray, part image.Rectangle, size image.Point) *image.Gray {
	from := part.Size()
	dst := image.NewGray(image.Rectangle{Max: size})
	sums := make([]int64, from.X)
	area := int64(from.X) * int64(from.Y)
	for y := range size.Y {
		clear(sums)
		overlaps(y, size.Y, from.Y, func(row int, weight int64) {
			for x, level := range src.Pix[src.PixOffset(part.Min.X, part.Min.Y+row):][:from.X] {
				sums[x] += weight * int64(level)
			}
		})
		for x := range size.X {
			var sum int64
			overlaps(x, size.X, from.X, func(column int, weight int64) { sum += weight * sums[column] })
			dst.Pix[y*size.X+x] = byte((sum + area/2) / area)
		}
	}
	return dst
}

// overlaps visits the old pixels under new pixel i, with weights that add up to oldCount.
func overlaps(i, newCount, oldCount int, visit func(old int, weight int64)) {
	first, end := i*oldCount, (i+1)*oldCount
	for old := first / newCount; old*newCount < end; old++ {
		visit(old, int64(min(end, (old+1)*newCount)-max(first, old*newCount)))
	}
}
