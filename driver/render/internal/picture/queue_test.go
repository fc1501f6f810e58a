package picture

import (
	"bytes"
	"image"
	"image/color/palette"
	"image/gif"
	"image/jpeg"
	"image/png"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"github.com/oledbot/oledbot/driver/render/internal/decode"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/filetype"
	"github.com/oledbot/oledbot/internal/memory"
)

func withFreeMemory(t *testing.T, free func() int64) {
	files.freeMemory = free
	delete(files.jobs, files.kept)
	files.kept = jobKey{}
	t.Cleanup(func() { files.freeMemory = memory.Free })
}

// largeFiles are each about a megapixel, and half covered by marks.
func largeFiles(t *testing.T) map[string][]byte {
	t.Helper()
	area := image.Rect(0, 0, 1200, 900)
	img, frame := image.NewRGBA(area), image.NewPaletted(area, palette.Plan9)
	for i := range img.Pix {
		img.Pix[i], frame.Pix[i/4] = byte(i/800%2*0xFF|i%4/3*0xFF), byte(i/800%2*0xFF)
	}
	var pngFile, jpegFile, gifFile, bmpFile, tiffFile bytes.Buffer
	check.Must(t, png.Encode(&pngFile, img), jpeg.Encode(&jpegFile, img, nil), bmp.Encode(&bmpFile, img),
		gif.EncodeAll(&gifFile, &gif.GIF{Image: []*image.Paletted{frame}, Delay: []int{0}}), tiff.Encode(&tiffFile, img, &tiff.Options{Compression: tiff.Deflate}))
	return map[string][]byte{
		"PNG": pngFile.Bytes(), "JPEG": jpegFile.Bytes(), "GIF": gifFile.Bytes(), "BMP": bmpFile.Bytes(), "TIFF": tiffFile.Bytes(),
		"SVG": []byte(`<svg viewBox="0 0 4 3"><mask id="a"><circle r="3" fill="#fff"/></mask><rect width="4" height="3" mask="url(#a)"/></svg>`),
	}
}

func allocatedBy(work func()) int64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}

func TestAPictureThatWouldNotFitIsRefusedBeforeItIsDecoded(t *testing.T) {
	s := Target{Size: image.Pt(128, 64)}
	for name, data := range largeFiles(t) {
		withFreeMemory(t, func() int64 { return 8 << 20 })
		var err error
		if used := allocatedBy(func() { _, err = s.File(data) }); err == nil || !strings.Contains(err.Error(), "8 MiB are free") || used > 1<<20 {
			t.Errorf("%s gave %v, using %d bytes", name, err, used)
		}
		withFreeMemory(t, func() int64 { return 1 << 30 })
		used := allocatedBy(func() { _, err = s.File(data) })
		file, errOpen := decode.Open(data, filetype.Of(data), decode.Hints{})
		check.Must(t, err, errOpen)
		if foreseen := file.Memory + s.shrinker().memory(file); used > foreseen {
			t.Errorf("%s took %d bytes, of which %d were foreseen", name, used, foreseen)
		}
	}
}

func TestScreensShareOneDecodingAndTakeTurns(t *testing.T) {
	var decodings, atOnce atomic.Int32
	withFreeMemory(t, func() int64 { // asked once for each decoding
		if decodings.Add(1); atOnce.Add(1) > 1 || files.turn.TryLock() {
			t.Error("a file is decoded out of turn")
		}
		defer atOnce.Add(-1)
		return 1 << 30
	})
	large := largeFiles(t)
	for _, together := range [][]string{{"PNG"}, {"JPEG", "BMP", "GIF"}} {
		var all sync.WaitGroup
		for _, name := range together {
			for _, s := range []Target{{Size: image.Pt(128, 64)}, {Size: image.Pt(96, 16)}, {Size: image.Pt(128, 96), Grey: true, Invert: true}} {
				all.Go(func() {
					if _, err := s.File(large[name]); err != nil {
						t.Error(err)
					}
				})
			}
		}
		if all.Wait(); len(together) == 1 && decodings.Load() != 1 {
			t.Errorf("three screens caused %d decodings", decodings.Load())
		}
	}
	if delete(files.jobs, files.kept); len(files.jobs) > 0 {
		t.Errorf("%d files are still held", len(files.jobs))
	}
}
