package directive

import "go/ast"

// lines is a range of lines. The zero value is empty.
type lines struct{ first, last int }

func (d *Directives) linesOf(n ast.Node) lines {
	return lines{d.file.Line(n.Pos()), d.file.Line(n.End())}
}

func (l lines) holds(line int) bool { return l.first <= line && line <= l.last }

func (l lines) meets(other lines) bool { return l.first <= other.last && other.first <= l.last }

func (l lines) join(other lines) lines {
	if other == (lines{}) {
		return l
	}
	return lines{min(l.first, other.first), max(l.last, other.last)}
}
