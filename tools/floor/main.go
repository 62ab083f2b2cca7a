// Floor is an analyzer that finds nothing. It declares a fact so that drivers
// load dependencies from source, which is the least that bitlint must do.
package main

import (
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/singlechecker"
)

type unused struct{}

func (*unused) AFact() {}

func nothing(*analysis.Pass) (any, error) { return nil, nil }

func main() {
	a := &analysis.Analyzer{Name: "floor", Doc: "find nothing", Run: nothing}
	a.FactTypes = append(a.FactTypes, new(unused))
	singlechecker.Main(a)
}
