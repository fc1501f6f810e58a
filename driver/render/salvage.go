package render

import (
	"fmt"
	"strings"

	"github.com/oledbot/oledbot/driver/render/internal/layout"
	"github.com/oledbot/oledbot/driver/render/internal/widget"
)

// Salvage returns the card without each part that [Screen.Card] would refuse,
// and a warning for each. It also warns of characters that no font has, and of a guessed bit order.
// Progress with no Min or Max is clamped, with no warning. What is left may be [Card.Empty]. The card's own slices
// are not changed.
func (s Screen) Salvage(card Card) (rest Card, warnings []error) {
	v := s.checkFields(card)
	if s.check() == nil {
		v.pictures() // after the rest, because their room depends on what is left
		v.warnings = append(v.warnings, v.card.ImageOptions.Warnings(v.card.Image)...)
		v.characters()
	}
	return v.card, v.warnings
}

// pictures finds out whether the QR code and the image can be drawn, by laying them out.
func (v *checker) pictures() {
	c := &v.card
	if len(c.Image) > 0 && v.refuses("the image's options", c.ImageOptions.check()) {
		c.ImageOptions = PictureOptions{}
	}
	if c.QR == "" && len(c.Image) == 0 {
		return
	}
	trial := *c // the layout points to its card, which would put every checker on the heap
	l := v.screen.newLayout(&trial)
	var errQR error
	if code, found := layout.Remove[widget.QR](l); found {
		errQR = code.Place(l)
	}
	if picture, found := layout.Remove[widget.Picture](l); found && v.refuses("the image", picture.Place(l)) {
		c.Image, c.ImageOptions = nil, PictureOptions{}
		v.pictures() // the code may fit now
		return
	}
	if c.decoded = trial.decoded; v.refuses("the QR code", errQR) {
		c.QR = ""
	}
}

// characters warns of those that no font has.
func (v *checker) characters() {
	const mostNamed = 5
	missing := v.screen.setter().Missing(v.card.words())
	if len(missing) == 0 {
		return
	}
	var names []string
	for _, r := range missing[:min(len(missing), mostNamed)] {
		names = append(names, fmt.Sprintf("%#U", r))
	}
	list := strings.Join(names, ", ")
	if len(missing) > mostNamed {
		list += fmt.Sprintf(" and %d more", len(missing)-mostNamed)
	}
	v.warnings = append(v.warnings, fmt.Errorf("a box stands for each character that no font has: %s", list))
}
