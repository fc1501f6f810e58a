package decode

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	"io"
	"iter"
)

// The markers of JPEG's segments.
const (
	baselineFrame    = 0xC0
	progressiveFrame = 0xC2
	huffmanTables    = 0xC4
	startOfScan      = 0xDA
	exifSegment      = 0xE1
	adobeSegment     = 0xEE
)

func openJPEG(data []byte, _ Hints) (File, error) {
	config, err := jpeg.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return File{}, err
	}
	const worstCase = 24 // four progressive channels
	bytesAPixel, turned, hasTables, converted := float64(worstCase), int64(0), false, false
	for marker, body := range segments(data) {
		switch {
		case marker >= baselineFrame && marker <= progressiveFrame:
			bytesAPixel = frameMemory(body, marker == progressiveFrame)
		case marker == huffmanTables:
			hasTables = true
		case marker == adobeSegment: // marks RGB, unless its last byte names a transform
			converted = bytes.HasSuffix(body, []byte{0})
		case marker == exifSegment && bytes.HasPrefix(body, []byte("Exif\x00\x00")):
			turned = tag(body[len("Exif\x00\x00"):], tagOrientation)
		}
	}
	if converted {
		bytesAPixel += 4
	}
	file := still(config.Width, config.Height, bytesAPixel, func() (image.Image, error) {
		if hasTables {
			return jpeg.Decode(bytes.NewReader(data))
		}
		return jpeg.Decode(io.MultiReader(bytes.NewReader(data[:2]), bytes.NewReader(standardTables()), bytes.NewReader(data[2:])))
	})
	file.Orientation = turned
	return file, nil
}

// segments yields what comes before the pixels, passing over stray bytes as the decoder does.
func segments(data []byte) iter.Seq2[byte, []byte] {
	const firstRestart, lastRestart = 0xD0, 0xD7
	return func(yield func(byte, []byte) bool) {
		for rest := data[2:]; len(rest) >= 4; {
			marker := rest[1]
			if rest[0] != 0xFF || marker == 0xFF || marker == 0 || marker >= firstRestart && marker <= lastRestart {
				rest = rest[1:]
				continue
			}
			end := min(2+max(int(binary.BigEndian.Uint16(rest[2:])), 2), len(rest))
			if marker == startOfScan || !yield(marker, rest[4:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// frameMemory gives the bytes that a pixel takes, from a frame's header.
func frameMemory(header []byte, progressive bool) (bytesAPixel float64) {
	const channelsAt, channelLength = 6, 3
	channels := header[min(channelsAt, len(header)):]
	samples, finest := 0, 1
	for rest := channels; len(rest) >= channelLength; rest = rest[channelLength:] {
		density := int(rest[1]>>4) * int(rest[1]&0xF)
		samples, finest = samples+density, max(finest, density)
	}
	bytesAPixel = float64(samples) / float64(finest)
	if progressive { // every sample is kept as a 32-bit coefficient too
		bytesAPixel *= 5
	}
	if len(channels) > 3*channelLength || bytes.HasPrefix(channels, []byte("R")) { // CMYK and RGB are copied once more
		bytesAPixel += 4
	}
	return bytesAPixel
}

// standardTables gives the Huffman tables that a Motion JPEG frame leaves out. Go's encoder writes just those.
func standardTables() []byte {
	var sample bytes.Buffer
	_ = jpeg.Encode(&sample, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil) // a buffer takes every write
	var tables []byte
	for marker, body := range segments(sample.Bytes()) {
		if marker == huffmanTables {
			tables = binary.BigEndian.AppendUint16(append(tables, 0xFF, marker), uint16(len(body)+2))
			tables = append(tables, body...)
		}
	}
	return tables
}
