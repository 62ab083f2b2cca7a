package paths

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// IsModule reports whether a folder has a go.mod.
func IsModule(dir string) bool {
	info, err := os.Stat(filepath.Join(dir, "go.mod"))
	return err == nil && !info.IsDir()
}

// IsPassedOver reports whether ./... leaves out a folder of this name.
func IsPassedOver(name string) bool {
	return name == "testdata" || name == "vendor" || name[0] == '.' || name[0] == '_'
}

// ModulesBelow returns the modules under dir, outside the folders that ./... passes over.
func ModulesBelow(dir string) (modules []string, err error) {
	var faults []error
	err = fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			faults = append(faults, err)
			return nil
		}
		switch name := entry.Name(); {
		case path == "." || path == "go.mod":
		case entry.IsDir() && IsPassedOver(name):
			return fs.SkipDir
		case !entry.IsDir() && name == "go.mod":
			modules = append(modules, filepath.Join(dir, filepath.Dir(filepath.FromSlash(path))))
		}
		return nil
	})
	return modules, errors.Join(append(faults, err)...)
}
