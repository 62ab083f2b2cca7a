package config

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/bitlint/bitlint/internal/files/paths"
)

// A Choice is the value of -config: a file, "off", or empty for the nearest file.
type Choice string

// String implements flag.Value.
func (c *Choice) String() string { return string(*c) }

// Set implements flag.Value. An empty value is likely an unset variable in a script.
func (c *Choice) Set(value string) error {
	if *c = Choice(value); value == "" {
		return errors.New("it needs a file name, or off")
	}
	return nil
}

// FileFor returns the settings file for an argument that is given in dir, or "" for none.
// A Go file of another module gets the one that a run in that module would.
func (c Choice) FileFor(dir, argument string) string {
	switch c {
	case "off":
		return ""
	case "":
		return nearest(homeOf(dir, argument))
	}
	return absolute(dir, string(c))
}

func absolute(dir, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(dir, name)
}

func homeOf(dir, argument string) string {
	path := absolute(dir, argument)
	if info, err := os.Stat(path); err != nil || info.IsDir() || !strings.HasSuffix(path, ".go") {
		return dir
	}
	theirs, inModule := paths.Above(filepath.Dir(path), "go.mod")
	if ours, _ := paths.Above(dir, "go.mod"); !inModule || paths.SameFile(ours, theirs) {
		return dir
	}
	return theirs
}

// nearest returns the file of a folder, or the nearest above it in the repository, or "".
func nearest(dir string) string {
	root := paths.RepositoryRoot(dir)
	for folder := paths.Physical(dir); ; folder = filepath.Dir(folder) {
		name := filepath.Join(folder, FileName)
		// A link that leads nowhere is an error, not an absent file.
		if _, err := os.Lstat(name); !errors.Is(err, fs.ErrNotExist) {
			return name
		}
		if folder == root || folder == filepath.Dir(folder) {
			return ""
		}
	}
}
