// Package config reads .bitlint.toml.
package config

import (
	"fmt"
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
func For(dir string) (Config, error) { return Read(nearest(dir), dir) }

// Read returns the settings of a file, or the defaults if path is empty. An error names the file for a reader in dir.
func Read(path, dir string) (Config, error) {
	if path == "" {
		return defaults(), nil
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return Config{}, fmt.Errorf("cannot read the configuration: %w", err)
	}
	c, fault := parse(content, filepath.Dir(path))
	if fault != nil {
		return Config{}, fmt.Errorf("%s:%d: %s", paths.Shorten(paths.Physical(dir), path), fault.line, fault.message)
	}
	return c, nil
}
