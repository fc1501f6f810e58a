package payload

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/lenient"
)

// CardFor reads a card, or plain text as a card's text. It leaves out, with a warning, each
// part that is bad or that the screen cannot draw. If that leaves nothing, it is an error.
func CardFor(screen render.Screen, message []byte) (card render.Card, warnings []error, err error) {
	var left omissions
	if card, err = readCard(message, &left); err != nil {
		return render.Card{}, nil, err
	}
	card, undrawn := screen.Salvage(card)
	for _, warning := range undrawn {
		left.add("", warning)
	}
	if err := left.all(); err != nil && card.Empty() {
		return render.Card{}, nil, err
	}
	return card, left.warnings, nil
}

func readCard(message []byte, left *omissions) (card render.Card, err error) {
	text, err := readText(message)
	if err != nil {
		return card, err
	}
	var alias string
	var keys fields
	var g *gauges
	if _, starts := lenient.StartsObject(text); starts { // plain text need not pay for them
		g = new(gauges)
		keys = g.addTo(cardFields(&card, &alias, left), left)
	}
	if !keys.meant(text) {
		return render.Card{Text: typedBreaks.Replace(text)}, checkLength(text)
	}
	if err := keys.read(text, left); err != nil {
		return card, err
	}
	if card.Text != "" && alias != "" && alias != card.Text {
		left.add("message", errors.New(`it is another name for "text", which is given too`))
	}
	card.Text = cmp.Or(card.Text, alias)
	card.Progress, card.Min, card.Max = g.resolve(left)
	card.Chart, card.ChartGaps = g.values, g.gaps
	return card, nil
}

func cardFields(card *render.Card, message *string, left *omissions) fields {
	return fields{
		"text": verbatim(&card.Text), "message": verbatim(message), "title": verbatim(&card.Title), "qr": verbatim(&card.QR),
		"icon": into(&card.Icon, keyword[string]), "align": into(&card.Align, keyword[render.Align]),
		"face": into(&card.Face, keyword[string]), "look": into(&card.Look, keyword[string]),
		"size": into(&card.Size, size), "scroll": into(&card.Scroll, optional(onOrOff)),
		"mono": into(&card.Mono, flag), "hold": into(&card.Hold, flag), "wake": into(&card.Wake, flag),
		"chart_style": into(&card.ChartStyle, chartStyle),
		"duration":    span(&card.Duration), "lifetime": span(&card.Lifetime), "expires": into(&card.Expires, moment),
		"rows": func(v lenient.Value) (err error) {
			card.Rows, err = rows(v, left)
			return err
		},
		"image": func(v lenient.Value) (err error) {
			if v.Scalar() && lenient.NoValue(v.Text) {
				return errNoValue
			}
			card.Image, card.ImageOptions, err = readPicture(v, left)
			return err
		},
	}
}

func size(text string) (int, error) {
	word := strings.TrimSuffix(lenient.Word(text), "px")
	if pixels, named := map[string]int{"": 0, "auto": 0, "small": 8, "medium": 12, "large": 24}[word]; named {
		return pixels, nil
	}
	pixels, err := lenient.Number(word)
	if err != nil || math.Abs(pixels) > math.MaxInt16 {
		return 0, fmt.Errorf("%.40q is not a size: use pixels, small, medium or large", text)
	}
	return int(math.Round(pixels)), nil
}

func chartStyle(text string) (render.ChartStyle, error) {
	style, err := keyword[render.ChartStyle](text)
	if style == "bar" {
		style = render.ChartBars
	}
	return style, err
}

// flag takes an empty template for false.
func flag(text string) (bool, error) { return onOrOff(cmp.Or(lenient.Word(text), "off")) }

func moment(text string) (time.Time, error) {
	if lenient.Word(text) == "" {
		return time.Time{}, nil
	}
	return lenient.Moment(text)
}

// span also takes what Home Assistant's duration selector gives, such as {"minutes": 5}.
func span(target *time.Duration) func(lenient.Value) error {
	units := map[string]string{"days": "d", "hours": "h", "minutes": "m", "seconds": "s", "milliseconds": "ms"}
	return func(v lenient.Value) error {
		if v.Kind != lenient.Object {
			return into(target, lenient.Span)(v)
		}
		var sum time.Duration
		err := lenient.Members(v.Text, func(key string, count lenient.Value) error {
			unit := units[strings.ToLower(key)]
			if unit == "" {
				return fmt.Errorf("%.40q is not a unit of time: use days, hours, minutes, seconds or milliseconds", key)
			}
			part, err := lenient.Span(cmp.Or(count.Text, "0") + unit)
			sum += part
			return err
		})
		if err == nil {
			*target = sum
		}
		return err
	}
}
