// Package atomicfile replaces files whole or not at all.
package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/bitlint/bitlint/internal/files/paths"
)

// ErrInterrupted is returned if a signal came during a write. The file is
// then either untouched or complete.
var ErrInterrupted = errors.New("interrupted")

// Write replaces the content of a file and keeps its mode, owner and hard links.
// It follows a symbolic link, and refuses a file that is read-only or not a regular file.
func Write(name string, content []byte) error {
	// Holding Ctrl-C back until the end leaves no temporary file behind.
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	err := replace(name, content)
	signal.Stop(signals)
	if len(signals) > 0 {
		return ErrInterrupted
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", name, withoutPath(err))
	}
	return nil
}

func replace(name string, content []byte) error {
	name = paths.Physical(name)
	old, err := os.Stat(name)
	switch {
	case err != nil:
		return swap(name, content, nil)
	case !old.Mode().IsRegular():
		return errors.New("it is not a regular file")
	case old.Mode().Perm()&0o222 == 0:
		return errors.New("it is read-only")
	case hasOtherLinks(name, old):
		return overwrite(name, content)
	}
	if err := swap(name, content, old); !errors.Is(err, errOwner) {
		return err
	}
	return overwrite(name, content)
}

var errOwner = errors.New("a new file cannot be given its owner")

// swap puts a new file in the place of old, which is nil if there is none.
func swap(name string, content []byte, old fs.FileInfo) error {
	temporary, err := writeBeside(name, content)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o644)
	if old != nil {
		if mode = old.Mode(); copyOwner(temporary, old) != nil {
			err = errOwner
		}
	}
	if err = cmp.Or(err, os.Chmod(temporary, mode)); err == nil {
		err = os.Rename(temporary, name)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to report
	}
	return err
}

// overwrite writes into the file itself, which keeps its links and owner. That
// takes more than one step, so a copy of the old content stands by until the end.
func overwrite(name string, content []byte) error {
	file, err := os.OpenFile(name, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	old, err := io.ReadAll(file)
	if err != nil {
		return err
	}
	backup, err := writeBeside(name, old)
	if err != nil {
		return err
	}
	if err = fill(file, content); err != nil && fill(file, old) != nil {
		return fmt.Errorf("%w; its old content is in %s", withoutPath(err), backup)
	}
	_ = os.Remove(backup) // the file is whole either way
	return err
}

// fill cuts the file only after the write, so that going back needs no new space.
func fill(file *os.File, content []byte) error {
	if _, err := file.WriteAt(content, 0); err != nil {
		return err
	}
	return cmp.Or(file.Truncate(int64(len(content))), file.Sync())
}

// writeBeside saves content in a new file in the folder of name, and returns its path.
func writeBeside(name string, content []byte) (string, error) {
	// The leading dot hides it from the go command.
	file, err := os.CreateTemp(filepath.Dir(name), ".bitlint-*")
	if err != nil {
		return "", err
	}
	if err := cmp.Or(fill(file, content), file.Close()); err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
		return "", err
	}
	return file.Name(), nil
}

// withoutPath drops the path from an error, since it may be that of a temporary file.
func withoutPath(err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return cause.Err
	}
	return err
}
