// Package layout hands out a card's area to its widgets. Each takes what it needs, and leaves the rest to those after it.
package layout

import (
	"image"
	"slices"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/icon"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Widget is one part of a card.
type Widget interface {
	// Empty reports whether there is nothing to draw. Such a widget is never placed.
	Empty() bool
	// Place takes some of the layout's free area, and draws in it.
	Place(l *Layout) error
}

// Layout is a card whose widgets are being placed.
type Layout struct {
	*canvas.Canvas
	Area    image.Rectangle // what is still free
	Waiting []Widget        // those that are not yet placed, in order
	Style   Style
	Banded  bool                           // the area is only one of the screen's two colours
	Icon    func(name string) icon.Drawing // gives nil for no name
}

// Style is how the card asks for its text to be set. See render.Card for the fields.
type Style struct {
	Size   int
	Align  text.Align
	Scroll *bool
}

// MayScroll reports whether text that does not fit scrolls.
func (s Style) MayScroll() bool { return s.Scroll == nil || *s.Scroll }

// MustScroll reports whether text scrolls even if it fits.
func (s Style) MustScroll() bool { return s.Scroll != nil && *s.Scroll }

// PlaceAll places each waiting widget.
func (l *Layout) PlaceAll() (err error) {
	for len(l.Waiting) > 0 && err == nil {
		next := l.Waiting[0]
		l.Waiting = l.Waiting[1:]
		err = next.Place(l)
	}
	return err
}

// Alone reports whether the widget that is being placed may have all the free area.
func (l *Layout) Alone() bool { return len(l.Waiting) == 0 }

// Find returns the waiting widget of a type.
func Find[W Widget](l *Layout) (widget W, found bool) {
	for _, w := range l.Waiting {
		if widget, found = w.(W); found {
			break
		}
	}
	return widget, found
}

// Remove is [Find] for a widget that the caller will place, ahead of the others.
func Remove[W Widget](l *Layout) (widget W, found bool) {
	widget, found = Find[W](l)
	l.Waiting = slices.DeleteFunc(l.Waiting, func(w Widget) bool { _, is := w.(W); return is })
	return widget, found
}

// Inside returns a layout for a part of the area, with no widget waiting.
func (l Layout) Inside(area image.Rectangle) *Layout {
	l.Area, l.Waiting = area, nil
	return &l
}

// LeastForMedium is the least width at which a line of medium type holds enough words to be worth its size.
const LeastForMedium = 96

// IsWide is true where two things go better side by side than one above the other.
func IsWide(area image.Rectangle) bool { return 5*area.Dx() >= 9*area.Dy() }

// IsStrip is true where there is room for little more than one line.
func IsStrip(area image.Rectangle) bool {
	return area.Dx() >= 3*area.Dy() || area.Dy() < 3*typeface.Small
}

// Gap is the usual space between widgets.
func (l *Layout) Gap() int { return min(max((l.Base.Rect.Dy()+16)/24, 1), 3) }

// TakeLeft takes the left of the free area, and a gap.
func (l *Layout) TakeLeft(width int) (taken image.Rectangle) {
	taken = l.Area
	taken.Max.X = min(taken.Min.X+width, taken.Max.X)
	l.Area.Min.X = min(taken.Max.X+2+l.Gap(), l.Area.Max.X)
	return taken
}

// TakeRight takes the right of the free area, and a gap.
func (l *Layout) TakeRight(width int) (taken image.Rectangle) {
	taken = l.Area
	taken.Min.X = taken.Max.X - width
	l.Area.Max.X = max(taken.Min.X-2-l.Gap(), l.Area.Min.X)
	return taken
}

// TakeTop takes the top of the free area, and a gap.
func (l *Layout) TakeTop(height, gap int) (taken image.Rectangle) {
	taken = l.Area
	taken.Max.Y = min(taken.Min.Y+height, taken.Max.Y)
	l.Area.Min.Y = min(taken.Max.Y+gap, l.Area.Max.Y)
	return taken
}

// TakeBottom takes the bottom of the free area, and a gap.
func (l *Layout) TakeBottom(height int) (taken image.Rectangle) {
	taken = l.Area
	taken.Min.Y = max(taken.Max.Y-height, taken.Min.Y)
	l.Area.Max.Y = max(taken.Min.Y-l.Gap(), l.Area.Min.Y)
	return taken
}
