// Package atomicfile replaces files whole or not at all.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
)

// ErrInterrupted is returned if a signal came during a write. The file is
// then either untouched or complete.
var ErrInterrupted = errors.New("interrupted")

// Write replaces the content of a file and keeps its mode. It follows a
// symbolic link, and refuses a file that is read-only or not a regular file.
func Write(name string, content []byte) error {
	// Holding Ctrl-C back until the end leaves no temporary file behind.
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	err := replace(name, content)
	signal.Stop(signals)
	if len(signals) > 0 {
		return ErrInterrupted
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err // its path is that of the temporary file
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", name, err)
	}
	return nil
}

func replace(name string, content []byte) error {
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(name); err == nil {
		switch mode = info.Mode(); {
		case !mode.IsRegular():
			return errors.New("it is not a regular file")
		case mode.Perm()&0o222 == 0:
			return errors.New("it is read-only")
		}
	}
	// The leading dot hides it from the go command.
	temporary, err := os.CreateTemp(filepath.Dir(name), ".bitlint-*")
	if err != nil {
		return err
	}
	_, err = temporary.Write(content)
	if err = errors.Join(err, temporary.Chmod(mode), temporary.Sync(), temporary.Close()); err == nil {
		err = os.Rename(temporary.Name(), name)
	}
	if err != nil {
		_ = os.Remove(temporary.Name()) // the first error is the one to report
	}
	return err
}
