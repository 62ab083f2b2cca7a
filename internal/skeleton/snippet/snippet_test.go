package snippet_test

import (
	"testing"

	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

type note struct{ Text, hidden string }

func (*note) AFact() {}

func TestFactsReachImportersAsGobLeavesThem(t *testing.T) {
	passes := snippet.Passes(t, snippet.Files{
		"a.go":       "package a\n\nimport \"m/dep\"\n\nvar _ = dep.Ones\n",
		"dep/dep.go": "package dep\n\nimport \"math/bits\"\n\nvar Ones = bits.OnesCount(7)\n",
	})
	dep, top := passes[0], passes[1]
	dep.ExportObjectFact(dep.Pkg.Scope().Lookup("Ones"), &note{"kept", "lost"})
	imported := top.Pkg.Imports()[0]
	var got note
	if !top.ImportObjectFact(imported.Scope().Lookup("Ones"), &got) || got != (note{Text: "kept"}) {
		t.Errorf("got %+v", got)
	}
	if top.ImportPackageFact(imported, &got) {
		t.Error("got a fact that nobody exported")
	}
}
