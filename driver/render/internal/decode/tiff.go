package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"

	"golang.org/x/image/tiff"
)

// The tags that are read here. EXIF shares them with TIFF.
const (
	tagCompression  = 0x0103
	tagOrientation  = 0x0112
	tagRowsPerStrip = 0x0116
	tagPlanes       = 0x011C
	tagTileWidth    = 0x0142
	tagTileHeight   = 0x0143
)

func openTIFF(data []byte, _ Hints) (File, error) {
	const jpegCompression, separatePlanes = 7, 2
	switch {
	case tag(data, tagCompression) == jpegCompression:
		return File{}, errors.New("JPEG inside TIFF is not supported: send the JPEG itself")
	case tag(data, tagPlanes) == separatePlanes: // which the decoder would take for interleaved ones
		return File{}, errors.New("separate colour planes are not supported: send the picture as PNG")
	}
	config, err := tiff.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return File{}, err
	}
	bytesAPixel := 1.0
	switch config.ColorModel {
	case color.Gray16Model:
		bytesAPixel = 2
	case color.RGBAModel, color.NRGBAModel:
		bytesAPixel = 4
	case color.RGBA64Model, color.NRGBA64Model:
		bytesAPixel = 8
	}
	file := still(config.Width, config.Height, bytesAPixel, func() (image.Image, error) { return tiff.Decode(bytes.NewReader(data)) })
	file.Orientation = tag(data, tagOrientation)
	file.Memory += blockMemory(data, config.Width, config.Height)
	return file, nil
}

// blockMemory is what decoding one strip or tile may take. The decoder lets it
// run to 8 bytes a pixel whatever the header says, in a buffer that grows by doubling.
func blockMemory(data []byte, width, height int) int64 {
	const uncompressed, growth = 1, 4
	bytesAPixel := int64(8 * growth)
	if tag(data, tagCompression) <= uncompressed {
		bytesAPixel = 0 // such a block is no larger than the file
	}
	pixels := int64(width) * int64(height)
	if tileWidth := tag(data, tagTileWidth); tileWidth > 0 {
		pixels = min(tileWidth, maxSide) * min(tag(data, tagTileHeight), maxSide)
	} else if rows := tag(data, tagRowsPerStrip); rows > 0 {
		pixels = min(pixels, rows*int64(width))
	}
	return max(pixels*bytesAPixel, growth*int64(len(data)))
}

// tag returns a number from the first directory of a TIFF structure, or 0.
func tag(structure []byte, wanted uint16) int64 {
	const header, entry, byteType, shortType = 8, 12, 1, 3
	if len(structure) < header {
		return 0
	}
	var order binary.ByteOrder = binary.BigEndian
	if structure[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := uint64(order.Uint32(structure[4:]))
	if directory+2 > uint64(len(structure)) {
		return 0
	}
	entries := structure[directory+2:]
	for left := order.Uint16(structure[directory:]); left > 0 && len(entries) >= entry; left, entries = left-1, entries[entry:] {
		if order.Uint16(entries) != wanted {
			continue
		}
		switch order.Uint16(entries[2:]) {
		case byteType:
			return int64(entries[8])
		case shortType:
			return int64(order.Uint16(entries[8:]))
		}
		return int64(order.Uint32(entries[8:]))
	}
	return 0
}
