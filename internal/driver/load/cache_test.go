package load

import (
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/driver/cache"
)

// A remark is a fact that holds the comment above a package clause.
type remark struct{ Text string }

func (*remark) AFact() {}

// A chain is a module in which c imports b, and b imports a.
type chain struct {
	*testing.T
	dir, cacheDir string
	// during is called in each visit.
	during func(Visit)
	// heard is the remark of a, as c last saw it.
	heard string
}

const sourceOfA = "// one\npackage a\n\ntype T int\n\nfunc F() int { return 1 }\n"

func newChain(t *testing.T) *chain {
	c := &chain{T: t, dir: t.TempDir(), cacheDir: t.TempDir(), during: func(Visit) {}}
	c.write("go.mod", "module m\n\ngo 1.26\n")
	c.write("a/a.go", sourceOfA)
	c.write("a/a_plan9.go", "package a\n")
	c.write("b/b.go", "package b\n\nimport \"m/a\"\n\nvar V a.T\n")
	c.write("c/c.go", "package c\n\nimport \"m/b\"\n\nvar V = b.V\n")
	return c
}

func (c *chain) write(name, content string) {
	name = filepath.Join(c.dir, name)
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		c.Error(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
		c.Error(err)
	}
}

// expect walks from c, and checks which packages are visited.
func (c *chain) expect(want string) {
	c.Helper()
	roots, err := List(Query{Dir: c.dir, Patterns: []string{"./c"}})
	if err != nil {
		c.Fatal(err)
	}
	store, err := cache.Open(c.cacheDir)
	if err != nil {
		c.Fatal(err)
	}
	var mu sync.Mutex
	var visited []string
	walker := Walker{Cache: store, FactTypes: []analysis.Fact{new(remark)}, Visit: func(v Visit) func() {
		mu.Lock()
		defer mu.Unlock()
		visited = append(visited, v.Package.Name)
		c.during(v)
		v.Pass.ExportPackageFact(&remark{strings.TrimSpace(v.Pass.Files[0].Doc.Text())})
		if v.IsRoot {
			var fact remark
			v.Pass.ImportPackageFact(v.Pass.Pkg.Scope().Lookup("V").Type().(*types.Named).Obj().Pkg(), &fact)
			c.heard = fact.Text
		}
		return func() {}
	}}
	if failures := walker.Walk(roots); len(failures) > 0 {
		c.Fatal(failures)
	}
	if slices.Sort(visited); strings.Join(visited, "") != want {
		c.Errorf("visited %q, want %q", visited, want)
	}
}

func TestAnEditReachesOnlyAsFarAsItMatters(t *testing.T) {
	c := newChain(t)
	c.expect("abc")
	if c.expect("c"); c.heard != "one" {
		t.Errorf("the cached fact of an indirect import is %q", c.heard)
	}
	c.write("a/a.go", "\n\n"+strings.Replace(sourceOfA, "return 1", "return 2", 1)+"\nfunc hidden() {}\n")
	c.expect("ac")
	c.write("a/a_plan9.go", "package a\n\nconst other = 1\n")
	c.expect("ac")
	c.write("b/b_test.go", "package b\n")
	c.expect("bc")
	c.write("a/a.go", sourceOfA+"\nfunc G() {}\n")
	c.expect("abc")
	c.write("a/a.go", strings.Replace(sourceOfA, "one", "two", 1))
	if c.expect("abc"); c.heard != "two" {
		t.Errorf("the changed fact of an indirect import is %q", c.heard)
	}
	c.write("go.mod", "module m\n\ngo 1.21\n")
	c.expect("abc")
}

func TestKeysAreOfContentAlone(t *testing.T) {
	c := newChain(t)
	name, then := filepath.Join(c.dir, "a/a.go"), time.Unix(1e9, 0)
	backdate := func() {
		if err := os.Chtimes(name, then, then); err != nil {
			t.Fatal(err)
		}
	}
	c.expect("abc")
	backdate()
	c.expect("c")
	c.write("a/a.go", strings.Replace(sourceOfA, "one", "two", 1))
	backdate()
	c.expect("abc")

	elsewhere := newChain(t)
	elsewhere.cacheDir = c.cacheDir
	elsewhere.expect("c")
}

func TestAFileThatChangesUnderAVisitIsNotCached(t *testing.T) {
	c := newChain(t)
	c.during = func(v Visit) {
		for _, name := range v.Pass.IgnoredFiles {
			c.write("a/a_plan9.go", "package a // changed\n")
			if _, err := v.Pass.ReadFile(name); err != nil {
				t.Error(err)
			}
		}
	}
	c.expect("abc")
	c.during = func(Visit) {}
	c.write("a/a_plan9.go", "package a\n")
	c.expect("abc")
}

// The damage keeps the size, so it shows only when an importer needs the entry.
func TestDamagedExportsAreMadeAgain(t *testing.T) {
	c := newChain(t)
	c.expect("abc")
	entries, err := filepath.Glob(filepath.Join(c.cacheDir, "*", "*-d"))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range entries {
		content, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		content[len(content)/2]++
		if err := os.WriteFile(name, content, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if c.expect("abc"); c.heard != "one" {
		t.Errorf("the fact of an indirect import is %q", c.heard)
	}
	c.expect("c")
}
