// Command pictures redraws the manual's pictures, through the driver and the
// simulator. Run it from the repository's root: go run ./docs/pictures
package main

import (
	"errors"
	"image"
	"image/png"
	"log"
	"os"
	"path/filepath"
)

func main() {
	for name, draw := range map[string]func() image.Image{
		"text": textGallery, "cards": cardGallery, "images": imageGallery, "icons": iconGallery,
		"rows": rowGallery, "faces": faceGallery, "moods": moodGallery, "panels": fivePanels, "faults": faultGallery,
		"band": bandGallery,
	} {
		log.SetPrefix(name + ": ")
		picture := draw()
		file, err := os.Create(filepath.Join("docs", "pictures", name+".png"))
		must(err)
		encoder := png.Encoder{CompressionLevel: png.BestCompression}
		must(encoder.Encode(file, picture), file.Close())
	}
}

// must ends the program at an error, as no picture is worth saving after one.
func must(errs ...error) {
	if err := errors.Join(errs...); err != nil {
		log.Fatal(err)
	}
}
