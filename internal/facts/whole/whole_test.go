package whole_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/facts/whole"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

// holds asks one whole package about each of the variables in turn, and returns the last answer.
func holds(t *testing.T, code string, names ...string) (answer string) {
	t.Helper()
	summaries := summary.New(snippet.Pass(t, code))
	facts := whole.New(summaries)
	for _, name := range names {
		answer = "unknown"
		if v := facts.Holds(snippet.Variable(t, summaries.Source, name)); v.Width() != 0 && !v.IsTop() {
			lo, hi := v.Signed()
			answer = fmt.Sprintf("[%d, %d]", lo, hi)
		}
	}
	for _, err := range summaries.Failures {
		t.Error(err)
	}
	return answer
}

func TestWhatVHolds(t *testing.T) {
	for _, c := range []struct{ name, code, want string }{
		{"what callers pass", "func f(v int) {}; func F() { f(3); f(9) }", "[3, 9]"},
		{"a guarded argument", "func f(v int) {}; func F(n int) { if n > 0 && n < 8 { f(n) } }", "[1, 7]"},
		{"passed on", "func f(v int) {}; func g(n int) { f(n + 1) }; func F() { g(1); g(4) }", "[2, 5]"},
		{"recursion", "func f(v int) { if v < 10 { f(v + 1) } }; func F() { f(0) }", "[0, 10]"},
		{"a call that cannot run", "func f(v int) {}; func F(b byte) { f(1); if int(b) > 300 { f(2) } }", "[1, 1]"},
		{"only dead callers", "func f(v int) {}; func F(b byte) { if int(b) > 300 { f(2) } }", "unknown"},
		{"an exported function", "func G(v int) {}; func F() { G(1) }", "unknown"},
		{"a function value", "func f(v int) {}; func F() { f(1) }; var G = f", "unknown"},
		{"no variadic argument", "func f(v ...int) {}; func F() { f() }; func G() { f(1, 2) }", "[0, 2]"},
		{"a store by a callee without one", "var v int; func f(a, b int, _ ...int) { v = a }; func F() { f(7, 0) }", "[0, 7]"},
		{"a field, and zero", "type T struct{ v int }; func New(b byte) T { return T{int(b) + 1} }", "[0, 256]"},
		{"a store in a closure", "type T struct{ v int }; func F(t *T) func() { return func() { t.v = 5 } }", "[0, 5]"},
		{"a bounded counter", "type T struct{ v int }; func F(t *T) { if t.v < 100 { t.v++ } }", "[0, 100]"},
		{"an unbounded counter", "type T struct{ v int }; func F(t *T) { t.v++ }", "unknown"},
		{"a field that escapes", "type T struct{ v int }; func F(t *T) *int { t.v = 1; return &t.v }", "unknown"},
		{"a variable of the package", "var v = 4; func F() { v = -2 }", "[-2, 4]"},
		{"a result of a helper", "var v int; func low(n int) int { return n & 15 }; func F(n int) { v = low(n) }", "[0, 15]"},
	} {
		if got := holds(t, c.code, "v"); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestOrderOfQuestionsChangesNoAnswer(t *testing.T) {
	const code = "var a, b int; func F() { if b < 50 { a = b + 1 } }; func G() { b = a }"
	for _, names := range [][]string{{"a"}, {"b"}, {"a", "b"}, {"b", "a"}} {
		if got := holds(t, code, names...); got != "[0, 50]" {
			t.Errorf("asked for %v: got %s, want [0, 50]", names, got)
		}
	}
}

func TestWhatAPairKeeps(t *testing.T) {
	const scene = `type T struct{ pos int; buf []byte }
func (t *T) Peek() byte { return t.buf[t.pos] }
func (t *T) Reset(b []byte) { t.buf, t.pos = b, 0 }
`
	for code, want := range map[string]string{
		"": "pos <= buf; pos <= 8*buf",
		"func (t *T) F() { if t.pos < len(t.buf) { t.pos++ } }":         "pos <= buf; pos <= 8*buf",
		"func (t *T) F() { t.pos = len(t.buf) + 1 }":                    "pos <= buf + 1; pos <= 8*buf + 1",
		"func (t *T) F() { _ = t.buf[t.pos/8]; t.pos++ }":               "pos <= 8*buf",
		"func (t *T) F() { t.pos++ }":                                   "",
		"func (t *T) F(b []byte) { t.pos = len(t.buf); t.buf = b }":     "",
		"func (t *T) F(n int) { t.pos = n; _ = t.buf[n]; t.pos = 0 }":   "",
		"func (t *T) F(n int) { t.pos, t.buf[n] = n, 0 }":               "",
		"func (t *T) F(u *T) { if t.pos < len(t.buf) { u.pos++ } }":     "",
		"func F(b []byte) T { return T{len(b), b} }":                    "pos <= buf; pos <= 8*buf",
		"func F(b []byte) *T { return &T{pos: 99, buf: b} }":            "",
		"func (t *T) F(n int) { func() { t.pos = len(t.buf) + n }() } ": "",
	} {
		summaries := summary.New(snippet.Pass(t, scene+code))
		pair := ir.Pair{snippet.Variable(t, summaries.Source, "pos"), snippet.Variable(t, summaries.Source, "buf")}
		var got []string
		for _, f := range whole.New(summaries).Keeps(pair) {
			got = append(got, f.Inequality(func(v linear.Var) string { return pair[v].Name() }))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}
