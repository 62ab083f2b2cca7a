package summary

import (
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

func TestWhatAFunctionPromisesOtherPackages(t *testing.T) {
	for _, c := range []struct{ code, has, lacks string }{
		{"func F(b []byte) int { return len(b) / 2 }", "2*r0 <= a0", ""},
		{"func F(b []byte, n int) bool { return n < len(b) }", "1 <= r0 => a1 < a0; ", ""},
		{"func F(b []byte) []byte { return b[4:] }", "r0 + 4 <= a0", ""},
		{"func F(n int) int { return n + 4 }", "0 <= a0 && a0 <= 288230376151711744 => a0 + 4 <= r0", "; a0 + 4 <= r0"},
		{`import "errors"; func F(n int) error { if n > 9 { return errors.New("") }; return nil }`, "r0 <= 0 => a0 <= 9", ""},
		{"func F(n int, e error) error { if n > 9 { return e }; return nil }", "", "9"},
		{"func F(n int) (ok bool) { defer func() { ok = true }(); return n < 9 }", "", "8"},
		{"type T struct{ b []byte }; func (t *T) F() int { return len(t.b) }", "0 <= r0", "a1"},
		{`import "strconv"; func F(n int) (uint64, error) { return strconv.ParseUint("", 0, n) }`, "8 <= a0 && a0 <= 8 => r0 <= 255", ""},
	} {
		p := New(snippet.Pass(t, c.code))
		got := p.describe(snippet.Unit(t, p.Source, "F")).Contract + "; "
		if !strings.Contains(got, c.has) || c.lacks != "" && strings.Contains(got, c.lacks) {
			t.Errorf("%s: got %s; want %q and not %q", c.code, got, c.has, c.lacks)
		}
	}
}
