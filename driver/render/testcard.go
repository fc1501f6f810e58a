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
// With a band, each colour has a border of its own, so that a band of the wrong height shows too.
func (s Screen) TestCard() (*image.Gray, error) {
	const margin, markEvery, rampHeight = 4, 8, 12
	if err := s.check(); err != nil {
		return nil, err
	}
	card := image.NewGray(s.Bounds())
	band, body := s.colours()
	if s.TopBand > 0 { // the row above the gap stays dark, as on a card
		band.Max.Y--
	} else if s.BottomBand > 0 {
		body.Max.Y--
	}
	wedge, slope := min(s.Width, s.Height)*3/8+2, min(s.Width/4, s.Height)
	if s.TopBand > 0 {
		wedge = min(wedge, band.Dy())
	}
	label := image.Rectangle{image.Pt(margin+wedge/2, body.Min.Y+margin-1), image.Pt(s.Width-slope/2-margin, body.Max.Y-margin+1)}
	if !label.Empty() {
		text := Card{Text: fmt.Sprintf("%dx%d", s.Width, s.Height), Size: min(label.Dx()/4, label.Dy()), Scroll: new(false)}
		clip, err := Screen{Width: label.Dx(), Height: label.Dy()}.Card(text)
		if err != nil {
			return nil, err
		}
		draw.Draw(card, label, clip.Still(), image.Point{}, draw.Src)
	}
	for _, part := range []image.Rectangle{band, body} {
		for y := part.Min.Y; y < part.Max.Y; y++ {
			for x := range s.Width {
				border := x == 0 || y == part.Min.Y || x == s.Width-1 || y == part.Max.Y-1
				mark := y < 3 && x%markEvery == 0 || x < 3 && y%markEvery == 0
				onSlope := part == body && x == s.Width-3-(y-body.Min.Y)*slope/body.Dy()/2
				switch {
				case border || mark || x+y < wedge || onSlope:
					card.SetGray(x, y, color.Gray{0xFF})
				case s.Grey && part == body && y >= body.Max.Y-margin-rampHeight && y < body.Max.Y-margin && x >= label.Min.X && x < label.Max.X:
					card.SetGray(x, y, color.Gray{byte((x - label.Min.X) * 16 / label.Dx() * 0x11)})
				}
			}
		}
	}
	return card, nil
}
