package load

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"golang.org/x/tools/go/packages"
)

func describeGraph(roots []*packages.Package) map[string]string {
	descriptions := map[string]string{}
	for pkg := range packages.Postorder(roots) {
		imports := map[string]string{}
		for path, imported := range pkg.Imports {
			imports[path] = imported.ID
		}
		// The go command may have run cgo once for each variant, so only the number of its files is fixed.
		isMade := func(name string) bool { return !slices.Contains(pkg.GoFiles, name) }
		written := slices.DeleteFunc(slices.Clone(pkg.CompiledGoFiles), isMade)
		descriptions[pkg.ID] = fmt.Sprintln(slices.Contains(roots, pkg), pkg.PkgPath, pkg.Name, pkg.Dir, pkg.ForTest,
			goVersionOf(pkg), pkg.TypesSizes, pkg.GoFiles, written, len(pkg.CompiledGoFiles),
			pkg.OtherFiles, pkg.IgnoredFiles, imports)
	}
	return descriptions
}

// The patterns bring in cgo, vendored imports, a module, and packages that are rebuilt for a test.
func TestQuickListingIsThatOfGoPackages(t *testing.T) {
	query := Query{Patterns: []string{"net", "os/user", "syscall", "."}, Tests: true}
	env, err := query.Environment()
	if err != nil {
		t.Fatal(err)
	}
	quick, ok := listQuickly(query, env, nil)
	if !ok {
		t.Fatal("a plain query was left to go/packages")
	}
	slow, err := packages.Load(query.config(nil), query.Patterns...)
	if err != nil {
		t.Fatal(err)
	}
	got, want := describeGraph(quick), describeGraph(slow)
	for _, id := range slices.Concat(slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got))) {
		if got[id] != want[id] {
			t.Fatalf("%s:\n got %s\nwant %s", id, got[id], want[id])
		}
	}
}
