package decode

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"regexp"
	"strconv"
)

var (
	xbmWidth  = regexp.MustCompile(`(?i)#define\s+\S*width\s+(\d{1,9})`)
	xbmHeight = regexp.MustCompile(`(?i)#define\s+\S*height\s+(\d{1,9})`)
)

func defined(pattern *regexp.Regexp, data []byte) (value int) {
	const header = 1024
	if match := pattern.FindSubmatch(data[:min(len(data), header)]); match != nil {
		value, _ = strconv.Atoi(string(match[1])) // the pattern allows only what fits
	}
	return value
}

func isXBM(data []byte) bool { return defined(xbmWidth, data) > 0 }

// decodeXBM lights the set bits, as display libraries do.
func decodeXBM(data []byte) (Picture, error) {
	width, height := defined(xbmWidth, data), defined(xbmHeight, data)
	if err := CheckSize(width, height); err != nil {
		return Picture{}, err
	}
	_, list, _ := bytes.Cut(data, []byte("{"))
	list, _, _ = bytes.Cut(list, []byte("}"))
	var rows []byte
	for field := range bytes.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r <= ' ' }) {
		value, err := strconv.ParseUint(string(field), 0, 8)
		if err != nil {
			return Picture{}, fmt.Errorf("%.12q is not a byte", field)
		}
		rows = append(rows, bits.Reverse8(byte(value)))
	}
	img := Raw(rows, width, height)
	if img == nil {
		return Picture{}, errors.New("its bytes do not match its width and height")
	}
	return single(img), nil
}
