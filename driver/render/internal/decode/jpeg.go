package decode

import (
	"bytes"
	"encoding/binary"
	"image/jpeg"
)

func decodeJPEG(data []byte) (Picture, error) {
	picture, err := still(jpeg.Decode)(data)
	picture.Orientation = orientation(exif(data))
	return picture, err
}

// exif returns the TIFF structure in a JPEG file's EXIF segment, if it has one.
func exif(data []byte) []byte {
	const application1, startOfScan = 0xE1, 0xDA
	for data = data[2:]; len(data) >= 4 && data[0] == 0xFF && data[1] != startOfScan; {
		end := min(2+max(int(binary.BigEndian.Uint16(data[2:])), 2), len(data))
		if tiff, found := bytes.CutPrefix(data[4:end], []byte("Exif\x00\x00")); found && data[1] == application1 {
			return tiff
		}
		data = data[end:]
	}
	return nil
}

func orientation(tiff []byte) int {
	const header, entry, orientationTag = 8, 12, 0x0112
	if len(tiff) < header {
		return 0
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := uint64(order.Uint32(tiff[4:]))
	if directory+2 > uint64(len(tiff)) {
		return 0
	}
	entries := tiff[directory+2:]
	for left := order.Uint16(tiff[directory:]); left > 0 && len(entries) >= entry; left, entries = left-1, entries[entry:] {
		if value := order.Uint16(entries[8:]); order.Uint16(entries) == orientationTag && value <= 8 {
			return int(value)
		}
	}
	return 0
}
