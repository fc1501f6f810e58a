//go:build linux

package linux

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// device is a file in /dev, as it was when opened. The zero value stands for one that cannot be unplugged.
type device struct {
	path string
	file fs.FileInfo
}

func (d device) gone() bool {
	if d.file == nil {
		return false
	}
	now, err := os.Stat(d.path)
	return err != nil || !os.SameFile(d.file, now)
}

func errUnplugged(path string) error {
	return fmt.Errorf("%s has gone: plug its adapter back in", path)
}

// LinkLost returns a channel that closes when a bus or a GPIO chip in use is next unplugged.
func (b *Board) LinkLost() <-chan struct{} {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.lost
}

// watch has devices dropped as soon as they go. Until then the kernel holds up
// the whole USB hub of an I2C adapter. Where it cannot watch, the next failed write finds out.
func (b *Board) watch(d device) {
	if b.watcher != nil || d.file == nil {
		return
	}
	removals, err := openRemovals(filepath.Dir(d.path))
	if err != nil {
		return
	}
	b.watcher = removals
	go func() {
		events := make([]byte, unix.SizeofInotifyEvent+unix.NAME_MAX+1)
		for err := error(nil); err == nil; _, err = removals.Read(events) {
			b.mu.Lock()
			b.dropUnplugged()
			b.mu.Unlock()
		}
	}()
}

// openRemovals returns a file that can be read whenever one leaves the folder.
// fsnotify would also wake for each write to a bus.
func openRemovals(folder string) (*os.File, error) {
	fd, err := unix.InotifyInit1(unix.IN_CLOEXEC | unix.IN_NONBLOCK)
	if err != nil {
		return nil, err
	}
	removals := os.NewFile(uintptr(fd), "inotify")
	if _, err := unix.InotifyAddWatch(fd, folder, unix.IN_DELETE); err != nil {
		_ = removals.Close()
		return nil, err
	}
	return removals, nil
}

// dropUnplugged ignores errors in closing: nothing can be done for a device that is gone.
func (b *Board) dropUnplugged() {
	held := len(b.nodes) + len(b.pins)
	for path, n := range b.nodes {
		if n.gone() {
			_, b.unplugged[path] = n.close(), true
			delete(b.nodes, path)
		}
	}
	for name, pin := range b.pins {
		if pin.chip.gone() {
			_, b.unplugged[pin.chip.path] = pin.Close(), true
			delete(b.pins, name)
		}
	}
	if len(b.nodes)+len(b.pins) < held {
		close(b.lost)
		b.lost = make(chan struct{})
	}
}
