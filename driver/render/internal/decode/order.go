package decode

import (
	"bytes"
	"image"
	"math/bits"
	"slices"
	"strings"
)

// GuessedOrder is the order that [Open] takes for a C array that leaves it open. For any other it is empty.
func GuessedOrder(source []byte, asked Order) Order {
	a, err := parseArray(source)
	if err != nil || a.statedOrder(asked) != "" {
		return ""
	}
	size, err := a.size(Hints{}) // such an array gives its size, so the screen's is not needed
	if err != nil {
		return ""
	}
	return a.guessOrder(size)
}

// statedOrder is empty for an array that has constants for its size, and no more: both XBM and Adafruit's form have those.
func (a *array) statedOrder(asked Order) Order {
	comment := inSource().order.FindSubmatch(a.preamble)
	switch {
	case asked == Pages || asked == XBM:
		return asked
	case comment != nil:
		return Order(bytes.ToLower(comment[1]))
	case inSource().xbmName.MatchString(a.declaration): // even if rows are asked for, since a sender may always name the default
		return XBM
	case asked == Rows || len(a.namedSizes()) == 0:
		return Rows
	}
	return ""
}

// guessOrder takes the order that makes the smoother picture.
func (a *array) guessOrder(size image.Point) Order {
	// In the right order, neighbouring pixels differ as often between two bytes as within one.
	// The wrong one also moves the middle of a small picture out to its sides.
	var within, betweenHigh, betweenLow, sidesHigh, sidesLow int
	for row := range slices.Chunk(a.values, (size.X+7)/8) {
		first, last := row[0], row[len(row)-1]
		sidesHigh, sidesLow = sidesHigh+int(first>>7+last&1), sidesLow+int(first&1+last>>7)
		for i, next := range row[1:] {
			within += bits.OnesCount8((next ^ next>>1) & 0x7F)
			betweenHigh += int(row[i]&1 ^ next>>7)
			betweenLow += int(row[i]>>7 ^ next&1)
		}
	}
	usual := within / 7
	oddness := func(between, sides int) int { return max(between-usual, usual-between) + sides }
	switch high, low, doubt := oddness(betweenHigh, sidesHigh), oddness(betweenLow, sidesLow), 4+usual/8; {
	case high > low+doubt:
		return XBM
	case low > high+doubt:
		return Rows
	case !strings.Contains(a.declaration, "PROGMEM") && bytes.Contains(a.preamble, []byte("width")):
		return XBM
	}
	return Rows
}
