// Package flags reports constants that do not work as the bits that they are used for.
package flags

import (
	_ "embed"
	"go/ast"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

//go:embed flags.md
var page string

// Check is the flags check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Warning, Default: true,
	Rules: slices.Concat(countedSilences.Rules(), straySilences.Rules()), File: inspect,
	Profile: kit.Profile{Title: "ConstantIsNoFlag", Precision: kit.High, Tags: []string{"correctness"}},
}

// An inquiry looks at one file, with what the whole package does with its constants.
type inquiry struct {
	*kit.Pass
	*survey
	file *source.File
}

func inspect(c *kit.Pass, pkg *source.Package, file *source.File) {
	q := inquiry{c, source.Memo(pkg, newSurvey), file}
	for _, g := range q.groups {
		if g.isPartial {
			continue
		}
		if !g.hasCount && g.file == file {
			q.inspectSet(g)
		}
		if !q.inspectNumbers(g) && g.hasCount {
			q.inspectCounted(g)
		}
	}
}

func (q inquiry) report(node ast.Node, predicate string, d diagram.Diagram) {
	q.Add(kit.Finding{Node: node, Message: q.file.Quote(node) + " " + predicate, Diagram: d})
}

func (m *member) constant() diagram.Constant {
	return diagram.Constant{Label: m.name.Name, Value: m.value}
}

func isOneBit(value uint64) bool { return bits.OnesCount64(value) == 1 }
