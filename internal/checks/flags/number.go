package flags

import (
	"fmt"
	"math"
	"path/filepath"

	"github.com/bitlint/bitlint/internal/kit/diagram"
)

// inspectNumbers looks for a constant that is both a bit's number and a mask, and reports whether the group has one.
func (q inquiry) inspectNumbers(g *group) (found bool) {
	numbers, masks := map[*member][]use{}, map[*member][]use{}
	for _, u := range g.uses {
		if u.role == numbered && u.value < 64 {
			numbers[u.member] = append(numbers[u.member], u)
		} else if u.role == tested || u.role == set {
			masks[u.member] = append(masks[u.member], u)
		}
	}
	for _, m := range g.members {
		asNumber, asMask := numbers[m], masks[m]
		isAmongNumbers := m.isCounted && len(numbers) > 1 && len(masks) == 1
		switch {
		case len(asMask) == 0 || len(asNumber) == 0 && !isAmongNumbers || isNamedUnion(m):
			continue
		case len(asNumber) == 0:
			q.reportUse(asMask[0], fmt.Sprintf(
				"uses %s as a mask, and the constants beside it are bits' numbers; did you mean 1<<%[1]s?", m.name.Name))
		case isOneBit(m.value) && (len(masks) > len(numbers) || len(asMask) > len(asNumber) || m.isSpelledAsBits()):
			q.reportUse(asNumber[0], fmt.Sprintf("uses %s as a bit's number, and %s as a mask; did you mean %[1]s alone?",
				m.name.Name, q.place(asMask[0])))
		default:
			q.reportUse(asMask[0], fmt.Sprintf("uses %s as a mask, and %s as a bit's number; did you mean 1<<%[1]s?",
				m.name.Name, q.place(asNumber[0])))
		}
		found = true
	}
	return found
}

func (q inquiry) reportUse(u use, predicate string) {
	if u.file == q.file {
		bit := diagram.Constant{Label: "1<<" + u.name.Name, Value: 1 << u.value}
		q.report(u.at, predicate, diagram.OfConstants("bits that the two uses mean", math.MaxUint64, u.constant(), bit))
	}
}

func (q inquiry) place(u use) string {
	position := q.pkg.Fset.Position(u.at.Pos())
	if u.file != q.file {
		return fmt.Sprintf("line %d of %s", position.Line, filepath.Base(position.Filename))
	}
	return fmt.Sprintf("line %d", position.Line)
}
