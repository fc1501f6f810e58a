// Package render turns text, cards and pictures into pixels. It reads no file
// and no clock, so the same input always gives the same picture.
//
// Text takes the largest crisp size that fits. Latin, Cyrillic, Greek, Hebrew,
// Arabic, CJK, arrows, currency signs and common emoji need no set-up. Lines are
// ordered by Unicode's bidirectional algorithm. Thai, Devanagari and other
// scripts are shaped when a [Font] has them. A character that no font has is a box.
package render

import (
	"cmp"
	"fmt"
	"image"

	"golang.org/x/image/font"

	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// MaxText is the most bytes of text that a card or a line may hold.
const MaxText = 16 << 10

// Screen is what to render for.
type Screen struct {
	Width, Height int
	Grey          bool      // 16 levels instead of two
	Font          *Font     // nil for the built-in faces
	Icons         *IconFont // nil for the built-in icons alone

	// TopBand or BottomBand is how many rows at that edge of the picture have another colour, as on
	// yellow and blue modules. Cards and lines keep to either side of the gap. Pictures are not changed.
	TopBand, BottomBand int
}

// Bounds is the screen's rectangle.
func (s Screen) Bounds() image.Rectangle { return image.Rect(0, 0, s.Width, s.Height) }

func (s Screen) check() error {
	const largest = 1024
	if s.Width < 1 || s.Height < 1 || s.Width > largest || s.Height > largest {
		return fmt.Errorf("cannot render for a screen of %dx%d: use 1x1 to %dx%[3]d", s.Width, s.Height, largest)
	}
	return s.checkBand()
}

func checkLength(length int) error {
	if length > MaxText {
		return fmt.Errorf("%d bytes of text are above the limit of %d", length, MaxText)
	}
	return nil
}

// Font is a typeface of the user's. Characters that it lacks, and text under
// 12 pixels tall, come from the built-in faces.
type Font struct{ family typeface.Family }

var builtIn Font

// ParseFont reads a TrueType or OpenType file, which is then used at every size. The file must not change afterwards.
func ParseFont(file []byte) (*Font, error) {
	var f Font
	if err := f.family.Read(file); err != nil {
		return nil, err
	}
	return &f, nil
}

// FaceFont uses a face at its own size. Nothing else may use the face afterwards.
func FaceFont(face font.Face) *Font { return &Font{typeface.Family{Fixed: face}} }

func (s Screen) setter() text.Setter {
	return text.Setter{Family: &cmp.Or(s.Font, &builtIn).family, Grey: s.Grey}
}
