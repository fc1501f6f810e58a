// Package widget has the parts of a card, one to a file. Each is a [layout.Widget].
package widget

import (
	"slices"

	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/widget/rows"
)

// hasBody reports whether anything is waiting that goes under a heading.
func hasBody(l *layout.Layout) bool {
	return slices.ContainsFunc(l.Waiting, func(w layout.Widget) bool {
		switch w.(type) {
		case *Title, Icon:
			return false
		}
		return true
	})
}

func rowCount(l *layout.Layout) int {
	list, _ := layout.Find[rows.List](l)
	return len(list)
}

// shareOf is how much of a length a part may have. Rows need more of it than a text does.
func shareOf(l *layout.Layout, length, usual int) int {
	if rowCount(l) > 0 {
		return length / 3
	}
	return usual
}
