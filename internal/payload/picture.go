package payload

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"math"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/filetype"
	"github.com/oledbot/oledbot/internal/lenient"
)

var (
	// textual matches the start of JSON, base64 or a URL, with or without a byte order mark.
	textual     = regexp.MustCompile(`^(\x{FEFF}|\x{FFFD}{2}\x00?[ -~]\x00|[\t\r\n -~]{4})`)
	reference   = regexp.MustCompile(`(?i)^(\w+://.*|.*\.(png|jpe?g|gif|bmp|webp|p[bgp]m|xbm|svg|tiff?|heic|avif|ico))$`)
	base64Noise = strings.NewReplacer(" ", "", "\t", "", "\r", "", "\n", "", "=", "", "-", "+", "_", "/")
)

// Bitmap unwraps a file from base64, a data URL, a list of bytes, a Node-RED buffer, or an object that gives
// options with it. Anything else is taken to be the file itself. A bad option is left out, with a warning.
// A guessed bit order gets one too.
func Bitmap(message []byte) (file []byte, options render.PictureOptions, warnings []error, err error) {
	file, options, warnings, err = unwrapBitmap(message)
	return file, options, append(warnings, options.Warnings(file)...), err
}

func unwrapBitmap(message []byte) (file []byte, options render.PictureOptions, warnings []error, err error) {
	if !textual.Match(message[:min(len(message), 16)]) || filetype.Of(message) != filetype.Unknown || isBinary(message) {
		return message, options, nil, nil
	}
	var left omissions
	file, options, err = readPicture(lenient.Value{Kind: lenient.Quoted, Text: lenient.Text(message)}, &left)
	return file, options, left.warnings, err
}

func readPicture(v lenient.Value, left *omissions) (file []byte, options render.PictureOptions, err error) {
	var own omissions
	if keys := pictureFields(&file, &options, &own); !keys.meant(v.Text) {
		file, err = unwrap(v)
	} else if err = keys.read(v.Text, &own); err == nil && len(file) == 0 {
		err = cmp.Or(own.all(), errors.New(`the object has no "image"`))
	}
	if err != nil {
		return nil, render.PictureOptions{}, err
	}
	if options.Threshold > 0 && options.Dither != "" && options.Dither != render.DitherNone {
		options.Dither = ""
		own.add("dither", errors.New("it is left out, since a picture takes a threshold or a dither, not both"))
	}
	for _, warning := range own.warnings {
		left.add("", warning)
	}
	return file, options, nil
}

func pictureFields(file *[]byte, options *render.PictureOptions, left *omissions) fields {
	keys := bufferFields(file)
	keys["image"] = func(v lenient.Value) error {
		if v.Kind == lenient.Object {
			return bufferFields(file).read(v.Text, left)
		}
		return keys["data"](v)
	}
	keys["fit"] = orNone(&options.Fit, render.FitNone, oneOf(render.FitContain, render.FitCover, render.FitStretch, render.FitNone))
	keys["dither"] = orNone(&options.Dither, render.DitherNone, dither)
	keys["order"] = into(&options.Order, oneOf(render.OrderRows, render.OrderPages, render.OrderXBM))
	keys["threshold"], keys["invert"] = into(&options.Threshold, threshold), into(&options.Invert, onOrOff)
	return keys
}

func bufferFields(file *[]byte) fields {
	return fields{
		"type": func(lenient.Value) error { return nil },
		"data": func(v lenient.Value) error {
			unwrapped, err := unwrap(v)
			if err == nil {
				*file = unwrapped
			}
			return err
		},
	}
}

func unwrap(v lenient.Value) (file []byte, err error) {
	text := strings.Trim(v.Text, "\"' \t\r\n")
	if strings.HasPrefix(text, "[") {
		return listedBytes(text)
	}
	if header, data, found := strings.Cut(text, ","); found && strings.HasPrefix(strings.ToLower(header), "data:") {
		if text, err = url.PathUnescape(data); err != nil { // an SVG is often left unescaped, with its 100%
			text = strings.ReplaceAll(data, "%23", "#")
		}
		if !strings.HasSuffix(strings.ToLower(header), ";base64") {
			return []byte(text), nil
		}
	}
	if source := []byte(text + "\n"); filetype.Of(source).Textual() {
		return source, nil
	}
	if len(text) < maxSetting && reference.MatchString(text) {
		return nil, errors.New("this names a picture, but no file is ever read and no URL fetched: send the picture's own bytes")
	}
	if file, err = base64.RawStdEncoding.DecodeString(base64Noise.Replace(text)); err != nil {
		return nil, fmt.Errorf("neither a picture file nor base64 of one: %w", err)
	}
	return file, nil
}

// listedBytes reads such as [0, 255, 0x7E].
func listedBytes(list string) (file []byte, err error) {
	err = lenient.Items(list, func(item lenient.Value) error {
		digits, base := item.Text, 10
		if hex, isHex := strings.CutPrefix(strings.ToLower(digits), "0x"); isHex {
			digits, base = hex, 16
		}
		b, err := strconv.ParseUint(digits, base, 8)
		if file = append(file, byte(b)); err != nil {
			return fmt.Errorf("%.40q is not a byte", item.Text)
		}
		return nil
	})
	return file, err
}

// oneOf takes one of the choices, or "auto" for none.
func oneOf[T ~string](choices ...T) func(string) (T, error) {
	return func(text string) (T, error) {
		word, err := keyword[T](text)
		if word != "" && !slices.Contains(choices, word) {
			return "", fmt.Errorf("%.40q is not one of %q", text, choices)
		}
		return word, err
	}
}

func dither(text string) (render.Dither, error) {
	if on, err := onOrOff(text); err == nil {
		return map[bool]render.Dither{true: render.DitherDiffusion, false: render.DitherNone}[on], nil
	}
	return oneOf(render.DitherNone, render.DitherDiffusion, render.DitherOrdered)(text)
}

func threshold(text string) (int, error) {
	level, err := lenient.Number(text)
	if err != nil || level < 1 || level > math.MaxUint8 {
		return 0, fmt.Errorf("%.40q is not a threshold: use 1 to 255", text)
	}
	return int(math.Round(level)), nil
}
