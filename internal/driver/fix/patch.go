package fix

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/bitlint/bitlint/internal/files/paths"
)

// Patch returns the changes as a patch for a user in dir. git apply and patch refuse a path
// that climbs, so if a file lies outside dir, paths start higher up and the first line says where.
func Patch(changes []Change, dir string) (patch []byte) {
	dir = paths.Physical(dir)
	base := dir
	if !holdsAll(base, changes) {
		base = paths.RepositoryRoot(dir)
		for !holdsAll(base, changes) && base != filepath.Dir(base) {
			base = filepath.Dir(base)
		}
		patch = fmt.Appendf(patch, "Apply this patch in the folder %s\n", paths.Relative(dir, base))
	}
	for _, change := range changes {
		for _, path := range change.Paths {
			name := paths.Relative(base, path)
			patch = append(patch, diff.Diff(header("a/"+name), change.Old, header("b/"+name), change.New)...)
		}
	}
	return patch
}

func holdsAll(dir string, changes []Change) bool {
	isOutside := func(path string) bool { return !paths.Within(dir, path) }
	return !slices.ContainsFunc(changes, func(c Change) bool { return slices.ContainsFunc(c.Paths, isOutside) })
}

// header writes a name so that a reader of the patch sees where it ends.
func header(name string) string {
	switch {
	case strings.ContainsAny(name, "\"\\\t\r\n"):
		return strconv.Quote(name)
	case strings.Contains(name, " "):
		return name + "\t"
	}
	return name
}
