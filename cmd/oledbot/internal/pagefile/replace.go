package pagefile

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// replace puts edited in place of a file that still holds before. A symbolic link stays, and so do the owner and the mode.
func replace(path string, before, edited []byte, check func(path string) error) error {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	// Renaming would get round a file that the user may not write.
	original, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer original.Close()
	info, err := original.Stat()
	if err != nil {
		return err
	}
	if info.Mode()&0o222 == 0 { // root may open it all the same
		return fmt.Errorf("%s is read-only", target)
	}
	next, err := writeBeside(target, edited)
	if err != nil {
		return fmt.Errorf("cannot write a new copy beside %s: %w", target, err)
	}
	defer remove(next)
	if err := errors.Join(keepOwner(next, info), os.Chmod(next, info.Mode())); err != nil {
		return fmt.Errorf("cannot keep the owner and mode of %s: %w", target, err)
	}

	// The files that a configuration names are relative to the link, not to its target.
	trial := next
	if filepath.Dir(path) != filepath.Dir(target) {
		if beside, err := writeBeside(path, edited); err == nil {
			trial = beside
			defer remove(beside)
		}
	}
	if err := check(trial); err != nil {
		return err
	}

	if err := lock(original); err != nil {
		return err
	}
	if now, err := os.ReadFile(target); err != nil || !bytes.Equal(now, before) {
		return fmt.Errorf("%s has changed meanwhile: try again", path)
	}
	if err := rename(next, original); err != nil {
		return fmt.Errorf("cannot replace %s, which may be mounted by itself: %w", target, err)
	}
	return nil
}

// writeBeside makes a file that only its owner can read, as a configuration may hold a password.
func writeBeside(path string, content []byte) (string, error) {
	file, err := os.CreateTemp(filepath.Dir(path), ".oledbot-*.yaml")
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return "", cause.Err // the made-up name would only confuse
	}
	if err != nil {
		return "", err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		remove(file.Name())
	}
	return file.Name(), err
}

func remove(path string) { _ = os.Remove(path) } // it is gone already if it was renamed
