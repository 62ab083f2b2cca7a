// Package repro writes a Go test that panics on a finding's witness. It runs nothing.
package repro

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/format"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/report"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Test returns a test for the finding on a line of the file that the user knows as path.
func Test(pass *analysis.Pass, path string, line int) ([]byte, error) {
	summaries := summary.New(pass)
	pkg := summaries.Source
	file := pkg.FileNamed(path)
	if file == nil {
		return nil, errors.New("the file is not compiled in this build")
	}
	isOnLine := func(n ast.Node) bool {
		return pkg.Fset.PositionFor(n.Pos(), file.Cgo).Line <= line && line <= pkg.Fset.PositionFor(n.End(), file.Cgo).Line
	}
	units := slices.DeleteFunc(slices.Clone(pkg.Units), func(u *source.Unit) bool { return u.File != file || !isOnLine(u.Node) })
	findings, searcher := lint.Witnesses(pass, summaries, file, units)
	obstacle := errors.New("no finding here has a witness")
	for _, f := range findings {
		if !isOnLine(f.Node) {
			continue
		}
		obstacle = fmt.Errorf("%s; bitlint explain shows the run", whyNoTest(f.Witness))
		if f.Witness.Effect != trail.Panics {
			continue
		}
		var plain *witness.Witness
		summaries.Guard(units[0], func() { plain = searcher.Reproduce(f.Witness) })
		if plain != nil && canSpell(pkg.Types, plain) {
			return write(pkg, f, plain)
		}
	}
	for _, unit := range units {
		obstacle = cmp.Or(summaries.Failures[unit], obstacle)
	}
	return nil, obstacle
}

func whyNoTest(w *witness.Witness) string {
	switch {
	case w.Effect != trail.Panics:
		return fmt.Sprintf("the fault is silent (%s), so no test can panic on it", w.Effect)
	case w.IsPartial && w.IsRun:
		return "the run chose a decoded number, and its bytes are not worked out"
	}
	return "found no call with plain values that leads to this panic"
}

func write(pkg *source.Package, f lint.Finding, w *witness.Witness) ([]byte, error) {
	s := newScript(pkg.Types)
	for i, call := range w.Calls {
		s.call(call, i < len(w.Calls)-1)
	}
	at, fault := source.Position(pkg.Fset, f.Node.Pos()), source.Position(pkg.Fset, w.Fault.Pos())
	note := fmt.Sprintf("It panics at %s:%d: %s.", filepath.Base(fault.Filename), fault.Line, w.Cause())
	if w.WordSize() != pkg.WordSize {
		note += " Run it where int has 32 bits, as with GOARCH=386."
	}
	name := s.fresh(fmt.Sprintf("TestRepro_%s_%d", w.Calls[len(w.Calls)-1].Func.Name(), at.Line))
	testing := s.importOf("testing", "testing")
	var text bytes.Buffer
	fmt.Fprintf(&text, "package %s\n\n%s\n", pkg.Types.Name(), s.importBlock())
	fmt.Fprintf(&text, "// %s\n//\n// %s\n", report.Printable(f.Text()), report.Printable(note))
	fmt.Fprintf(&text, "func %s(*%s.T) {\n%s}\n", name, testing, &s.body)
	return format.Source(text.Bytes())
}
