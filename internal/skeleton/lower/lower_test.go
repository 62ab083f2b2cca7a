package lower_test

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// declarations follow each snippet. namedCallees describes the functions.
const declarations = `
type T struct{ a, b int }
func exit()
func pure()
func getter(*T) int
func setB(x *T) { x.b = 3 }
func other() int
`

type namedCallees struct{}

func (namedCallees) NoReturn(fn *types.Func, _ *source.File) bool {
	return fn != nil && fn.Name() == "exit"
}
func (namedCallees) Pure(fn *types.Func) bool     { return fn.Name() == "pure" }
func (namedCallees) Tells(*types.Func) bool       { return false }
func (namedCallees) IsNeverNil(types.Object) bool { return false }
func (namedCallees) Effect(fn *types.Func) census.Effect {
	return map[string]census.Effect{"pure": census.Computes, "getter": census.Answers}[fn.Name()]
}

// build returns the plain skeleton of the function f.
func build(t *testing.T, code string) *ir.Func { return buildAt(t, lower.Plain, code) }

func buildAt(t *testing.T, depth lower.Depth, code string) *ir.Func {
	t.Helper()
	pkg := snippet.Source(t, code+declarations)
	builder := lower.Builder{Package: pkg, Callees: namedCallees{}, Census: census.New(pkg, namedCallees{}), Depth: depth}
	return builder.Build(snippet.Unit(t, pkg, "f"))
}

// results returns the nodes that the last return gives.
func results(f *ir.Func) (ids []ir.ID) {
	for _, b := range f.Blocks {
		if b.Returns {
			ids = b.Results
		}
	}
	return ids
}

var opNames = map[ir.Op]string{
	ir.Add: "add", ir.And: "and", ir.Min: "min", ir.Rotate: "rotate", ir.Convert: "convert", ir.Phi: "phi", ir.Lookup: "lookup",
	ir.Sub: "sub", ir.Len: "len", ir.Sequence: "sequence", ir.Runes: "runes", ir.Ne: "ne",
}

// spell writes a node that is in no loop as a term. The inputs are x, y and z, and ? is any other value.
func spell(f *ir.Func, id ir.ID) string {
	n := f.Nodes[id]
	switch input := slices.Index(f.Inputs, id); {
	case input >= 0:
		return string("xyz"[input])
	case n.Op == ir.Const:
		return fmt.Sprint(n.Aux)
	case opNames[n.Op] == "":
		return "?"
	}
	var operands []string
	for _, operand := range append([]ir.ID{n.X, n.Y}, n.Edges...) {
		if operand != ir.None {
			operands = append(operands, spell(f, operand))
		}
	}
	if n.Op == ir.Phi || n.Op.Commutes() {
		slices.Sort(operands)
	}
	return opNames[n.Op] + "(" + strings.Join(operands, ", ") + ")"
}

