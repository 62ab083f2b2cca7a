package census_test

import (
	"go/types"
	"slices"
	"testing"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// library takes the functions of other packages to compute, and their variables and errors.New not to be nil.
type library struct{}

func (library) Effect(fn *types.Func) census.Effect {
	if fn.Pkg().Name() == "a" {
		return census.Anything
	}
	return census.Computes
}

func (library) IsNeverNil(obj types.Object) bool { return obj.Name() == "New" || obj.Name() == "EOF" }

func TestWhetherAllWritersOfVAreInSight(t *testing.T) {
	for code, want := range map[string]bool{
		"var v int; func F() { v = 1 }":                   true,
		"var v int; func F() *int { return &v }":          false,
		"import _ \"unsafe\"\n//go:linkname v\nvar v int": false,

		`var v = []byte("dev")`: true,
		`var v = "dev"`:         false,
		"import _ \"embed\"\n//go:embed a.go\n\n// A comment.\nvar v []byte": false,
		"import _ \"embed\"\nvar (\nu int\n//go:embed a.go\nv []byte\n)":     false,
		"import _ \"embed\"\n//go:embed a.go\nvar u []byte\nvar v []byte":    true,

		"type T struct{ v int }; func F(t *T) { t.v = 1 }":                                  true,
		"type T struct{ v int }; func F(t *T) *int { return &t.v }":                         false,
		"type T struct{ v N }; type N int; func (*N) inc() {}; func F(t *T) { t.v.inc() }":  false,
		"type T struct{ v N }; type N int; func (N) get() {}; func F(t *T) { t.v.get() }":   true,
		`import "unsafe"; type T struct{ v int }; func F(p unsafe.Pointer) { _ = (*T)(p) }`: false,

		"type T struct{ v int }; type U T; func F[P *T | *U](p P) { _ = (*T)(p) }":                        false,
		`import ("reflect"; _ "unsafe"); type T struct{ v int }; var _ = reflect.ValueOf(&T{}).Pointer()`: false,

		"func f(v int) {}; func F() { f(1) }":            true,
		"func f(v int) {}":                               false,
		"func G(v int) {}; func F() { G(1) }":            false,
		"func f(v int) {}; func F() { f(1) }; var G = f": false,

		"type T int; func (T) m(v int) {}; func F(t T) { t.m(1) }":                             true,
		"type T int; func (T) m(v int) {}; func F(t T) { t.m(1) }; type I interface{ m(int) }": false,
		"type T int; func (T) m(v int) {}; func F(t T) { t.m(1) }; var G = T.m":                false,
	} {
		pkg := snippet.Source(t, code)
		if got := census.New(pkg, library{}).IsClosed(snippet.Variable(t, pkg, "v")); got != want {
			t.Errorf("%s: closed = %t", code, got)
		}
	}
}

func TestSourcesOfV(t *testing.T) {
	for code, want := range map[string][]string{
		"var v = 1; func f() { v = 2; v += 3; v++ }":                      {"1", "2", "v + 3", "no value"},
		"type T struct{ u, v int }; var a, b = T{1, 2}, &T{v: 3}":         {"2", "3"},
		"func f(u, v int) {}; func g() { f(1, 2); f(3, 4) }":              {"2", "4"},
		"func f(v ...int) {}; func g() { f(); f(1) }":                     {"no value", "1"},
		"func f(t, u int, v ...int) {}; func g() { f(1, 2) }":             {"no value"},
		"func f() (v int) { _ = func() int { return 1 }; return 2 }":      {"2"},
		"type T int; func (v T) m() {}; func f(t T) { t.m() }":            {"t"},
		"func f(s []int) { for _, v := range s { _ = v } }":               {"s"},
		"var v []byte; func fill([]byte); func f() { v[0] = 1; fill(v) }": {"1", "fill(v)"},
	} {
		pkg := snippet.Source(t, code)
		var got []string
		for _, s := range census.New(pkg, library{}).Sources(snippet.Variable(t, pkg, "v")) {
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
		all, f := census.New(pkg, library{}), snippet.Unit(t, pkg, "f").Func
		owner := pkg.Types.Scope().Lookup("T").Type().Underlying().(*types.Struct)
		got := c
		got.writesNothing = all.WritesOf(f).Effect() >= census.Reads
		got.keepsClosed = all.WritesOf(f).Keeps(owner.Field(0), owner, all.IsClosed)
		got.keepsOpen = all.WritesOf(f).Keeps(owner.Field(1), owner, all.IsClosed)
		if got != c {
			t.Errorf("got %+v, want %+v", got, c)
		}
	}
}

func TestCallersAndDispatchers(t *testing.T) {
	pkg := snippet.Source(t, `func f(int) {}
func direct() { f(1) }
func indirect(g func(int), unlike func(string)) { g(2); unlike("") }`)
	all, f := census.New(pkg, library{}), snippet.Unit(t, pkg, "f").Func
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
		all, v := census.New(pkg, library{}), snippet.Variable(t, pkg, "v")
		if all.IsClosed(v) != c.closed || len(all.Sources(v)) > 0 {
			t.Errorf("beside %s: closed = %t, with %d sources", c.name, all.IsClosed(v), len(all.Sources(v)))
		}
	}
}

func TestEffectOfF(t *testing.T) {
	const scene = `import ("fmt"; "strings"; "unsafe")
type N int
func (N) String() string { return strings.Repeat(fmt.Sprint(unsafe.Sizeof(1)), 2) }
func f[U ~unsafe.Pointer](m map[int]int, c chan int, s []byte, n N, p *int, raw unsafe.Pointer, u U) { `
	for body, want := range map[string]census.Effect{
		"_ = len(m) + m[1]":                  census.Answers,
		`_ = fmt.Sprint(1, "a", s)`:          census.Answers,
		"for range m {}":                     census.Reads,
		"_ = len(c)":                         census.Reads,
		"_ = uintptr(unsafe.Pointer(p))":     census.Reads,
		"_ = uintptr(raw)":                   census.Reads,
		"_ = *(*uint32)(raw)":                census.Reads,
		"_ = uintptr(u)":                     census.Reads,
		"delete(m, 1)":                       census.Fills,
		"copy(s, s)":                         census.Fills,
		"_ = fmt.Sprint(n)":                  census.Anything,
		`_ = strings.Map(nil, "")`:           census.Anything,
		"_ = fmt.Sprint([]any{n}...)":        census.Anything,
		"defer func() { _ = recover() }()  ": census.Anything,
	} {
		pkg := snippet.Source(t, scene+body+" }")
		if got := census.New(pkg, library{}).WritesOf(snippet.Unit(t, pkg, "f").Func).Effect(); got != want {
			t.Errorf("%s: got effect %d, want %d", body, got, want)
		}
	}
}

func TestWhatIsNeverNil(t *testing.T) {
	const scene = `import ("errors"; "io")
type E struct{}
func (*E) Error() string { return errors.New(io.EOF.Error()).Error() }
`
	for code, want := range map[string]bool{
		`var x = errors.New("")`:                     true,
		"var x error = (*E)(nil)":                    true,
		"var x = io.EOF":                             true,
		"var x error":                                false,
		"var x = io.EOF; func F() { x = nil }":       false,
		"var x = io.EOF; func F() { io.EOF = nil }":  false,
		"func x() error { return &E{} }":             true,
		"func x(e error) error { return e }":         false,
		"func x() error { return x() }":              false,
		"func x[T error](e T) error { return e }":    false,
		"func x() (e error) { e = io.EOF; return }":  false,
		"func x() error { defer x(); return &E{} } ": false,

		"var x = io.EOF; func F() { p := &x; *p = nil }": false,
		"var x = io.EOF; var P = &io.EOF":                false,

		"func x(s func(func() bool)) error { for range s { return &E{} }; return &E{} }":                     true,
		"func x(s []int) (e error) { for range s { return &E{} }; return &E{} }":                             true,
		"func x() (e error) { for range func(y func() bool) { y(); e = nil } { return &E{} }; return &E{} }": false,
	} {
		pkg := snippet.Source(t, scene+code)
		if got := census.New(pkg, library{}).IsNeverNil(pkg.Types.Scope().Lookup("x")); got != want {
			t.Errorf("%s: never nil = %t", code, got)
		}
	}
}

func TestOtherFilesMaySetAnErrorToNil(t *testing.T) {
	const plain = "package a\n\nimport \"io\"\n\nvar v = io.EOF\n\nfunc f() error { return v }\n"
	for _, c := range []struct {
		name, content string
		neverNil      bool
	}{
		{"a_test.go", "package a\n\nvar same = f() == v\n", true},
		{"a_test.go", "package a\n\nfunc init() { v = nil }\n", false},
		{"a_test.go", "package a\n\nvar p = &v\n", false},
		{"a.s", "// It may store to ·v.\n", false},
	} {
		pkg := source.NewPackage(snippet.Passes(t, snippet.Files{"a.go": plain, c.name: c.content})[0], nil)
		for _, name := range []string{"v", "f"} {
			if got := census.New(pkg, library{}).IsNeverNil(pkg.Types.Scope().Lookup(name)); got != c.neverNil {
				t.Errorf("beside %q: %s is never nil = %t", c.content, name, got)
			}
		}
	}
}

func TestPairsAndCells(t *testing.T) {
	pkg := snippet.Source(t, `type T struct{ buf, other []byte; pos, end, Open, alone int }
func (t *T) left() int { return t.end - t.pos }
func (t *T) f(u *T) byte { t.alone++; _ = t.other; return t.buf[t.pos+t.Open] + byte(u.left()) }`)
	all := census.New(pkg, library{})
	var pairs []string
	for _, pair := range all.Pairs(pkg.Types.Scope().Lookup("T").Type().Underlying().(*types.Struct)) {
		pairs = append(pairs, pair[0].Name()+" "+pair[1].Name())
	}
	if want := []string{"pos end", "pos buf"}; !slices.Equal(pairs, want) {
		t.Errorf("got the pairs %q, want %q", pairs, want)
	}
	want := []census.Cell{{Param: 0, Field: 3}, {Param: 0, Field: 2}}
	if cells := all.Cells(snippet.Unit(t, pkg, "left").Func); !slices.Equal(cells, want) {
		t.Errorf("got the cells %v, want %v", cells, want)
	}
}
