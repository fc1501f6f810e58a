package typeface

import (
	_ "embed"
	"image"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// smallDrawings has a glyph a line: the characters that share it, then its rows
// down to the baseline. A row that starts with "_" hangs below the baseline.
//
//go:embed small.txt
var smallDrawings string

const (
	smallCapital = 7
	smallLower   = 5
)

var smallRows = sync.OnceValue(func() map[rune][]string {
	rows := map[rune][]string{' ': {".."}}
	for line := range strings.Lines(smallDrawings) {
		fields := strings.Fields(line)
		for _, r := range fields[0] {
			rows[r] = fields[1:]
		}
	}
	return rows
})

// small draws from the 8-pixel face, putting accents on letters as needed.
func small(r rune) *Glyph {
	if rows, drawn := smallRows()[r]; drawn {
		return fromRows(rows)
	}
	parts := []rune(norm.NFD.String(string(r)))
	if len(parts) != 2 || !unicode.IsLetter(r) {
		return nil
	}
	letter, mark := smallRows()[parts[0]], smallRows()[parts[1]]
	if letter == nil || mark == nil {
		return nil
	}
	if hangs(mark) {
		return fromRows(letter).with(fromRows(mark).over(fromRows(letter)))
	}
	if dotless, dotted := map[rune]rune{'i': 'ı', 'і': 'ı', 'j': 'ȷ'}[parts[0]]; dotted {
		letter = smallRows()[dotless]
	}
	if len(letter) >= smallCapital {
		// The line has no room above a capital, so it gives up two rows.
		letter = slices.Concat(letter[:2], letter[3:4], letter[5:])
	}
	if parts[1] == '\u0308' && len(letter[0]) == 4 {
		mark = []string{"#..#", "...."}
	}
	base := fromRows(letter)
	accented := base.with(fromRows(mark).over(base).moved(image.Pt(0, -smallLower)))
	return accented.moved(image.Pt(max(0, -accented.Mask.Rect.Min.X), 0))
}

func hangs(rows []string) bool { return rows[len(rows)-1][0] == '_' }

func fromRows(rows []string) *Glyph {
	width, bottom := len(rows[0]), 0
	if hangs(rows) {
		bottom = 1
	}
	mask := image.NewAlpha(image.Rect(0, bottom-len(rows), width, bottom))
	for y, row := range rows {
		for x, pixel := range strings.TrimPrefix(row, "_") {
			if pixel == '#' {
				mask.Pix[y*width+x] = 0xFF
			}
		}
	}
	return Finish(mask, width+1, false)
}
