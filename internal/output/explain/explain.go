// Package explain shows what is known about each expression of a file, and why.
package explain

import (
	"fmt"
	"go/ast"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/lint"
)

// An Explanation is what the explain command prints for a file, or for one of its lines.
type Explanation struct {
	*File
	// name is the file's name for the user, and line is 0 for the whole file.
	name string
	line int

	chosen kit.Set
	items  []item
	// findings holds those of the line, and those that are held back.
	findings []lint.Finding
	// fates says what input can do to each run-time check of the line.
	fates []string
	// mapped is the name of the function that starts on the line, if that has a map.
	mapped *ast.Ident
	drawn  []diagram.Format
}

// New analyses the file of pass that the user knows as path. name is how to print it.
func New(pass *analysis.Pass, path, name string, line int, chosen kit.Set) (*Explanation, error) {
	e := &Explanation{File: Open(pass).File(path), name: name, line: line, chosen: chosen}
	if e.File == nil {
		return nil, fmt.Errorf("%s is not compiled in this build", name)
	}
	if last := e.position(e.file.Syntax.FileEnd).Line; line > last {
		return nil, fmt.Errorf("%s has only %d lines", name, last)
	}
	units := e.units
	if line != 0 {
		units = e.unitsOn(line, line)
	}
	for _, unit := range units {
		items, err := e.solve(unit)
		if err != nil {
			return nil, err
		}
		e.items = append(e.items, items...)
	}
	if line == 0 {
		return e, nil
	}
	e.items = slices.DeleteFunc(e.items, func(it item) bool { return !e.isOnLine(it.expr) })
	e.findings = slices.DeleteFunc(lint.Explain(e.trails, e.formats, e.file, units, chosen), func(f lint.Finding) bool {
		return !e.isOnLine(f.Node)
	})
	e.fates = e.describeFates(units, e.isOnLine, e.findings)
	e.mapped, e.drawn = e.mapOn(line)
	if len(e.items)+len(e.findings)+len(e.fates)+len(e.drawn) == 0 {
		return nil, fmt.Errorf("%s:%d has no integer or boolean expression that is not a constant", name, line)
	}
	return e, nil
}

func (e *Explanation) isOnLine(n ast.Node) bool {
	if binary, ok := n.(*ast.BinaryExpr); ok && e.position(binary.OpPos).Line == e.line {
		return true
	}
	return e.position(n.Pos()).Line == e.line
}
