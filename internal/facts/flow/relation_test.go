package flow_test

import (
	"slices"
	"testing"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

var deep = flow.World{WordSize: 64, Deep: true}

func TestWhatRelationsGive(t *testing.T) {
	const open = "anything"
	for _, c := range []struct{ name, body, want string }{
		{"a chain of guards", "if i < j && j < len(s) { see(i+2 <= len(s)) }", "true"},
		{"a sum that may wrap", "if i+j <= len(s) && j >= 0 { see(i <= len(s)) }", open},
		{"a sum that may not", "if i >= 0 && i < 99 && i+int(b) <= len(s) { see(len(s)-i >= int(b)) }", "true"},
		{"an inequality", "if i <= j && i != j { see(i < j) }", "true"},
		{"an inequality first", "if i != j && i <= j { see(i < j) }", "true"},
		{"multiples", "if i >= 0 && i%4 == 0 && len(s)%4 == 0 && i < len(s) { see(i+4 <= len(s)) }", "true"},
		{"a quotient", "if i >= 0 && i/8 < len(s) { see(i < 8*len(s)) }", "true"},
		{"a negative quotient", "if i/8 == j { see(8*j <= i) }", open},
		{"a rounding", "see(u - u&^7)", "[0, 7]"},
		{"a bounds check", "_ = s[i]; see(i < len(s))", "true"},
		{"a slice may grow", "_ = s[:i]; see(i <= len(s))", open},
		{"slicing", "t := s[i:]; see(len(t)+i == len(s))", "true"},
		{"append", "see(len(append(s, 1, 2)) - len(s))", "[2, 2]"},
		{"the address space", "see(len(s)>>56)", "[0, 1]"},
		{"a clamp", "if i < 0 { return }; if i > len(s) { i = len(s) }; see(len(s)-i >= 0)", "true"},
		{"the least of two", "if i >= 0 && j > i && len(s) > i { see(min(j, len(s))-i >= 0) }", "true"},
		{"two ways with one relation", "if b > 0 { _ = s[i] } else if i >= len(s) { return }; see(i < len(s))", "true"},
		{"an offset in a loop", "n := 0; for n+2 <= len(s) { n += 2 }; see(len(s) - n)", "[0, 1]"},
		{"a counter", "n := 0; for _, x := range s { if x > b { n++ } }; see(len(s)-n >= 0)", "true"},
		{"a faster counter", "n := 0; for _, x := range s { n += int(x & 1); n++ }; see(n <= len(s))", open},
		{"a shrinking slice", "n, t := 0, s; for len(t) > 0 { t = t[1:]; n++ }; see(n == len(s))", "true"},
		{"loops in loops", "n := 0; for n < len(s) { for n < len(s) && s[n] > b { n++ }; n++ }; see(n - len(s))", "[0, 1]"},
		{"halving", "l, h := 0, len(s); for l < h { if m := (l+h)/2; s[m] < b { l = m+1 } else { h = m } }; see(l == h)", "true"},
		{"a counter that wraps", "n := b; for range s { n++ }; see(n >= b)", open},
	} {
		if got := look(t, deep, c.body).String(); got != c.want {
			t.Errorf("%s: %s: got %s, want %s", c.name, c.body, got, c.want)
		}
	}
}

func TestOnlyGuardsRelateOutsideADeepWorld(t *testing.T) {
	for body, want := range map[string]string{
		"if i < j && j < len(s) { see(i < len(s)) }": "true",
		"_ = s[i]; see(i < len(s))":                  "anything",
		"see(len(s)>>56 > 1)":                        "anything",
	} {
		if got := look(t, thisBuild, body).String(); got != want {
			t.Errorf("%s: got %s, want %s", body, got, want)
		}
	}
}

func TestRelationsNameWhatAProofUsed(t *testing.T) {
	s := look(t, deep, "if u < v && i < j && j <= len(s) { see(i < len(s)) }")
	var got []string
	for _, r := range s.Relations(s.computed) {
		got = append(got, r.Form.Inequality(func(v linear.Var) string { return string("bcuvijs"[slices.Index(s.Func.Inputs, ir.ID(v))]) }))
	}
	if slices.Sort(got); !slices.Equal(got, []string{"i < j", "j <= s"}) {
		t.Errorf("got %q", got)
	}
}
