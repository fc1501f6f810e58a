package icon

import (
	_ "embed"
	"image"
	"strings"
	"sync"
)

// TinySide is the width and height of a [Tiny] icon, in pixels.
const TinySide = 7

// tinyDrawings has an icon a line: its usual name, then its rows from the top.
//
//go:embed tiny.txt
var tinyDrawings string

var tinyRows = sync.OnceValue(func() map[string][]string {
	byName := map[string][]string{}
	for line := range strings.Lines(tinyDrawings) {
		fields := strings.Fields(line)
		byName[fields[0]] = fields[1:]
	}
	for _, names := range Names() {
		for _, other := range names[1:] {
			byName[other] = byName[names[0]]
		}
	}
	return byName
})

// Tiny has the commonest icons drawn pixel by pixel, for the smallest squares, where
// their outlines would be blobs. It returns nil for a name that has no drawing, and for any other side.
func Tiny(name string, side int) *image.Alpha {
	const leastForOutlines = 11
	rows := tinyRows()[strings.TrimPrefix(strings.ToLower(name), mdiPrefix)]
	if rows == nil || side < TinySide || side >= leastForOutlines {
		return nil
	}
	mask := image.NewAlpha(image.Rect(0, 0, TinySide, TinySide))
	for i, pixel := range strings.Join(rows, "") {
		if pixel == '#' {
			mask.Pix[i] = 0xFF
		}
	}
	return mask
}
