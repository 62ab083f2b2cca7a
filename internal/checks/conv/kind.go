package conv

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
)

// The kinds of conversion.
const (
	length    kit.Kind = "length"
	sign      kit.Kind = "sign"
	narrowing kit.Kind = "narrowing"
)

func kindOf(c *kit.Pass, s view.Site) kit.Kind {
	switch {
	case isLength(c, s.Left):
		return length
	case c.IsOperation(s.Node) && c.Width(s.Node) >= c.Width(s.X):
		return sign
	}
	return narrowing
}

func isLength(c *kit.Pass, e ast.Expr) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok {
		return false
	}
	builtin, ok := c.Package.Named(call.Fun).(*types.Builtin)
	return ok && (builtin.Name() == "len" || builtin.Name() == "cap")
}

// skipMarks holds, for each kind, the member of a kit.Set that leaves it out. A mark has no hooks.
// Being part of the choice of checks, it reaches every driver and every cache key as they do.
var skipMarks = map[kit.Kind]*kit.Check{length: skipMark(length), sign: skipMark(sign), narrowing: skipMark(narrowing)}

func skipMark(kind kit.Kind) *kit.Check {
	return &kit.Check{Page: kit.Page{Name: "conv-skip=" + string(kind)}}
}

// A Skip lists the kinds that the check leaves alone. It is the -conv-skip flag.
type Skip []string

// String implements flag.Value.
func (s *Skip) String() string { return strings.Join(*s, ",") }

// Set implements flag.Value. It takes a comma-separated list, which may be empty.
func (s *Skip) Set(list string) error {
	names := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
	if i := slices.IndexFunc(names, func(name string) bool { return skipMarks[kit.Kind(name)] == nil }); i >= 0 {
		return fmt.Errorf("unknown kind of conversion %q; the kinds are %s, %s and %s", names[i], length, sign, narrowing)
	}
	*s = names
	return nil
}

// From returns a choice of checks without these kinds.
func (s *Skip) From(chosen kit.Set) kit.Set {
	if !chosen[Check] {
		return chosen
	}
	chosen = maps.Clone(chosen)
	for _, name := range *s {
		chosen[skipMarks[kit.Kind(name)]] = true
	}
	return chosen
}

// IsSkipped reports whether a choice of checks leaves out the kind of a finding.
func IsSkipped(f kit.Finding, chosen kit.Set) bool {
	return f.Check == Check && chosen[skipMarks[f.Kind]]
}
