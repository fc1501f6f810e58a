package terminal

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/internal/dots"
)

// A braille character has two dots across and four down.
const (
	cellWidth  = 2
	cellHeight = 4
	blankCell  = '⠀'
)

// tile is a display in a frame, as rows of equal length.
type tile [][]rune

func (t tile) size() image.Point { return image.Pt(len(t[0]), len(t)) }

// newTile draws every step-th pixel.
func newTile(title string, glass *image.Gray, step int) tile {
	bits := [cellHeight][cellWidth]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}
	across, down := (glass.Rect.Dx()/step+cellWidth-1)/cellWidth, (glass.Rect.Dy()/step+cellHeight-1)/cellHeight
	rule := strings.Repeat("─", across)
	t := tile{[]rune(fmt.Sprintf("┌%.*s┐", across, " "+title+" "+rule))}
	for range down {
		t = append(t, []rune("│"+strings.Repeat(string(blankCell), across)+"│"))
	}
	for y := range down * cellHeight {
		for x := range across * cellWidth {
			if dots.Lit(glass.GrayAt(x*step, y*step).Y, x, y) {
				t[1+y/cellHeight][1+x/cellWidth] |= bits[y%cellHeight][x%cellWidth]
			}
		}
	}
	return append(t, []rune("└"+rule+"┘"))
}

// screenful is tiles placed side by side and one under another.
type screenful struct {
	room   image.Rectangle
	places []image.Rectangle
	tiles  []tile
}

// add puts a tile in the topmost free place beside or under another, if there is one.
func (s *screenful) add(t tile) bool {
	corners := []image.Point{{}}
	for _, taken := range s.places {
		corners = append(corners, image.Pt(taken.Max.X, taken.Min.Y), image.Pt(taken.Min.X, taken.Max.Y))
	}
	slices.SortStableFunc(corners, func(a, b image.Point) int { return a.Y - b.Y })
	for _, corner := range corners {
		place := image.Rectangle{corner, corner.Add(t.size())}
		if place.In(s.room) && !slices.ContainsFunc(s.places, place.Overlaps) {
			s.places, s.tiles = append(s.places, place), append(s.tiles, t)
			return true
		}
	}
	return false
}

func (s *screenful) lines() []string {
	lines := make([]string, s.room.Dy())
	for y := range lines {
		row := slices.Repeat([]rune{' '}, s.room.Dx())
		for i, place := range s.places {
			if y >= place.Min.Y && y < place.Max.Y {
				copy(row[place.Min.X:], s.tiles[i][y-place.Min.Y])
			}
		}
		lines[y] = strings.TrimRight(string(row), " ")
	}
	return lines
}

// arrange fits the displays into as few screenfuls as it can, shrinking one only if it cannot fit alone.
func arrange(displays []*daemon.Display, width, height int) []*screenful {
	const smallest = 4
	room := image.Rect(0, 0, max(width, 0), max(height, 0))
	screens := []*screenful{{room: room}}
	for _, display := range displays {
		glass := display.Look()
		t := newTile(display.Name, glass, 1)
		for step := 2; step <= smallest && !(image.Rectangle{Max: t.size()}).In(room); step++ {
			t = newTile(fmt.Sprintf("%s at 1/%d size", display.Name, step), glass, step)
		}
		if fresh := (&screenful{room: room}); !slices.ContainsFunc(screens, func(s *screenful) bool { return s.add(t) }) && fresh.add(t) {
			screens = append(screens, fresh)
		}
	}
	return screens
}

// Picture is a display's glass in a frame, as lines of text.
func Picture(title string, glass *image.Gray) string {
	var text strings.Builder
	for _, line := range newTile(Printable(title), glass, 1) {
		text.WriteString(string(line) + "\n")
	}
	return text.String()
}
