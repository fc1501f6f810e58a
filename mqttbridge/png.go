package mqttbridge

import (
	"bytes"
	"image"
	"image/png"
	"sync"
)

// compressor is shared, as it takes a megabyte and many displays may change at once.
var compressor spare

type spare struct {
	sync.Mutex
	buffer *png.EncoderBuffer
}

func (s *spare) Get() *png.EncoderBuffer { return s.buffer }

func (s *spare) Put(buffer *png.EncoderBuffer) { s.buffer = buffer }

func encodePNG(picture *image.Gray) ([]byte, error) {
	compressor.Lock()
	defer compressor.Unlock()
	var file bytes.Buffer
	err := (&png.Encoder{BufferPool: &compressor}).Encode(&file, picture)
	return file.Bytes(), err
}