func TestWhatAResultIsMadeOf(t *testing.T) {
	for _, c := range []struct{ name, code, want string }{
		{"operators", "func f(x, y int) int { return x&3 + y }", "add(and(3, x), y)"},
		{"branches", "func f(x int) int { n := 1; if x > 0 { n = 2 }; return n }", "phi(1, 2)"},
		{"conversion", "func f(x int) byte { return byte(x) }", "convert(x)"},
		{"change of name", "type N int; func f(x int) N { return N(x) }", "x"},
		{"min of three", "func f(x, y, z int) int { return min(x, y, z) }", "min(min(x, y), z)"},
		{"intrinsic", `import "math/bits"; func f(x uint32) uint32 { return bits.RotateLeft32(x, 3) }`, "rotate(x, 3)"},
		{"table", "var table = [2]byte{1, 2}; func f(x int) byte { return table[x] }", "lookup(x)"},
		{"written table", "var table = [2]byte{1, 2}; func f(x int) byte { table[0]++; return table[x] }", "?"},
		{"path that exits", "func f(x int) int { n := 1; if x > 0 { n = 2; exit() }; return n }", "1"},
		{"stored field", "func f(x *T, y int) int { x.a = y; x.b = 2; return x.a }", "y"},
		{"stored on each path", "func f(x *T, y bool) int { x.a = 1; if y { x.a = 2 }; return x.a }", "phi(1, 2)"},
		{"stored on one path", "func f(x *T, y bool) int { if y { x.a = 1 }; return x.a }", "?"},
		{"stored under another name", "func f(x, y *T) int { x.a = 1; y.a = 2; return x.a }", "?"},
		{"across a call", "func f(x *T) int { x.a = 1; other(); return x.a }", "?"},
		{"across a pure call", "func f(x *T) int { x.a = 1; pure(); return x.a }", "1"},
		{"across a receive", "func f(x *T, y chan int) int { x.a = 1; <-y; return x.a }", "?"},
		{"across a loop that stores it", "func f(x *T, y int) int { x.a = 1; for x.b < y { x.a = 2 }; return x.a }", "?"},
		{"across a loop that does not", "func f(x *T, y int) int { x.a = 1; for x.b < y { x.b++ }; return x.a }", "1"},
		{"across a loop that polls", "func f(x *T) int { x.a = 1; for x.b&1 == 0 {}; return x.a }", "?"},
		{"before a call in one statement", "func f(x *T) int { x.a = 1; return x.a + other() }", "add(?, ?)"},
	} {
		f := build(t, c.code)
		if got := spell(f, results(f)[0]); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestEqualComputationsShareANode(t *testing.T) {
	for code, want := range map[string]bool{
		"func f(x int) (int, int) { return x & 3, x & 3 }":                                true,
		"func f(x, y int) (int, int) { return x + y, y + x }":                             true,
		"func f(x, y int) (int, int) { return x - y, y - x }":                             false,
		"func f(x *T) (int, int) { return x.a, x.a }":                                     true,
		"func f(x []byte) (int, int) { n := len(x); other(); return n, len(x) }":          true,
		"func f(x map[int]int) (int, int) { n := len(x); other(); return n, len(x) }":     false,
		"func f(x chan int) (int, int) { return <-x, <-x }":                               false,
		"func f(x []byte, i int) (byte, byte) { b := x[i]; x[0] = 1; return b, x[i] }":    false,
		"func f(x []byte) (byte, byte) { b := x[1]; x[0] = 1; return b, x[1] }":           true,
		"func f(x, y []byte) (byte, byte) { b := x[1]; copy(y, \"ab\"); return b, x[1] }": false,
		"func f(x T) (int, int) { a := x.a; func() { x.a++ }(); return a, x.a }":          false,
		"func f(x T) (int, int) { a := x.a; func() { println(x.a) }(); return a, x.a }":   true,
	} {
		if ids := results(build(t, code)); (ids[0] == ids[1]) != want {
			t.Errorf("%s: got nodes %v, want shared = %t", code, ids, want)
		}
	}
}

func TestConstantsKnowWhetherTheyDependOnTheBuild(t *testing.T) {
	for constant, want := range map[string]source.Constancy{
		"8":                     source.Fixed,
		"math.MaxInt32":         source.Fixed,
		"math.MaxInt":           source.WordLimit,
		"int(unsafe.Sizeof(x))": source.Varying,
	} {
		f := build(t, `import ("math"; "unsafe"); var _ = unsafe.Sizeof(math.Pi); func f(x int) int { return x - `+constant+` }`)
		if got := f.Nodes[f.Nodes[results(f)[0]].Y]; got.Op != ir.Const || got.Constancy != want {
			t.Errorf("%s: got %+v, want constancy %d", constant, got, want)
		}
	}
}

func TestWhatMayPanicIsAStep(t *testing.T) {
	for code, kind := range map[string]ir.StepKind{
		"func f(x int, y []byte) byte { return y[x] }":    ir.Index,
		"func f(x int, y []byte) []byte { return y[x:] }": ir.Bound,
		"func f(x int) []byte { return make([]byte, x) }": ir.Size,
	} {
		f := build(t, code)
		if !slices.ContainsFunc(f.Steps, func(s ir.Step) bool { return s.Kind == kind && s.Node == f.Inputs[0] }) {
			t.Errorf("%s: no step of kind %d tests x", code, kind)
		}
	}
}

func TestShapeOfAFunction(t *testing.T) {
	loops := func(f *ir.Func) bool { return slices.ContainsFunc(f.Links, ir.Link.IsBack) }
	isOff := func(f *ir.Func) bool { return slices.ContainsFunc(f.Blocks, func(b ir.Block) bool { return b.Off }) }
	isIrreducible := func(f *ir.Func) bool { return f.Irreducible }
	recovers := func(f *ir.Func) bool { return f.MayRecover }
	captures := func(f *ir.Func) bool { return slices.Equal(f.Closures[0].Captured, f.Inputs) }
	for _, c := range []struct {
		name    string
		has     func(*ir.Func) bool
		yes, no string
	}{
		{"a loop", loops, "for x > 0 { x-- }", "for x > 0 { exit() }"},
		{"a block that is off", isOff, "const debug = false; if debug { other() }", "if x > 0 { other() }"},
		{"two ways into a loop", isIrreducible, "if x > 0 { goto b }; a: x--; b: if x > 1 { goto a }", "a: x--; if x > 1 { goto a }"},
		{"a recovery", recovers, "defer func() { recover() }()", "defer func() { other() }()"},
		{"a settled capture", captures, "go func() { println(x) }()", "go func() { println(x) }(); x++"},
	} {
		for body, want := range map[string]bool{c.yes: true, c.no: false} {
			if got := c.has(build(t, "func f(x int) { "+body+" }")); got != want {
				t.Errorf("%s: has %s = %t", body, c.name, got)
			}
		}
	}
}

func TestTrafficNamesWhatIsReadAndWritten(t *testing.T) {
	f := buildAt(t, lower.Whole, "var total int; func g(n int) {}; func f(x *T) { total = x.a; g(1) }")
	var written []string
	for _, v := range f.Variables {
		written = append(written, v.Name())
	}
	if !slices.Equal(written, []string{"total", "n"}) {
		t.Errorf("it writes %v, want total and n", written)
	}
	if !slices.ContainsFunc(f.Reads, func(r ir.Read) bool { return r.Variable.Name() == "a" }) {
		t.Errorf("it reads %v, want a", f.Reads)
	}
}

func TestWhatADeeperSkeletonAdds(t *testing.T) {
	for _, c := range []struct {
		depth      lower.Depth
		code, want string
	}{
		{lower.Plain, "func f(x []byte, y int) []byte { return x[y:] }", "sequence(sub(len(x), y))"},
		{lower.Plain, "func f(x []byte) []byte { return append(x, 1, 2) }", "?"},
		{lower.Measured, "func f(x []byte) []byte { return append(x, 1, 2) }", "sequence(add(len(sequence(2)), len(x)))"},
		{lower.Measured, `func f(x string) string { return x + "abc" }`, "sequence(add(3, len(x)))"},
		{lower.Measured, "func f(x string) []rune { return []rune(x) }", "runes(len(x))"},
		{lower.Measured, "func f(x error) bool { return x != nil }", "ne(0, x)"},
		{lower.Plain, "func f(x *T) int { x.a, x.b = 1, 2; setB(x); return x.a + x.b }", "add(?, ?)"},
		{lower.Measured, "func f(x *T) int { x.a, x.b = 1, 2; setB(x); return x.a + x.b }", "add(1, ?)"},
		{lower.Measured, "func f(x *T, y []int) int { x.a = 1; y[0] = 2; return x.a }", "?"},
		{lower.Whole, "func f(x *T, y []int) int { x.a = 1; y[0] = 2; return x.a }", "1"},
		{lower.Whole, "func f(x *T, y []T) int { x.a = 1; y[0] = T{}; return x.a }", "?"},
	} {
		f := buildAt(t, c.depth, c.code)
		if got := spell(f, results(f)[0]); got != c.want {
			t.Errorf("%s at depth %d: got %s, want %s", c.code, c.depth, got, c.want)
		}
	}
}

func TestAGetterIsAskedAgainOnlyAfterAChange(t *testing.T) {
	for between, want := range map[string]bool{
		"": true, "pure()": true, "var n [2]int; n[len(y)]++": true,
		"x.b = 1": false, "other()": false, "setB(x)": false, "y[1] = 2": false, "delete(y, 1)": false, "x = new(T)": false,
	} {
		f := buildAt(t, lower.Measured, "func f(x *T, y map[int]int) (int, int) { a := getter(x); "+between+"; return a, getter(x) }")
		if ids := results(f); (ids[0] == ids[1]) != want {
			t.Errorf("%s: got nodes %v, want shared = %t", between, ids, want)
		}
	}
}

func TestPairedFieldsAreKeptWhereOtherCodeCanLook(t *testing.T) {
	for body, want := range map[string]string{
		"_ = x.a - x.b":                        "E",
		"x.a, x.b = x.b-x.a, y":                "EK",
		"x.a = x.b; x.b = 9 / y":               "EKK",
		"x.a = x.b; other(); _ = x.b":          "EKE",
		"x.a = x.b; z.b = 1":                   "EKEK",
		"*x = T{a: y}; _ = x.a - x.b":          "KE",
		"x = &T{a: other(), b: y}; x.a -= x.b": "K",
	} {
		got := ""
		for _, step := range buildAt(t, lower.Related, "func f(x, z *T, y int) { "+body+" }").Steps {
			got += map[ir.StepKind]string{ir.Expect: "E", ir.Keep: "K"}[step.Kind]
		}
		if got != want {
			t.Errorf("%s: got the steps %s, want %s", body, got, want)
		}
	}
}
