package render

import (
	"fmt"
	"image"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

func (s Screen) checkBand() error {
	switch rows := s.TopBand + s.BottomBand; {
	case s.TopBand != 0 && s.BottomBand != 0:
		return fmt.Errorf("cannot render for bands of %d and %d rows: give a top or a bottom band, not both", s.TopBand, s.BottomBand)
	case rows != 0 && (rows < typeface.Small || rows > s.Height/2):
		return fmt.Errorf("cannot render for a band of %d rows: use from %d to half of the screen's %d", rows, typeface.Small, s.Height)
	}
	return nil
}

// colours returns the band, which is empty if there is none, and the rest of the screen.
func (s Screen) colours() (band, body image.Rectangle) {
	band, body = s.Bounds(), s.Bounds()
	if s.BottomBand > 0 {
		band.Min.Y = s.Height - s.BottomBand
		body.Max.Y = band.Min.Y
	} else {
		band.Max.Y, body.Min.Y = s.TopBand, s.TopBand
	}
	return band, body
}
