package memory_test

import (
	"go/types"
	"slices"
	"testing"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/memory"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

// scene declares what the cases store to. Each case is the body of f.
const scene = `
type T struct { a, b, closed int; next *T; row [4]int }
type U struct { a int }
var g, h int
func lend(*T)
func f(p, q *T, u *U, n *int, s, r []int, i int) { `

type unlowered struct{}

func (unlowered) NodeOf(ssa.Value) ir.ID                { return ir.None }
func (unlowered) FixedIndex(c *ssa.Const) (int64, bool) { return c.Int64(), true }

func (unlowered) IsClosed(v *types.Var) bool { return v.Name() == "closed" }

// The nodes of the cell that the first store fills.
const address, content ir.ID = 1, 2

// afterFirstStore returns a model that knows what the first store wrote, and the addresses of all the stores.
func afterFirstStore(t *testing.T, imports, body string) (*memory.Model, []ssa.Value) {
	t.Helper()
	pass := snippet.Pass(t, imports+scene+body+" }")
	program := ssa.NewProgram(pass.Fset, 0)
	for _, imported := range pass.Pkg.Imports() {
		program.CreatePackage(imported, nil, nil, true)
	}
	pkg := program.CreatePackage(pass.Pkg, pass.Files, pass.TypesInfo, false)
	pkg.Build()
	var addresses []ssa.Value
	for _, instr := range pkg.Func("f").Blocks[0].Instrs {
		if store, ok := instr.(*ssa.Store); ok {
			addresses = append(addresses, store.Addr)
		}
	}
	m := memory.New(new(ir.Func), unlowered{}, imports != "")
	m.Remember(address, content, m.PlaceOf(addresses[0]))
	return m, addresses
}

func TestWhichStoresMayOverlap(t *testing.T) {
	const unsafe = `import _ "unsafe"`
	for _, c := range []struct {
		imports, body string
		overlap       bool
	}{
		{"", "p.a = 1; p.a = 2", true},
		{"", "p.a = 1; p.b = 2", false},
		{"", "p.a = 1; q.a = 2", true},
		{"", "p.a = 1; q.b = 2", false},
		{"", "p.a = 1; u.a = 2", true},
		{"", "p.a = 1; *n = 2", true},
		{"", "p.a = 1; *p = *q", true},
		{"", "p.row[0] = 1; p.row[1] = 2", false},
		{"", "p.row[0] = 1; p.row[i] = 2", true},
		{"", "s[0] = 1; r[1] = 2", true},
		{"", "g = 1; h = 2", false},
		{"", "g = 1; *n = 2", true},
		{"", "fresh := make([]int, i); fresh[0] = 1; s[0] = 2", false},
		{"", "var own T; own.a = 1; p.next.a = 2", false},
		{"", "var lent T; lent.a = 1; lend(&lent); p.next.a = 2", true},
		{"", "*n = 1; p.next = nil", false},
		{"", "p.closed = 1; *n = 2", false},
		{"", "p.closed = 1; q.closed = 2", true},
		{"", "p.closed = 1; *q = T{}", true},
		{unsafe, "*n = 1; p.next = nil", true},
	} {
		m, addresses := afterFirstStore(t, c.imports, c.body)
		m.ForgetAliases(m.PlaceOf(addresses[1]))
		if forgotten := m.Content(address) == ir.None; forgotten != c.overlap {
			t.Errorf("%s %s: overlap = %t", c.imports, c.body, forgotten)
		}
	}
}

func TestWhatSurvivesACallThatKeepsOneField(t *testing.T) {
	for body, survives := range map[string]bool{
		"p.a = 1":                           true,
		"p.b = 1":                           false,
		"*n = 1":                            false,
		"var v T; v.b = 1":                  true,
		"var v T; v.b = 1; lend(&v)":        false,
		"v := 1; go func() { _ = v + 1 }()": true,
		"v := 1; go func() { v++ }()":       false,
	} {
		m, _ := afterFirstStore(t, "", body)
		m.ForgetAllBut(func(v *types.Var, _ *types.Struct) bool { return v.Name() == "a" })
		if got := m.Content(address) == content; got != survives {
			t.Errorf("%s: survives = %t", body, got)
		}
	}
}

func TestAPointerMadeWithUnsafeIsForged(t *testing.T) {
	m, addresses := afterFirstStore(t, `import "unsafe"`, "p.a = 1; (*U)(unsafe.Pointer(p)).a = 2")
	if plain, cast := m.PlaceOf(addresses[0]).IsForged(), m.PlaceOf(addresses[1]).IsForged(); plain || !cast {
		t.Errorf("forged: %t without a cast, %t with one", plain, cast)
	}
}

func TestTheOldestCellGivesWay(t *testing.T) {
	m, addresses := afterFirstStore(t, "", "p.a = 1")
	const newest = 1000
	for id := address + 1; id <= newest; id++ {
		m.Remember(id, content, m.PlaceOf(addresses[0]))
	}
	if m.Content(address) != ir.None || m.Content(newest) != content {
		t.Errorf("the oldest cell holds %d, the newest %d", m.Content(address), m.Content(newest))
	}
}

func TestWhatIsKnownWhereTwoPathsMeet(t *testing.T) {
	const one, two, merged ir.ID = 1, 2, 3
	for _, c := range []struct{ left, right, want ir.ID }{{one, one, one}, {one, two, merged}, {one, ir.None, ir.None}} {
		code := &ir.Func{Nodes: slices.Repeat([]ir.Node{{Type: ir.Type{Kind: ir.Word}}}, 4)}
		code.LayOut([][]int32{{1, 2}, {3}, {3}, nil})
		m := memory.New(code, unlowered{}, false)
		for block, stored := range []ir.ID{ir.None, c.left, c.right, ir.None} {
			m.Enter(int32(block), func([]ir.ID) ir.ID { return merged })
			if stored != ir.None {
				m.Remember(address, stored, new(memory.Place))
			}
			m.Leave(int32(block))
		}
		if got := m.Content(address); got != c.want {
			t.Errorf("%d and %d meet in %d, want %d", c.left, c.right, got, c.want)
		}
	}
}
