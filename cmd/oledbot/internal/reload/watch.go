package reload

import (
	"context"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// The folder's events miss a file that is mounted into a container by itself, linked from elsewhere, or on a network share.
	lookEvery = 5 * time.Second
	// An editor may empty the file before it writes it.
	stillFor = 150 * time.Millisecond
	// A file that has shrunk may be half written, and one that is still open probably is.
	shrunkStillFor, openStillFor = time.Second, 5 * time.Second
)

// Watcher says when to read a file again.
type Watcher struct {
	path    string
	seen    fs.FileInfo // nil while the file is missing
	hangups chan os.Signal
	folder  *fsnotify.Watcher // nil if the system gives no events
	writes  *writes
}

// Watch notes how a file stands now, and starts to listen for SIGHUP. With no path, it listens for that alone.
func Watch(path string) *Watcher {
	w := &Watcher{path: path, hangups: make(chan os.Signal, 1), writes: followWrites(path)}
	signal.Notify(w.hangups, syscall.SIGHUP)
	if folder, err := fsnotify.NewWatcher(); err == nil {
		w.folder = folder
		if path != "" {
			_ = folder.Add(filepath.Dir(path)) // without events, the file is still checked every lookEvery
		}
	}
	w.changed()
	return w
}

// Close stops listening.
func (w *Watcher) Close() {
	w.writes.close()
	if signal.Stop(w.hangups); w.folder != nil {
		_ = w.folder.Close() // nothing was written
	}
}

func (w *Watcher) changed() bool {
	before := w.seen
	w.seen, _ = os.Stat(w.path) // reading it will say why it is missing
	if before == nil || w.seen == nil {
		return before != nil || w.seen != nil
	}
	return !os.SameFile(before, w.seen) || before.Size() != w.seen.Size() || !before.ModTime().Equal(w.seen.ModTime()) || before.Mode() != w.seen.Mode()
}

func (w *Watcher) size() int64 {
	if w.seen == nil {
		return 0
	}
	return w.seen.Size()
}

// restNeeded is how long the file must stay as it is, to count as whole.
func (w *Watcher) restNeeded(formerSize int64) time.Duration {
	switch {
	case w.writes.unfinished():
		return openStillFor
	case w.size() < formerSize:
		return shrunkStillFor
	}
	return stillFor
}

// wait returns at SIGHUP, or once the file has changed and come to rest. It reports false when ctx ends.
func (w *Watcher) wait(ctx context.Context) bool {
	var events <-chan fsnotify.Event
	var overflows <-chan error
	if w.folder != nil {
		events, overflows = w.folder.Events, w.folder.Errors
	}
	var rested <-chan time.Time
	var changedAt time.Time
	formerSize := w.size()
	for looks := time.Tick(lookEvery); ; {
		select {
		case <-ctx.Done():
			return false
		case <-w.hangups:
			w.changed()
			return true
		case <-rested:
			if w.changed() {
				changedAt = time.Now()
			} else if time.Since(changedAt) >= w.restNeeded(formerSize) {
				return true
			}
			rested = time.After(stillFor)
		case <-looks:
		case <-events:
		case <-overflows: //nolint:errcheck,nolintlint // lost events are a reason to look, and no more (only newer linters ask)
		}
		if w.changed() {
			changedAt, rested = time.Now(), time.After(stillFor)
		}
	}
}
