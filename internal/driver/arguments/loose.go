package arguments

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/driver/load"
)

// addOutsideModules adds files that no go.mod covers. Their folder still counts as a package if it can be one.
func (s *Selection) addOutsideModules(query load.Query, files []file) {
	byFolder := groupBy(files, file.dir)
	for _, dir := range slices.Sorted(maps.Keys(byFolder)) {
		if !isOnePackage(dir) {
			s.addLoose(query, byFolder[dir])
			continue
		}
		query := query
		query.Dir, query.Env = dir, append(slices.Clone(query.Env), "GO111MODULE=off")
		s.addPackages(query, byFolder[dir])
	}
}

// isOnePackage tells the folder of a package from one of scratch programs.
func isOnePackage(dir string) bool {
	entries, _ := os.ReadDir(dir) // without them the named files stand alone
	names, mains := map[string]bool{}, 0
	for _, entry := range entries {
		if entry.IsDir() || !strings.HasSuffix(entry.Name(), ".go") {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		syntax, err := parse(file{name: path, path: path})
		if err != nil {
			return false
		}
		if names[packageName(syntax)] = true; declaresMain(syntax) {
			mains++
		}
	}
	return len(names) == 1 && mains <= 1
}

// addLoose adds files that belong to no package, as go run takes them: those of a
// folder make one program, but each func main makes its own.
func (s *Selection) addLoose(query load.Query, files []file) {
	hasMain := map[file]bool{}
	groups := groupBy(files, func(f file) string {
		syntax, err := parse(f)
		if err != nil {
			return f.path // loading it names the fault
		}
		hasMain[f] = declaresMain(syntax)
		return f.dir() + "\x00" + packageName(syntax)
	})
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		shared := slices.DeleteFunc(slices.Clone(groups[key]), func(f file) bool { return hasMain[f] })
		if len(shared) == len(groups[key]) {
			s.addProgram(query, shared)
		}
		for _, f := range groups[key] {
			if hasMain[f] {
				s.addProgram(query, append([]file{f}, shared...))
			}
		}
	}
}

func (s *Selection) addProgram(query load.Query, files []file) {
	query.Dir, query.Patterns = files[0].dir(), nil
	for _, f := range files {
		query.Patterns = append(query.Patterns, f.path)
	}
	roots, err := load.List(query)
	if err != nil {
		s.fail(files, err)
		return
	}
	batch := Batch{Query: query, Roots: roots, Files: map[string]bool{}}
	for _, pkg := range roots {
		for _, name := range pkg.GoFiles {
			batch.Files[name] = true
		}
	}
	s.Batches = append(s.Batches, batch)
}
