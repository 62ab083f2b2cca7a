package lint

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/checks/mask"
	"github.com/bitlint/bitlint/internal/kit"
)

// holdIndirect keeps one finding for a mistake that shows both in a map and in its own code. That is the one nearest
// to the cause, unless it is a symptom: a needless mask, whose fix would remove the evidence, or a panic that some input causes.
func holdIndirect(findings []kit.Finding) {
	for i, f := range findings {
		if !f.IsIndirect || isHeld(f) {
			continue
		}
		isThere := func(other kit.Finding) bool {
			meets := func(n ast.Node) bool { return n.Pos() < other.Node.End() && other.Node.Pos() < n.End() }
			return meets(f.Node) || f.Related != nil && meets(f.Related.Node) || slices.ContainsFunc(f.Behind, meets)
		}
		isSymptom := func(other kit.Finding) bool {
			return other.Check == mask.Check || other.Witness != nil && other.Node == f.Node && f.Related != nil
		}
		isCause := func(other kit.Finding) bool {
			isSaid := other.HeldBy == nil || other.HeldBy == ignored
			isEarlier := !other.IsIndirect || other.Related == nil && f.Related != nil
			isOfItsKind := other.Check.Default && (other.Witness == nil || other.Check == f.Check)
			return isOfItsKind && !isSymptom(other) && isSaid && isEarlier && isThere(other)
		}
		if slices.ContainsFunc(findings, isCause) {
			findings[i].HeldBy = sameMistake
			continue
		}
		for j, other := range findings {
			if isSymptom(other) && !isHeld(other) && isThere(other) {
				findings[j].HeldBy = sameMistake
			}
		}
	}
}
