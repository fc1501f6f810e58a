package widget

import (
	"image"
	"image/draw"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/eyes"
	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Picture is a face, an image or both, which get most of a card.
type Picture struct {
	Face, Look string
	HasImage   bool
	Decode     func(size image.Point) (Frames, error)
}

// Frames is a decoded image, still or moving.
type Frames interface {
	Frame(at time.Duration) (picture *image.Gray, hold time.Duration)
	Length() time.Duration
}

// Empty implements [layout.Widget].
func (p Picture) Empty() bool { return !p.hasFace() && !p.HasImage }

func (p Picture) hasFace() bool { return p.Face != "" || p.Look != "" }

// Place puts the picture beside the rest of the card, or else between the title and the rest.
func (p Picture) Place(l *layout.Layout) error {
	alone, title := l.Alone(), heading(l)
	beside := !alone && (layout.IsStrip(l.Area) || layout.IsWide(l.Area) && (p.HasImage || !hasCaptionOnly(l) || title != nil))
	area := l.Area
	switch {
	case alone && !p.hasFace() && !l.Banded && l.Area.Min == image.Point{}:
		// An image by itself is a picture like any other: it has every pixel, and never shifts.
		area, l.Slack = l.Base.Rect, image.Point{}
	case alone:
	case beside:
		area.Max.X = area.Min.X + p.widthBeside(l)
	default:
		if title != nil {
			layout.Remove[*Title](l)
			title.icon, _ = layout.Remove[Icon](l)
			title.placeAsHeading(l)
		}
		area = l.TakeTop(heightAbove(l), l.Gap())
	}
	used, err := p.draw(l, area, beside)
	if beside {
		l.TakeLeft(used)
	}
	return err
}

// hasCaptionOnly is true if a picture needs to leave room for no more than a line and a bar.
func hasCaptionOnly(l *layout.Layout) bool {
	gauges, _ := layout.Find[Gauges](l)
	return rowCount(l) == 0 && !gauges.hasChart()
}

func (p Picture) widthBeside(l *layout.Layout) int {
	if p.HasImage {
		return shareOf(l, l.Area.Dx(), l.Area.Dx()/2)
	}
	return min(shareOf(l, l.Area.Dx(), 4*l.Area.Dx()/9), 5*l.Area.Dy()/2)
}

func heightAbove(l *layout.Layout) int {
	height := l.Area.Dy()
	if !hasCaptionOnly(l) {
		return 2 * height / 5
	}
	caption := min(max(height/4, typeface.Medium), 2*typeface.Medium)
	if l.Style.Size > 0 {
		caption = l.Style.Size
	}
	if gauges, _ := layout.Find[Gauges](l); gauges.Progress != nil {
		caption += barHeight(l) + l.Gap()
	}
	return max(height-caption-l.Gap(), height/3)
}

// draw says how much of the area's width it uses. With trim, an image uses only what it needs.
func (p Picture) draw(l *layout.Layout, area image.Rectangle, trim bool) (used int, err error) {
	faceArea, imageArea := area, area
	if p.hasFace() && p.HasImage {
		faceArea.Max.X = area.Min.X + area.Dx()/2
		imageArea.Min.X = faceArea.Max.X
	}
	if p.hasFace() {
		l.Face, l.Length = eyes.New(p.Face, p.Look, faceArea, l.Setter.Grey), max(l.Length, eyes.EaseTime)
	}
	if !p.HasImage {
		return area.Dx(), nil
	}
	frames, err := p.Decode(imageArea.Size())
	if err != nil {
		return 0, err
	}
	first, _ := frames.Frame(0)
	shown := first.Rect
	if trim {
		shown.Min.X, shown.Max.X = litColumns(frames, shown.Dx())
	}
	imageArea.Max.X = min(imageArea.Min.X+shown.Dx(), imageArea.Max.X)
	if frames.Length() == 0 {
		draw.Draw(l.Base, imageArea, first, shown.Min, draw.Src)
	} else {
		l.Add(func(dst *image.Gray, at time.Duration) time.Duration {
			frame, hold := frames.Frame(at)
			draw.Draw(dst, imageArea, frame, shown.Min, draw.Src)
			return hold
		}, frames.Length())
	}
	return imageArea.Max.X - area.Min.X, nil
}

// litColumns is the span of the columns that any frame lights.
func litColumns(frames Frames, width int) (from, to int) {
	from = width
	for at := time.Duration(0); ; {
		picture, hold := frames.Frame(at)
		for row := range slices.Chunk(picture.Pix, picture.Stride) {
			for x, level := range row {
				if level > 0 {
					from, to = min(from, x), max(to, x+1)
				}
			}
		}
		if at += hold; hold == 0 || at >= frames.Length() {
			return min(from, to), to
		}
	}
}
