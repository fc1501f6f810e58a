//go:build !unix

package pagefile

import (
	"io/fs"
	"os"
)

func keepOwner(string, fs.FileInfo) error { return nil }

func lock(*os.File) error { return nil }

// rename closes the old file first, as Windows replaces none that is open.
func rename(from string, over *os.File) error {
	if err := over.Close(); err != nil {
		return err
	}
	return os.Rename(from, over.Name())
}
