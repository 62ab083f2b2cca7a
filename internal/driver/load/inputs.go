package load

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/cache"
)

// digests remembers the content of each file as the walk first saw it. The variants of a package share files.
type digests struct {
	mu     sync.Mutex
	byName map[string]cache.Digest
}

// digestOf returns the zero digest for a file that cannot be read.
func (w *walk) digestOf(name string) cache.Digest {
	if content, ok := w.Overlay[name]; ok {
		return cache.DigestOf(content)
	}
	w.digests.mu.Lock()
	digest, ok := w.digests.byName[name]
	w.digests.mu.Unlock()
	if ok {
		return digest
	}
	digest, _ = cache.FileDigest(name)
	w.digests.mu.Lock()
	defer w.digests.mu.Unlock()
	if first, ok := w.digests.byName[name]; ok {
		return first
	}
	w.digests.byName[name] = digest
	return digest
}

// readFile reads a file of a package, and notes if that is no longer what the keys were made of.
func (w *walk) readFile(name string) ([]byte, error) {
	if content, ok := w.Overlay[name]; ok {
		return content, nil
	}
	content, err := os.ReadFile(name)
	if w.Cache != nil {
		var digest cache.Digest
		if err == nil {
			digest = cache.DigestOf(content)
		}
		if digest != w.digestOf(name) {
			w.disturbed.Store(true)
		}
	}
	return content, err
}

// keyOf returns a digest of all that a visit can learn of a package, apart from where its folder is.
// Build tags need no part of their own: they only choose the files.
func (w *walk) keyOf(n *node) cache.Digest {
	pkg := n.pkg
	parts := []string{w.Settings, pkg.PkgPath, goVersionOf(pkg), fmt.Sprint(pkg.TypesSizes), n.listing}
	for _, names := range [][]string{pkg.CompiledGoFiles, pkg.IgnoredFiles, pkg.OtherFiles} {
		parts = append(parts, strconv.Itoa(len(names)))
		for _, name := range names {
			parts = append(parts, strings.TrimPrefix(name, pkg.Dir+string(filepath.Separator)), w.digestOf(name).Part())
		}
	}
	for _, path := range slices.Sorted(maps.Keys(pkg.Imports)) {
		if imported := w.nodes[pkg.Imports[path]]; imported != nil {
			parts = append(parts, path, imported.surface.Part())
		}
	}
	return cache.Digest{}.With(parts...)
}

// listingOf returns the names in the folder of a package, if the analysis looks at them.
// It does so when a driver tells it of no files beside the compiled ones.
func listingOf(pkg *packages.Package) string {
	if len(pkg.IgnoredFiles) > 0 || len(pkg.OtherFiles) > 0 || len(pkg.GoFiles) == 0 {
		return ""
	}
	entries, _ := os.ReadDir(filepath.Dir(pkg.GoFiles[0])) // the analysis then sees as little
	var names strings.Builder
	for _, entry := range entries {
		// Hidden files, such as an editor's, are in no build.
		if !strings.HasPrefix(entry.Name(), ".") {
			names.WriteString(entry.Name() + "/")
		}
	}
	return names.String()
}

func goVersionOf(pkg *packages.Package) string {
	if pkg.Module == nil || pkg.Module.GoVersion == "" {
		return ""
	}
	return "go" + pkg.Module.GoVersion
}
