package machine

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// modelRaw answers for another package's function whose summary says that it only puts bytes together.
func (m *library) modelRaw(fn *types.Func, args []value) value {
	for _, arg := range args {
		if text, ok := arg.(slice); ok && !m.consume(text) {
			return nil
		}
		_, isText := arg.(slice)
		n, isNumber := arg.(number)
		if isNumber && n.Traits.Has(term.Data) || !isText && traitsOf(arg, deepestTrait).Has(term.Opaque) {
			return nil
		}
	}
	m.guess()
	m.HasSkippedDecoder = true
	m.touched = append(m.touched, 0)
	known := m.program.Results(&ir.Call{Callee: fn}, nil, flow.World{WordSize: m.program.Source.WordSize})
	var results []value
	for i, result := range slices.Collect(fn.Signature().Results().Variables()) {
		switch isRaw := m.program.ImportedInput(fn).Raw>>i&1 != 0; {
		case isRaw && i < len(known):
			results = append(results, m.freeNumber(result.Type(), known[i]))
		case isRaw:
			results = append(results, m.freeNumber(result.Type(), lattice.Value{}))
		default:
			results = append(results, m.unknownFrom(result.Type(), 0))
		}
	}
	return pack(results)
}

// consume gives up the first bytes of a slice to code that is not run, if the run has not looked at them.
func (m *library) consume(text slice) bool {
	const longestWord = 8
	from, start, ok := m.untouched(text, longestWord)
	if !ok || from.banned != "" || !m.Insist(m.Apply(ir.Ge, text.length, m.word(longestWord))) {
		return false
	}
	m.obscure(from, start, longestWord)
	return true
}
