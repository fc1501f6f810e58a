package payload

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/filetype"
	"github.com/oledbot/oledbot/internal/lenient"
)

// IsPicture reports whether a message that came with no topic is meant for [Bitmap]: it is
// binary, which no text is, or Bitmap finds a picture in it. A card with an image is not.
func IsPicture(message []byte) bool {
	if isBinary(message) {
		return true
	}
	text := lenient.Text(message)
	if strings.HasPrefix(strings.ToLower(text[:min(len(text), len("data:image/"))]), "data:image/") {
		return true
	}
	file, _, _, err := unwrapBitmap(message)
	keys := pictureFields(new([]byte), &render.PictureOptions{}, &omissions{})
	switch format := filetype.Of(file); {
	case err != nil:
		return false
	case keys.meant(text):
		return holdsOnlyAPicture(text, keys)
	case format == filetype.PNM && !isBinary(file) && bytes.Count(file, []byte("\n")) <= 1:
		// One line such as "P2 10 20 30 ok" is text, unless it is a whole picture.
		_, err := render.Screen{Width: 1, Height: 1}.Decode(file, render.PictureOptions{})
		return err == nil
	default:
		return format != filetype.Unknown || len(file) != len(message) && fillsAPanel(file) && !strings.Contains(text, " ") ||
			strings.HasPrefix(text, "[") && fillsAPanel(file)
	}
}

// holdsOnlyAPicture reports whether an object has a picture's own keys and no others.
func holdsOnlyAPicture(object string, own fields) bool {
	picture, other := false, false
	err := lenient.Members(object, func(key string, v lenient.Value) error {
		key = strings.ToLower(strings.TrimSpace(key))
		picture = picture || key == "image" || key == "data" && v.Kind == lenient.List
		other = other || own[key] == nil
		return nil
	})
	return err == nil && picture && !other
}

// isBinary lets text have any encoding, a terminal's codes, a stray byte, and NULs as padding.
func isBinary(message []byte) bool {
	if format := filetype.Of(message); format != filetype.Unknown && !format.Textual() {
		return true
	}
	const enough, shortest, fewValues = 4 << 10, 8, 6
	head := message[:min(len(message), enough)]
	odd := func(r rune) bool { return r < ' ' && !strings.ContainsRune("\a\b\t\n\v\f\r\x1B", r) }
	if utf8.Valid(head) && !bytes.ContainsFunc(head, odd) {
		return false
	}
	text := lenient.Text(head)
	length, controls := 0, 0
	for _, r := range text {
		if length++; odd(r) {
			controls++
		}
	}
	switch {
	case controls >= 3 && 20*controls >= length && len(head) >= shortest:
		return true
	case len(bytes.TrimRight(head, "\x00")) >= 64 && !utf8.Valid(head) && distinct(head) <= fewValues: // a plain pattern of pixels
		return true
	}
	// A dark screen, or nearly so, is mostly NULs.
	return fillsAPanel(message) && (text == "" || controls > 0 || message[0] == 0 && message[1] == 0)
}

func distinct(data []byte) int { return len(slices.Compact(slices.Sorted(slices.Values(data)))) }

// fillsAPanel reports whether data is as long as some panel's pixels, at one bit each.
func fillsAPanel(data []byte) bool {
	return slices.ContainsFunc(panel.All(), func(p panel.Panel) bool { return p.Width*p.Height == 8*len(data) })
}
