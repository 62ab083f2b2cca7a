package flow_test

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"testing"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
	"github.com/bitlint/bitlint/lattice"
)

var thisBuild = flow.World{WordSize: 64}

// A sight is the expression that a case passes to see, in the solved function.
type sight struct {
	*flow.Facts
	// shown is the step that shows it, and computed the last before that to compute it.
	shown, computed int32
	node            ir.ID
}

// look solves a function with the given body.
func look(t *testing.T, world flow.World, body string) sight {
	t.Helper()
	summaries := summary.New(snippet.Pass(t, "func see[T any](T) {}; func f(b, c byte, u, v uint32, i, j int, s []byte) { "+body+" }"))
	unit := snippet.Unit(t, summaries.Source, "f")
	var seen ast.Expr
	for n := range ast.Preorder(unit.Node) {
		if call, ok := n.(*ast.CallExpr); ok && types.ExprString(call.Fun) == "see" {
			seen = call.Args[0]
		}
	}
	if world.Deep {
		summaries = summaries.Measured()
	}
	s := sight{Facts: flow.Solve(summaries.BuildShown(unit), summaries.Config(world))}
	stepOf := func(kind ir.StepKind) int32 {
		return int32(slices.IndexFunc(s.Steps, func(step ir.Step) bool { return step.Kind == kind && step.Syntax == seen }))
	}
	if s.shown, s.computed = stepOf(ir.Show), stepOf(ir.Eval); s.shown < 0 {
		t.Fatalf("%s: no step shows the argument of see", body)
	}
	s.node = s.Steps[s.shown].Node
	return s
}

func (s sight) value() lattice.Value { return s.At(s.shown, s.node) }

func (s sight) String() string {
	if !s.Reaches(s.shown) {
		return "unreachable"
	}
	v := s.value()
	if truth, isFixed := v.Const(); isFixed && v.Width() == 1 {
		return fmt.Sprint(truth == 1)
	}
	if v.IsTop() {
		return "anything"
	}
	if lo, hi := v.Signed(); s.Sign(s.node) == lattice.Signed {
		return fmt.Sprintf("[%d, %d]", lo, hi)
	}
	lo, hi := v.Unsigned()
	return fmt.Sprintf("[%d, %d]", lo, hi)
}

func TestWhatIsKnown(t *testing.T) {
	for _, c := range []struct{ name, body, want string }{
		{"an input", "see(b)", "anything"},
		{"operators", "see(int(b)>>4 + 1)", "[1, 16]"},
		{"a guard", "if i >= 2 && i < 10 { see(i) }", "[2, 9]"},
		{"an early return", "if b > 7 { return }; see(b)", "[0, 7]"},
		{"after the branches meet", "if b > 7 { println() }; see(b)", "anything"},
		{"a guard on what it is made from", "n := int(b) + 1; if b < 10 { see(n) }", "[1, 10]"},
		{"a guard on what is made from it", "if b>>4 == 1 { see(b) }", "[16, 31]"},
		{"a guard on a bit", "if b&1 != 0 { see(b&3 == 2) }", "false"},
		{"a clamp", "if u > 100 { u = 100 }; see(u)", "[0, 100]"},
		{"cases", "switch i { case 3, 5: see(i) }", "[3, 5]"},
		{"guards that contradict", "if b > 7 { if b < 3 { see(b) } }", "unreachable"},
		{"a link that is not taken", "n := 1; if int(b) > 300 { n = 9 }; see(n)", "[1, 1]"},
		{"a counter", "for n := 0; n < 10; n++ { see(n) }", "[0, 9]"},
		{"a counter after its loop", "n := 0; for n < 10 { n++ }; see(n)", "[10, 10]"},
		{"a stride", "for n := 0; n < 100; n += 3 { see(n%3 == 0) }", "true"},
		{"nested loops", "for n := range 4 { for m := range n { see(m) } }", "[0, 2]"},
		{"a walking bit", "for m := uint32(1); m != 0; m <<= 4 { see(m&0xee) }", "[0, 0]"},
		{"a loop with two ways in", "n := 0; if b > 0 { goto l }; k: n = 5; l: if c > 0 { goto k }; see(n)", "[0, 5]"},
		{"a bounds check", "var row [8]int; row[i]++; see(i)", "[0, 7]"},
		{"an order", "if u < v { see(v > u) }", "true"},
	} {
		if got := look(t, thisBuild, c.body).String(); got != c.want {
			t.Errorf("%s: %s: got %s, want %s", c.name, c.body, got, c.want)
		}
	}
}

func TestWorlds(t *testing.T) {
	for _, c := range []struct {
		world      flow.World
		body, want string
	}{
		{flow.World{WordSize: 64}, "see(int(u) >= 0)", "true"},
		{flow.World{WordSize: 32}, "see(int(u) >= 0)", "anything"},
		{flow.World{WordSize: 64, Portable: true}, "var row [8]int; row[i]++; see(i)", "anything"},
	} {
		if got := look(t, c.world, c.body).String(); got != c.want {
			t.Errorf("%s in %+v: got %s, want %s", c.body, c.world, got, c.want)
		}
	}
}

func TestWhatIsProvedNotToOverflow(t *testing.T) {
	for body, want := range map[string]bool{
		"see(b + c)":                            false,
		"see(b&15 + c&15)":                      true,
		"see(b&c + b&^c)":                       true,
		"if u <= v { see(v - u) }":              true,
		"if u <= v { see(u - v) }":              false,
		"if u <= 0xffffffff-v { see(u + v) }":   true,
		"if i < j { see(i + 1) }":               true,
		"if i <= j { see(i + 1) }":              false,
		"for n := range s { see(n + 1) }":       true,
		"if i < 256 { see(byte(i)) }":           false,
		"if i >= 0 && i < 256 { see(byte(i)) }": true,
	} {
		if s := look(t, thisBuild, body); s.Safe(s.computed, prover.Thorough) != want {
			t.Errorf("%s: safe = %t", body, !want)
		}
	}
}

func TestGuardsNameTheTestsThatMatter(t *testing.T) {
	s := look(t, thisBuild, "if b > 9 { return }; if c > 1 { if b > 2 { see(b) } }")
	var got []string
	for _, guard := range s.Guards(s.shown, s.node) {
		got = append(got, fmt.Sprint(types.ExprString(s.Steps[guard.Step].Syntax.(ast.Expr)), " is ", guard.Outcome))
	}
	if want := []string{"b > 2 is true", "b > 9 is false"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
