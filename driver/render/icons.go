package render

import "github.com/oledbot/oledbot/driver/render/internal/icon"

// IconFont holds more icons than the built-in set: Material Design Icons, whose
// names Home Assistant uses, or any font whose glyphs are named for what they show.
// It is safe from any goroutine, and one can serve many screens.
type IconFont struct{ font *icon.Font }

// NewIconFont takes a function that gives a TrueType or OpenType file. It is called
// once, at the first icon that is not built in or whose name starts with "mdi:".
// If it fails, the error of each icon that is missing for that reason says so.
func NewIconFont(read func() ([]byte, error)) *IconFont { return &IconFont{icon.NewFont(read)} }

// findIcon gives nil for no name.
func (s Screen) findIcon(name string) (icon.Drawing, error) {
	if name == "" {
		return nil, nil
	}
	if s.Icons == nil || s.Icons.font == nil {
		return icon.Find(name)
	}
	return s.Icons.font.Find(name)
}
