package decode

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// array is a picture in C source: an XBM file, or what image2cpp, LCD Assistant or Adafruit's tools write.
type array struct {
	preamble    []byte // all before the values, with its comments
	declaration string // the array's type and name
	values      []byte
}

type arrayPatterns struct{ comment, dimension, commented, xbmName, order, wide *regexp.Regexp }

var inSource = sync.OnceValue(func() arrayPatterns {
	return arrayPatterns{
		comment:   regexp.MustCompile(`(?s)//[^\n]*|/\*.*?(?:\*/|$)`),
		dimension: regexp.MustCompile(`(?i)(\S*?)(width|height|_w|_h)\b[\s=:(]+(\d{1,9})`),
		commented: regexp.MustCompile(`(?:\b|_)(\d{1,5}) ?[xX×] ?(\d{1,5})(?:px|\b)`),
		xbmName:   regexp.MustCompile(`(?i)bits\s*\[|xbm|U8X8_PROGMEM|U8G_PROGMEM`),
		order:     regexp.MustCompile(`(?i)(?://|/\*)\s*order:\s*(rows|pages|xbm)\b`),
		wide:      regexp.MustCompile(`\b(?:short|u?int16_t)\b`),
	}
})

// openArray lights the set bits, as display libraries do. Of several arrays it takes the first.
func openArray(data []byte, hints Hints) (File, error) {
	a, err := parseArray(data)
	if err != nil {
		return File{}, err
	}
	hints.Order = a.statedOrder(hints.Order)
	size, err := a.size(hints)
	if err != nil {
		return File{}, err
	}
	return still(size.X, size.Y, 1, func() (image.Image, error) {
		if hints.Order == "" {
			hints.Order = a.guessOrder(size)
		}
		return Raw(a.values, size, hints.Order), nil
	}), nil
}

func parseArray(data []byte) (*array, error) {
	const longestPreamble = 16 << 10
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	code := blankComments(data)
	start := bytes.IndexByte(code, '{') + 1 // image2cpp can write bare values too
	list := code[start:]
	if start > 0 {
		statement, _, _ := bytes.Cut(list, []byte(";"))
		end := bytes.LastIndexByte(statement, '}')
		if end < 0 {
			return nil, errors.New("it is cut short: the array has no closing brace")
		}
		list = list[:end]
	}
	first := start + len(list) - len(bytes.TrimSpace(list))
	a := &array{preamble: data[:min(first, longestPreamble)]}
	a.declaration = string(code[max(bytes.LastIndexByte(code[:start], ';'), start-200, 0):start])
	wide := inSource().wide.MatchString(a.declaration)
	for field := range bytes.FieldsFuncSeq(list, func(r rune) bool { return r <= ' ' || strings.ContainsRune(",{}", r) }) {
		value, err := literal(string(field))
		switch {
		case err != nil || value > 0xFF && !wide:
			return nil, fmt.Errorf("%.12q is not a byte", field)
		case wide: // as in the X10 form of XBM
			a.values = append(a.values, byte(value), byte(value>>8))
		default:
			a.values = append(a.values, byte(value))
		}
	}
	return a, nil
}

// blankComments returns a copy with spaces in their place.
func blankComments(source []byte) []byte {
	return inSource().comment.ReplaceAllFunc(source, func(comment []byte) []byte { return bytes.Repeat([]byte(" "), len(comment)) })
}

// literal reads a number as C writes it, or as Arduino does: B00011000.
func literal(text string) (uint64, error) {
	if text[0] == 'B' {
		text = "0" + text
	}
	return strconv.ParseUint(strings.TrimRight(text, "uU"), 0, 16)
}

// size finds the size that the values fit: one that the source gives, or else the screen's.
// It leaves only the pixels in the values.
func (a *array) size(hints Hints) (image.Point, error) {
	fits := func(size image.Point, count int) bool {
		return CheckSize(size.X, size.Y) == nil && RawLength(size, hints.Order) == count
	}
	stated := slices.Concat(a.commentedSizes(), a.namedSizes())
	for _, size := range stated {
		if fits(size, len(a.values)) || hints.Order != Pages && a.dropPadding(size) {
			return size, nil
		}
	}
	if len(a.values) > 2 { // LCD Assistant can put the size first
		if size := image.Pt(int(a.values[0]), int(a.values[1])); fits(size, len(a.values)-2) {
			a.values = a.values[2:]
			return size, nil
		}
	}
	if named := a.namedSizes(); len(named) > 0 {
		stated = named
	} else if fits(hints.Screen, len(a.values)) {
		return hints.Screen, nil
	}
	if len(stated) == 0 {
		return image.Point{}, fmt.Errorf(`its %d bytes are not the %d of this screen: give its size in a comment, such as "// 32x32px"`,
			len(a.values), RawLength(hints.Screen, hints.Order))
	}
	size := stated[0]
	if err := CheckSize(size.X, size.Y); err != nil {
		return size, err
	}
	return size, fmt.Errorf("it has %d bytes, but %dx%d at one bit a pixel takes %d", len(a.values), size.X, size.Y, RawLength(size, hints.Order))
}

// commentedSizes finds such as "128x64px", the nearest to the values first.
func (a *array) commentedSizes() (sizes []image.Point) {
	for _, match := range slices.Backward(inSource().commented.FindAllSubmatch(a.preamble, -1)) {
		if size := image.Pt(digits(match[1]), digits(match[2])); size.X > 0 {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

// namedSizes pairs each such as LOGO_WIDTH with its height, the nearest to the values first.
func (a *array) namedSizes() (sizes []image.Point) {
	found := map[string]image.Point{}
	for _, match := range slices.Backward(inSource().dimension.FindAllSubmatch(a.preamble, -1)) {
		name := string(match[1])
		size := found[name]
		if bytes.ContainsAny(match[2], "wW") {
			size.X = digits(match[3])
		} else {
			size.Y = digits(match[3])
		}
		if found[name] = size; size.X > 0 && size.Y > 0 {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

func digits(text []byte) int {
	value, _ := strconv.Atoi(string(text)) // the patterns allow only what fits
	return value
}

// dropPadding removes the byte that fills up each row of 16-bit values, if that makes them fit.
func (a *array) dropPadding(size image.Point) (fits bool) {
	stride := (size.X + 7) / 8
	if CheckSize(size.X, size.Y) != nil || stride%2 == 0 || len(a.values) != (stride+1)*size.Y || !inSource().wide.MatchString(a.declaration) {
		return false
	}
	var rows []byte
	for row := range slices.Chunk(a.values, stride+1) {
		rows = append(rows, row[:stride]...)
	}
	a.values = rows
	return true
}
