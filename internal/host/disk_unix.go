//go:build linux || darwin

package host

import "golang.org/x/sys/unix"

func disk(root string) (percent float64, ok bool) {
	var fs unix.Statfs_t
	if unix.Statfs(root, &fs) != nil || fs.Blocks == 0 {
		return 0, false
	}
	used := float64(fs.Blocks - fs.Bfree)
	return 100 * used / (used + float64(fs.Bavail)), used > 0 || fs.Bavail > 0
}
