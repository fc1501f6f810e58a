package decode

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/draw"
	"image/gif"
	"time"
)

func decodeGIF(data []byte) (Picture, error) {
	canvas := int64(binary.LittleEndian.Uint16(data[6:])) * int64(binary.LittleEndian.Uint16(data[8:]))
	if frames := countFrames(data); frames > MaxFrames || int64(frames)*canvas > MaxGIFPixels {
		return Picture{}, fmt.Errorf("%d frames of %d pixels are above the limit of %d frames and %d megapixels in all",
			frames, canvas, MaxFrames, MaxGIFPixels/1_000_000)
	}
	file, err := gif.DecodeAll(bytes.NewReader(data))
	if err != nil {
		return Picture{}, err
	}
	picture := Picture{Animated: len(file.Image) > 1, Frames: func(yield func(image.Image, time.Duration) bool) { play(file, yield) }}
	if file.LoopCount != 0 {
		picture.Plays = max(file.LoopCount, 0) + 1
	}
	return picture, nil
}

// countFrames walks a file's blocks without unpacking them.
func countFrames(data []byte) (frames int) {
	const extension, frame, screenEnd, frameHeader = 0x21, 0x2C, 13, 10
	palette := func(flags byte) int { return int(flags>>7) * 3 << (flags&7 + 1) }
	for at := screenEnd + palette(data[10]); at+frameHeader < len(data); at++ {
		switch data[at] {
		case extension:
			at += 2
		case frame:
			frames++
			at += frameHeader + palette(data[at+frameHeader-1]) + 1
		default:
			return frames
		}
		for at < len(data) && data[at] != 0 {
			at += 1 + int(data[at])
		}
	}
	return frames
}

func play(file *gif.GIF, yield func(image.Image, time.Duration) bool) {
	canvas := image.NewRGBA(image.Rect(0, 0, file.Config.Width, file.Config.Height))
	var previous []byte
	for i, frame := range file.Image {
		if file.Disposal[i] == gif.DisposalPrevious {
			previous = append(previous[:0], canvas.Pix...)
		}
		draw.Draw(canvas, frame.Rect, frame, frame.Rect.Min, draw.Over)
		delay := time.Duration(file.Delay[i]) * 10 * time.Millisecond
		if file.Delay[i] < 2 {
			delay = 100 * time.Millisecond // as browsers do
		}
		if !yield(canvas, delay) {
			return
		}
		switch file.Disposal[i] {
		case gif.DisposalBackground:
			draw.Draw(canvas, frame.Rect, image.Transparent, image.Point{}, draw.Src)
		case gif.DisposalPrevious:
			copy(canvas.Pix, previous)
		}
	}
}
