package fix

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/output/report"
)

// aliases returns, for each distinct file among names, all the names that symbolic and hard links give it.
// A package that shares a file need not be part of the run, so the whole repository is searched.
func aliases(names, analysed []string) (groups [][]string) {
	if len(names) == 0 {
		return nil
	}
	type file struct {
		fs.FileInfo
		name string
	}
	bySize := map[int64][]file{}
	for _, name := range slices.Concat(names, analysed, goFilesAround(names)) {
		if info, err := os.Stat(name); err == nil {
			bySize[info.Size()] = append(bySize[info.Size()], file{info, name})
		}
	}
	seen := map[string]bool{}
	isNew := func(name string) bool {
		// A link to a folder gives no new name: the file stays in its package.
		entry := filepath.Join(paths.Physical(filepath.Dir(name)), filepath.Base(name))
		was := seen[entry]
		seen[entry] = true
		return !was
	}
	for _, name := range names {
		if !isNew(name) {
			continue
		}
		group := []string{name}
		if info, err := os.Stat(name); err == nil {
			for _, other := range bySize[info.Size()] {
				if os.SameFile(info, other.FileInfo) && isNew(other.name) {
					group = append(group, other.name)
				}
			}
		}
		groups = append(groups, group)
	}
	return groups
}

// goFilesAround lists the Go files in the repositories of the named ones, outside hidden folders.
func goFilesAround(names []string) (files []string) {
	roots := map[string]bool{}
	for _, name := range names {
		roots[paths.RepositoryRoot(filepath.Dir(name))] = true
	}
	for _, root := range slices.Sorted(maps.Keys(roots)) {
		// A folder that cannot be read cannot be built either.
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || path == root:
			case entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
				return fs.SkipDir
			case !entry.IsDir() && strings.HasSuffix(path, ".go"):
				files = append(files, path)
			}
			return nil
		})
	}
	return files
}

// agreement groups the findings of one file by fix. A fix is agreed if it was offered under every
// name, since the same text can have other types in another package.
func agreement(names []string, byName map[string][]report.Finding) (agreed [][]report.Finding, offered int) {
	var order []string
	sets := map[string][]report.Finding{}
	for _, name := range names {
		for _, f := range byName[name] {
			key := keyOf(f.Fix)
			if sets[key] == nil {
				order = append(order, key)
			}
			sets[key] = append(sets[key], f)
		}
	}
	for _, key := range order {
		set := sets[key]
		lacksFix := func(name string) bool {
			return !slices.ContainsFunc(set, func(f report.Finding) bool { return f.Fix.File == name })
		}
		if !slices.ContainsFunc(names, lacksFix) {
			agreed = append(agreed, set)
		}
	}
	return agreed, len(order)
}

func disagreement(names []string, dir string) report.Problem {
	var short []string
	for _, name := range names {
		short = append(short, paths.Shorten(dir, name))
	}
	const rule = " are one file, which gets only the fixes that a run finds in each"
	return report.Problem{Message: strings.Join(short, " and ") + rule}
}

func keyOf(fix *report.Fix) string {
	key := fmt.Sprintf("%x", fix.Digest)
	for _, e := range fix.Edits {
		key += fmt.Sprintf(" %d %d %q", e.Start.Offset, e.End.Offset, e.Text)
	}
	return key
}
