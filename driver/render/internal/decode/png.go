package decode

import (
	"bytes"
	"image"
	"image/png"
)

func openPNG(data []byte, _ Hints) (File, error) {
	config, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return File{}, err
	}
	const grey, paletted = 0, 3
	depth, kind, interlaced := data[24], data[25], data[28] != 0
	bytesAPixel := 4.0
	if kind == paletted || kind == grey && !bytes.Contains(data, []byte("tRNS")) {
		bytesAPixel = 1
	}
	if depth == 16 {
		bytesAPixel *= 2
	}
	if interlaced { // each pass is a picture of its own first
		bytesAPixel *= 2
	}
	return still(config.Width, config.Height, bytesAPixel, func() (image.Image, error) { return png.Decode(bytes.NewReader(data)) }), nil
}
