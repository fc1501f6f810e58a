package rig

import (
	"bytes"
	"image"
	"image/color"
	"math/rand/v2"
	"strings"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
)

// Noise is a picture of random levels, all of which the screen has.
func Noise(screen render.Screen, seed uint64) *image.Gray {
	random := rand.New(rand.NewPCG(seed, 7))
	return Paint(screen.Bounds().Size(), func(int, int) byte { return Level(screen, random.IntN(16)) })
}

// Level turns any number into a level that the screen has.
func Level(screen render.Screen, n int) byte {
	if screen.Grey {
		return byte(n%16) * 0x11
	}
	return byte(n%2) * 0xFF
}

// Paint makes a picture from a function of each pixel's place.
func Paint(size image.Point, at func(x, y int) byte) *image.Gray {
	img := image.NewGray(image.Rectangle{Max: size})
	for y := range size.Y {
		for x := range size.X {
			img.SetGray(x, y, color.Gray{at(x, y)})
		}
	}
	return img
}

// Negative swaps light and dark.
func Negative(img *image.Gray) *image.Gray {
	return Paint(img.Rect.Size(), func(x, y int) byte { return ^img.GrayAt(x, y).Y })
}

// Ink is the smallest rectangle that holds every lit pixel.
func Ink(img *image.Gray) (ink image.Rectangle) {
	for y := img.Rect.Min.Y; y < img.Rect.Max.Y; y++ {
		for x := img.Rect.Min.X; x < img.Rect.Max.X; x++ {
			if img.GrayAt(x, y).Y != 0 {
				ink = ink.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return ink
}

// Equal compares two whole pictures.
func Equal(a, b *image.Gray) bool { return a.Rect == b.Rect && bytes.Equal(a.Pix, b.Pix) }

// Same ends the test, and prints both pictures, unless they are equal.
func Same(t check.Tester, got, want *image.Gray) {
	t.Helper()
	if !Equal(got, want) {
		t.Fatalf("got\n%swant\n%s", art(got), art(want))
	}
}

// Shows ends the test unless the glass shows this picture.
func (r Rig) Shows(t check.Tester, want *image.Gray) {
	t.Helper()
	Same(t, r.Glass.Image(), want)
}

func art(img *image.Gray) string {
	var s strings.Builder
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			s.WriteByte(".123456789abcde#"[img.GrayAt(x, y).Y>>4])
		}
		s.WriteByte('\n')
	}
	return s.String()
}
