package reload

import (
	"encoding/binary"
	"path/filepath"

	"golang.org/x/sys/unix"
)

const writeEvents = unix.IN_MODIFY | unix.IN_CLOSE_WRITE | unix.IN_MOVED_TO

// writes tells whether a file's writer has closed it, which fsnotify does not pass on.
type writes struct {
	path    string
	inotify int // negative if there is none, and then each call on it fails
	open    bool
}

func followWrites(path string) *writes {
	w := &writes{path: path, inotify: -1}
	if path != "" {
		w.inotify, _ = unix.InotifyInit1(unix.IN_NONBLOCK | unix.IN_CLOEXEC) // without it, a file is whole once it rests
		w.watch()
	}
	return w
}

// watch takes the folder for a file that is made anew, and the file for one that is linked or mounted from elsewhere.
func (w *writes) watch() {
	for _, path := range []string{filepath.Dir(w.path), w.path} {
		_, _ = unix.InotifyAddWatch(w.inotify, path, writeEvents) // the file may be missing for now
	}
}

// unfinished reports whether the file has been written to, and not closed since.
func (w *writes) unfinished() bool {
	w.watch()
	var buffer [4096]byte
	for {
		n, err := unix.Read(w.inotify, buffer[:])
		if err != nil || n == 0 {
			return w.open
		}
		for events := buffer[:n]; len(events) > 0; {
			var event unix.InotifyEvent
			start, err := binary.Decode(events, binary.NativeEndian, &event)
			if err != nil {
				return false
			}
			end := start + int(event.Len)
			if name := unix.ByteSliceToString(events[start:end]); name == "" || name == filepath.Base(w.path) {
				w.open = event.Mask&unix.IN_MODIFY != 0
			}
			events = events[end:]
		}
	}
}

func (w *writes) close() { _ = unix.Close(w.inotify) } // nothing was written
