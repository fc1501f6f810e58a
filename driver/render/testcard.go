package render

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
)

// TestCard is a picture on which each mistake in a panel's settings looks
// different. It has a border on the outermost pixels, a wedge in the top left
// corner, a mark every 8 pixels along the top and the left, an unbroken slope at
// the right, the screen's size, and on a grey screen all the levels.
func (s Screen) TestCard() (*image.Gray, error) {
	const margin, markEvery, rampHeight = 4, 8, 12
	if err := s.check(); err != nil {
		return nil, err
	}
	card := image.NewGray(s.Bounds())
	wedge, slope := min(s.Width, s.Height)*3/8+2, min(s.Width/4, s.Height)
	label := image.Rectangle{image.Pt(margin+wedge/2, margin-1), image.Pt(s.Width-slope/2-margin, s.Height-margin+1)}
	if !label.Empty() {
		text := Card{Text: fmt.Sprintf("%dx%d", s.Width, s.Height), Size: min(label.Dx()/4, label.Dy()), Scroll: new(false)}
		clip, err := Screen{Width: label.Dx(), Height: label.Dy()}.Card(text)
		if err != nil {
			return nil, err
		}
		draw.Draw(card, label, clip.Still(), image.Point{}, draw.Src)
	}
	for y := range s.Height {
		for x := range s.Width {
			border := x == 0 || y == 0 || x == s.Width-1 || y == s.Height-1
			mark := y < 3 && x%markEvery == 0 || x < 3 && y%markEvery == 0
			switch {
			case border || mark || x+y < wedge || x == s.Width-1-y*slope/s.Height/2-2:
				card.SetGray(x, y, color.Gray{0xFF})
			case s.Grey && y >= s.Height-margin-rampHeight && y < s.Height-margin && x >= label.Min.X && x < label.Max.X:
				card.SetGray(x, y, color.Gray{byte((x - label.Min.X) * 16 / label.Dx() * 0x11)})
			}
		}
	}
	return card, nil
}
