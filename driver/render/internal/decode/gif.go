package decode

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"image/gif"
	"time"
)

func openGIF(data []byte, _ Hints) (File, error) {
	config, err := gif.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return File{}, err
	}
	canvas, count := int64(config.Width)*int64(config.Height), countFrames(data)
	if count > maxFrames || int64(count)*canvas > maxGIFPixels {
		return File{}, fmt.Errorf("%d frames of %d pixels are above the limit of %d frames and %d megapixels in all",
			count, canvas, maxFrames, maxGIFPixels/1_000_000)
	}
	// A frame takes a byte a pixel, and as much again if it is interlaced. Playing takes two canvases of four.
	return File{
		Size: image.Pt(config.Width, config.Height), Count: max(count, 1), Memory: canvas * int64(2*count+8),
		decode: func(each FrameFunc) (int, error) { return play(data, each) },
	}, nil
}

// countFrames walks a file's blocks without decoding them.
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

func play(data []byte, each FrameFunc) (plays int, err error) {
	file, err := gif.DecodeAll(bytes.NewReader(data))
	if err != nil {
		return 0, err
	}
	if file.LoopCount != 0 {
		plays = max(file.LoopCount, 0) + 1
	}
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
		each(canvas, delay)
		switch file.Disposal[i] {
		case gif.DisposalBackground:
			draw.Draw(canvas, frame.Rect, image.Transparent, image.Point{}, draw.Src)
		case gif.DisposalPrevious:
			copy(canvas.Pix, previous)
		}
	}
	return plays, nil
}
