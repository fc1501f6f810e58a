//go:build unix

package pagefile

import (
	"io/fs"
	"os"
	"syscall"
)

func keepOwner(path string, like fs.FileInfo) error {
	owner, known := like.Sys().(*syscall.Stat_t)
	if !known {
		return nil
	}
	return os.Chown(path, int(owner.Uid), int(owner.Gid))
}

// lock keeps two commands from each replacing the file without the other's page. It ends when the file is closed.
func lock(file *os.File) error { return syscall.Flock(int(file.Fd()), syscall.LOCK_EX) }

func rename(from string, over *os.File) error { return os.Rename(from, over.Name()) }
