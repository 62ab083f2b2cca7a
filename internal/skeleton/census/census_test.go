package census_test

import (
	"go/types"
	"slices"
	"testing"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

func TestWhetherAllWritersOfVAreInSight(t *testing.T) {
	for code, want := range map[string]bool{
		"var v int; func F() { v = 1 }":                   true,
		"var v int; func F() *int { return &v }":          false,
		"import _ \"unsafe\"\n//go:linkname v\nvar v int": false,

		"type T struct{ v int }; func F(t *T) { t.v = 1 }":                                  true,
		"type T struct{ v int }; func F(t *T) *int { return &t.v }":                         false,
		"type T struct{ v N }; type N int; func (*N) inc() {}; func F(t *T) { t.v.inc() }":  false,
		"type T struct{ v N }; type N int; func (N) get() {}; func F(t *T) { t.v.get() }":   true,
		`import "unsafe"; type T struct{ v int }; func F(p unsafe.Pointer) { _ = (*T)(p) }`: false,

		"func f(v int) {}; func F() { f(1) }":            true,
		"func f(v int) {}":                               false,
		"func G(v int) {}; func F() { G(1) }":            false,
		"func f(v int) {}; func F() { f(1) }; var G = f": false,

		"type T int; func (T) m(v int) {}; func F(t T) { t.m(1) }":                             true,
		"type T int; func (T) m(v int) {}; func F(t T) { t.m(1) }; type I interface{ m(int) }": false,
		"type T int; func (T) m(v int) {}; func F(t T) { t.m(1) }; var G = T.m":                false,
	} {
		pkg := snippet.Source(t, code)
		if got := census.New(pkg).IsClosed(snippet.Variable(t, pkg, "v")); got != want {
			t.Errorf("%s: closed = %t", code, got)
		}
	}
}

func TestSourcesOfV(t *testing.T) {
	for code, want := range map[string][]string{
		"var v = 1; func f() { v = 2; v += 3; v++ }":                      {"1", "2", "v + 3", "no value"},
		"type T struct{ u, v int }; var a, b = T{1, 2}, &T{v: 3}":         {"2", "3"},
		"func f(u, v int) {}; func g() { f(1, 2); f(3, 4) }":              {"2", "4"},
		"func f() (v int) { _ = func() int { return 1 }; return 2 }":      {"2"},
		"type T int; func (v T) m() {}; func f(t T) { t.m() }":            {"t"},
		"func f(s []int) { for _, v := range s { _ = v } }":               {"s"},
		"var v []byte; func fill([]byte); func f() { v[0] = 1; fill(v) }": {"1", "fill(v)"},
	} {
		pkg := snippet.Source(t, code)
		var got []string
		for _, s := range census.New(pkg).Sources(snippet.Variable(t, pkg, "v")) {
			if s.Value == nil {
				got = append(got, "no value")
			} else {
				got = append(got, types.ExprString(s.Value))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}

func TestWhatACallMayWrite(t *testing.T) {
	const scene = `import "math/bits"
type T struct{ closed, Open, sibling int }
func set(t *T) { t.closed = bits.Len(1) }
func unseen()
func f(t *T, p *int, c chan int) { `
	for _, c := range []struct {
		body                                  string
		writesNothing, keepsClosed, keepsOpen bool
	}{
		{"n := bits.Len(1); n++", true, true, true},
		{"t.sibling = 1", false, true, true},
		{"t.Open++", false, true, false},
		{"set(t)", false, false, true},
		{"*p = 1", false, true, false},
		{"*t = T{}", false, false, false},
		{"<-c", false, false, false},
		{"unseen()", false, false, false},
		{"f(t, p, c)", false, false, false},
	} {
		pkg := snippet.Source(t, scene+c.body+" }")
		all, f := census.New(pkg), snippet.Unit(t, pkg, "f").Func
		owner := pkg.Types.Scope().Lookup("T").Type().Underlying().(*types.Struct)
		got := c
		got.writesNothing = all.WritesNothing(f)
		got.keepsClosed, got.keepsOpen = all.Keeps(f, owner.Field(0), owner), all.Keeps(f, owner.Field(1), owner)
		if got != c {
			t.Errorf("got %+v, want %+v", got, c)
		}
	}
}

func TestCallersAndDispatchers(t *testing.T) {
	pkg := snippet.Source(t, `func f(int) {}
func direct() { f(1) }
func indirect(g func(int), unlike func(string)) { g(2); unlike("") }`)
	all, f := census.New(pkg), snippet.Unit(t, pkg, "f").Func
	for want, calls := range map[string][]census.Call{"f(1)": all.Callers(f), "g(2)": all.Dispatchers(f)} {
		if len(calls) != 1 || types.ExprString(calls[0].Expr) != want {
			t.Errorf("got %d calls, want only %s", len(calls), want)
		}
	}
}

func TestOtherFilesOfThePackage(t *testing.T) {
	const plain = "package a\n\nvar v int\n"
	for _, c := range []struct {
		name, content string
		closed        bool
	}{
		{"a_test.go", "package a\n\nvar p = &v\n\nfunc init() { v = 1 }\n", true},
		{"a.s", "// It may store to ·v.\n", false},
	} {
		pkg := source.NewPackage(snippet.Passes(t, snippet.Files{"a.go": plain, c.name: c.content})[0], nil)
		all, v := census.New(pkg), snippet.Variable(t, pkg, "v")
		if all.IsClosed(v) != c.closed || len(all.Sources(v)) > 0 {
			t.Errorf("beside %s: closed = %t, with %d sources", c.name, all.IsClosed(v), len(all.Sources(v)))
		}
	}
}
