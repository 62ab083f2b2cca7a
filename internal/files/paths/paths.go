// Package paths finds the folders that files belong to, and names files from them.
package paths

import (
	"os"
	"path/filepath"
)

// Relative returns a path relative to dir, with forward slashes.
func Relative(dir, path string) string {
	if relative, err := filepath.Rel(dir, path); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

// Shorten returns a path as a person would type it in dir.
func Shorten(dir, path string) string {
	if relative, err := filepath.Rel(dir, path); err == nil && len(relative) < len(path) {
		return relative
	}
	return path
}

// Within reports whether path is dir or lies below it.
func Within(dir, path string) bool {
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}

// Above returns the nearest folder, from dir upward, that holds an entry with the name.
func Above(dir, name string) (string, bool) {
	for {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			return dir, true
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", false
		}
		dir = parent
	}
}

// RepositoryRoot returns the top of the checkout that holds dir, free of symbolic links.
func RepositoryRoot(dir string) string {
	dir = Physical(dir)
	for _, marker := range []string{".git", "go.work", "go.mod"} {
		if root, ok := Above(dir, marker); ok {
			return root
		}
	}
	return dir
}

// Physical returns the path without symbolic links, or as it is if it leads nowhere.
func Physical(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// SameFile reports whether two paths lead to one file or folder.
func SameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
