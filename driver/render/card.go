package render

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/render/internal/icon"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// Align places lines of text. The zero value centres up to four lines, and sets more to the left.
type Align string

// The alignments.
const (
	AlignLeft   Align = "left"
	AlignCenter Align = "center"
	AlignRight  Align = "right"
)

// Card is a screenful of content. Every field is optional.
type Card struct {
	Text  string
	Title string
	Icon  string // a name such as "thermometer" or "mdi:door-open"

	// Size is the height of a line of Text in pixels, from 8. The default is the
	// largest that fits. A size too tall for the screen is lowered.
	Size  int
	Align Align
	// Scroll is nil to scroll only what does not fit, true to scroll always, and
	// false to end in an ellipsis instead.
	Scroll *bool

	Progress *float64  // from 0 to 100
	Chart    []float64 // oldest first
	QR       string

	// For the scene package: how long the card stays up as a page or a
	// notification, and how long it is kept unless it is sent again.
	Duration, Lifetime time.Duration
}

// Icons lists the names that [Card.Icon] takes. Each entry is one drawing, with its usual name first.
func Icons() [][]string { return icon.Names() }

const maxChart = 4096

// Empty reports whether the card has nothing to draw.
func (c Card) Empty() bool {
	return text.Parse(c.Text).Empty() && text.Parse(c.Title).Empty() && c.Icon == "" && !c.hasGauge() && c.QR == ""
}

func (c Card) hasGauge() bool { return c.Progress != nil || len(c.Chart) > 0 }

func (c Card) check() error {
	switch {
	case c.Size < 0 || c.Size > typeface.MaxSize:
		return fmt.Errorf("size %d is out of range: use %d to %d pixels", c.Size, typeface.Small, typeface.MaxSize)
	case !slices.Contains([]Align{"", AlignLeft, AlignCenter, AlignRight}, c.Align):
		return fmt.Errorf("unknown align %.40q: use left, center or right", c.Align)
	case c.Progress != nil && !(*c.Progress >= 0 && *c.Progress <= 100):
		return fmt.Errorf("progress %v is out of range: use 0 to 100", *c.Progress)
	case len(c.Chart) > maxChart:
		return fmt.Errorf("a chart of %d numbers is above the limit of %d", len(c.Chart), maxChart)
	case slices.ContainsFunc(c.Chart, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }):
		return errors.New("a chart takes only finite numbers")
	case c.Duration < 0 || c.Lifetime < 0:
		return errors.New("a duration or lifetime cannot be negative")
	}
	return checkLength(len(c.Text) + len(c.Title) + len(c.QR))
}
