package tone

import (
	"image"
	"image/color"
	standard "image/color/palette"
	"image/draw"
	"math/rand/v2"
	"testing"
)

// blockMean is the slow and plain way to one pixel of a swatch.
func blockMean(img image.Image, block image.Rectangle) colour {
	var sums [4]int
	for y := block.Min.Y; y < block.Max.Y; y++ {
		for x := block.Min.X; x < block.Max.X; x++ {
			r, g, b, a := img.At(x, y).RGBA()
			for i, level := range []uint32{r, g, b, a} {
				sums[i] += int(level >> 8)
			}
		}
	}
	count := block.Dx() * block.Dy()
	channel := func(i int) byte { return byte((sums[i] + count/2) / count) }
	luma, blue, red := color.RGBToYCbCr(channel(0), channel(1), channel(2))
	return colour{luma, blue, red, channel(3)}
}

func TestEveryColourModelIsSampledAsTheMeanOfEachBlock(t *testing.T) {
	whole, area := image.Rect(-3, 2, 40, 30), image.Rect(-1, 3, 37, 26) // which leaves short blocks at both ends
	random := rand.New(rand.NewPCG(1, 2))
	level := func() uint16 { return uint16(random.Uint32()) }
	for _, img := range []draw.Image{
		image.NewGray(whole), image.NewGray16(whole), image.NewRGBA(whole), image.NewNRGBA(whole), image.NewNRGBA64(whole),
		image.NewPaletted(whole, append(color.Palette{color.Transparent, color.NRGBA{200, 90, 0, 128}}, standard.WebSafe...)),
	} {
		for y := whole.Min.Y; y < whole.Max.Y; y++ {
			for x := whole.Min.X; x < whole.Max.X; x++ {
				img.Set(x, y, color.NRGBA64{level(), level(), level(), level()})
			}
		}
		for detail, step := range map[int]image.Point{1: {38, 23}, 7: {5, 3}, 19: {2, 1}, 64: {1, 1}} {
			s := Sample(img, area, detail)
			if len(s.pixels) != s.size.X*s.size.Y {
				t.Fatalf("%T at detail %d has %d pixels for %v", img, detail, len(s.pixels), s.size)
			}
			for i, got := range s.pixels {
				corner := area.Min.Add(image.Pt(i%s.size.X*step.X, i/s.size.X*step.Y))
				if want := blockMean(img, image.Rectangle{corner, corner.Add(step)}.Intersect(area)); got != want {
					t.Fatalf("%T at detail %d has %v at %v, want %v", img, detail, got, corner, want)
				}
			}
		}
	}
}
