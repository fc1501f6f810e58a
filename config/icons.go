package config

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/oledbot/oledbot/driver/render"
)

const (
	iconFile   = "materialdesignicons-webfont.ttf"
	iconFolder = "/usr/share/oledbot" // where the packages put it
)

// readIcons gives nil if there is no icon font. The file is read when an icon first needs it.
func readIcons(s *section) *render.IconFont {
	path := s.filePath("icons")
	if path == "" {
		path = installedIcons()
	} else if err := checkFontFile(path); err != nil {
		s.fail("icons", err)
		return nil
	}
	if path == "" {
		return nil
	}
	if info, err := os.Stat(path); err == nil { // its size and date stand for what is in it
		s.noteContent("icons", fmt.Append(nil, info.Size(), info.ModTime().UnixNano()))
	}
	return render.NewIconFont(func() ([]byte, error) { return readSmall(path) })
}

func installedIcons() string {
	folders := []string{iconFolder}
	if program, err := os.Executable(); err == nil {
		folders = append(folders, filepath.Dir(program))
	}
	for _, folder := range folders {
		if path := filepath.Join(folder, iconFile); checkFontFile(path) == nil {
			return path
		}
	}
	return ""
}

// checkFontFile reads only the first bytes, so that a start does not pay for the font.
func checkFontFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	var mark [4]byte
	if _, err := io.ReadFull(file, mark[:]); err != nil || !slices.Contains([]string{"\x00\x01\x00\x00", "OTTO", "true", "ttcf"}, string(mark[:])) {
		return fmt.Errorf("%s is not a TTF or OTF font: name %s", path, iconFile)
	}
	return nil
}
