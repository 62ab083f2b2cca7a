package layout

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
)

// inspectNames looks for a parameter or a field that fills two neighbouring places, while the one that is declared
// beside it is never used.
func inspectNames(c *kit.Pass, s view.Site, parts []part) bool {
	shifts := collect(parts, func(p part) int { return p.Shift })
	const leastParts = 3 // one value in both of two places is stretched
	if len(parts) < leastParts || !isPermuted(shifts, 8) && !isPermuted(shifts, 16) {
		return false
	}
	named := func(p part) types.Object { return c.Package.Named(p.Read) }
	for i := 1; i < len(parts); i++ {
		twice, _ := named(parts[i]).(*types.Var)
		others := slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return named(p) == named(parts[i]) })
		isRepeat := twice != nil && c.Text(parts[i-1].Read) == c.Text(parts[i].Read)
		if !isRepeat || len(others) != len(parts)-2 || parts[i].IsMasked || widthOf(parts[i]) == c.Width(s.Node) {
			continue
		}
		declared := declaredWith(c, parts[i].Read, twice)
		// A field that is left out says something only if the value takes all the others.
		if at := slices.Index(declared, twice); at >= 0 && (!twice.IsField() || len(declared) == len(parts)) {
			for _, guess := range [...]slip{{index: i, want: at + 1}, {index: i - 1, want: at - 1}} {
				if guess.want >= 0 && guess.want < len(declared) && isLeftOut(c, declared[guess.want]) {
					p, meant := parts[guess.index], declared[guess.want].Name()
					c.ReportWith(p.Read, fmt.Sprintf("is read twice and %s never; did you mean %[1]s?", meant),
						drawStep(c, parts, c.Width(s.Node), p))
					return true
				}
			}
		}
	}
	return false
}

// declaredWith returns the parameters or the fields that have the type of one, in order.
func declaredWith(c *kit.Pass, use ast.Expr, v *types.Var) []*types.Var {
	var all []*types.Var
	if selector, ok := ast.Unparen(use).(*ast.SelectorExpr); ok && v.IsField() {
		owner := c.TypeOf(selector.X)
		if pointer, ok := owner.Underlying().(*types.Pointer); ok {
			owner = pointer.Elem()
		}
		if fields, ok := owner.Underlying().(*types.Struct); ok {
			all = slices.Collect(fields.Fields())
		}
	} else if c.Unit.Func != nil {
		all = slices.Collect(c.Unit.Func.Signature().Params().Variables())
	}
	return slices.DeleteFunc(all, func(other *types.Var) bool { return !types.Identical(other.Type(), v.Type()) })
}

func isLeftOut(c *kit.Pass, v *types.Var) bool {
	return v.Name() != "_" && !c.Package.Mentions(c.Node, v)
}
