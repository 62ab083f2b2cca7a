package main

import (
	"flag"
	"os"
	"path/filepath"
	"strings"

	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/driver/standalone"
)

// fileFlags are those of the commands that look at one file.
type fileFlags struct {
	settings config.Choice
	// tags is nil unless the flag is given.
	tags *string
}

func (f *fileFlags) declare(flags *flag.FlagSet) {
	flags.Var(&f.settings, "config", "")
	flags.Func("tags", "", func(list string) error {
		f.tags = &list
		return nil
	})
}

// inspect returns the package that holds a file, and the file's settings.
func (c console) inspect(name string, flags fileFlags) (found standalone.Inspection, settings config.Config, err error) {
	if settings, err = config.Read(flags.settings.FileFor(c.dir, name), c.dir); err != nil {
		return found, settings, err
	}
	if flags.tags != nil {
		settings.Tags = *flags.tags
	}
	found, err = c.driver().Inspect(name, load.Query{Tags: settings.Tags, Overlay: withoutEmptyTests(name)})
	return found, settings, err
}

// withoutEmptyTests hides the empty test files beside a file: a shell makes one before repro can fill it.
func withoutEmptyTests(name string) (overlay map[string][]byte) {
	dir, _ := filepath.Abs(filepath.Dir(name))
	entries, _ := os.ReadDir(dir) // loading names the cause
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Size() == 0 && strings.HasSuffix(entry.Name(), "_test.go") {
			if overlay == nil {
				overlay = map[string][]byte{}
			}
			overlay[filepath.Join(dir, entry.Name())] = []byte("//go:build ignore\n\npackage empty\n")
		}
	}
	return overlay
}
