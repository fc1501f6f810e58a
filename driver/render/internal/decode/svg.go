package decode

import (
	"image"
	"math"

	"github.com/oledbot/oledbot/driver/render/internal/svg"
)

// svgSide is the longer side that a drawing gets. It is a multiple of the usual
// grids of icons and sides of panels, so straight edges stay sharp.
const svgSide = 768

func openSVG(data []byte, hints Hints) (File, error) {
	drawing, err := svg.Parse(data)
	if err != nil {
		return File{}, err
	}
	scale := svgSide / max(drawing.Width, drawing.Height)
	if hints.OwnSize {
		scale = 1
	}
	pixels := func(length float64) int { return int(min(max(math.Round(length*scale), 1), maxSide+1)) }
	size := image.Pt(pixels(drawing.Width), pixels(drawing.Height))
	return still(size.X, size.Y, float64(drawing.BytesAPixel()), func() (image.Image, error) { return drawing.Draw(size) }), nil
}
