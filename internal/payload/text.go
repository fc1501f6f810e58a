// Package payload reads what home-automation tools and shells really send.
package payload

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/filetype"
	"github.com/oledbot/oledbot/internal/lenient"
)

// maxEncoded leaves room for the longest text with every character escaped.
const maxEncoded = 8 * render.MaxText

var typedBreaks = strings.NewReplacer(`\\n`, `\n`, `\r\n`, "\n", `\n`, "\n")

// Line reads plain text, in which a typed \n is a line break. It warns of characters that the screen lacks.
func Line(screen render.Screen, message []byte) (text string, warnings []error, err error) {
	text, err = readText(message)
	if err = cmp.Or(err, checkLength(text)); err != nil {
		return "", nil, err
	}
	text = typedBreaks.Replace(text)
	rest, warnings := screen.Salvage(render.Card{Text: text})
	if rest.Text != text {
		return "", nil, errors.Join(warnings...)
	}
	return text, warnings, nil
}

func readText(message []byte) (string, error) {
	if isBinary(message) { // a file must not be drawn as text
		if format := filetype.Of(message); format != filetype.Unknown {
			return "", fmt.Errorf("this is a %s file, not text: send pictures to the bitmap topic", format)
		}
		return "", errors.New("this is binary data, not text: send pictures to the bitmap topic")
	}
	// Only a card, which may hold a picture, is worth decoding at any length.
	if len(message) > maxEncoded && !bytes.Contains(message[:maxEncoded], []byte("{")) {
		return "", tooLong(len(message))
	}
	return lenient.CheckedText(message)
}

func checkLength(text string) error {
	if len(text) > maxEncoded {
		return tooLong(len(text))
	}
	return nil
}

func tooLong(length int) error {
	return fmt.Errorf("%d bytes of text are above the limit of %d", length, render.MaxText)
}
