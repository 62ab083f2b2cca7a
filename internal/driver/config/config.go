// Package config reads .bitlint.toml.
package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/checks/conv"
	"github.com/bitlint/bitlint/internal/driver/exclude"
	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/kit"
)

// FileName is the name of the configuration file.
const FileName = ".bitlint.toml"

// A Config holds the settings of a repository, with the defaults for those that it does not give.
type Config struct {
	Checks   kit.Set
	ConvSkip conv.Skip
	Exclude  exclude.List
	// Tags are separated by commas.
	Tags string
	// Baseline is an absolute path, or empty.
	Baseline string
	FailOn   Threshold
}

// Chosen returns what is to run: the Checks, without the kinds in ConvSkip.
func (c Config) Chosen() kit.Set { return c.ConvSkip.From(c.Checks) }

func defaults() Config { return Config{Checks: checks.Defaults(), FailOn: Threshold(kit.Note)} }

// For returns the settings for a folder: those of its own file, or of the nearest above it in the repository.
func For(dir string) (Config, error) {
	root := paths.RepositoryRoot(dir)
	dir = paths.Physical(dir)
	for folder := dir; ; folder = filepath.Dir(folder) {
		name := filepath.Join(folder, FileName)
		// A link that leads nowhere is an error, not an absent file.
		if _, err := os.Lstat(name); !errors.Is(err, fs.ErrNotExist) {
			return read(name, paths.Shorten(dir, name))
		}
		if folder == root || folder == filepath.Dir(folder) {
			return defaults(), nil
		}
	}
}

func read(path, shownName string) (Config, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return Config{}, fmt.Errorf("cannot read the configuration: %w", err)
	}
	c, fault := parse(content, filepath.Dir(path))
	if fault != nil {
		return Config{}, fmt.Errorf("%s:%d: %s", shownName, fault.line, fault.message)
	}
	return c, nil
}
