package report

import (
	"bytes"
	"image"
	"image/png"
	"sync"
)

// compressor is shared, as it takes a megabyte and many displays may change at once.
var compressor bufferPool

// bufferPool is a pool of one, for the PNG encoder.
type bufferPool struct {
	sync.Mutex
	buffer *png.EncoderBuffer
}

func (p *bufferPool) Get() *png.EncoderBuffer { return p.buffer }

func (p *bufferPool) Put(buffer *png.EncoderBuffer) { p.buffer = buffer }

func encodePNG(picture *image.Gray) ([]byte, error) {
	compressor.Lock()
	defer compressor.Unlock()
	var file bytes.Buffer
	err := (&png.Encoder{BufferPool: &compressor}).Encode(&file, picture)
	return file.Bytes(), err
}
