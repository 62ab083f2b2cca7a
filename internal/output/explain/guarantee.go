package explain

import (
	"fmt"
	"go/token"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// guarantees says what the callers, or the stores, make sure of a value that is read.
func (e *File) guarantees(at point, id ir.ID) []string {
	if n := &at.Nodes[id]; n.Op == ir.Len || n.Op == ir.Cap {
		longest := at.Nodes[n.X].Type.Longest(at.WordSize)
		if _, most := at.At(at.step, id).Unsigned(); most == longest && longest < ir.Ones(at.WordSize)>>1 {
			return []string{"the address space holds no more"}
		}
		id = n.X
	}
	i := slices.IndexFunc(at.Reads, func(read ir.Read) bool { return read.Node == id })
	if i < 0 {
		return nil
	}
	variable, census := at.Reads[i].Variable, e.whole.Summaries.Census
	value := e.whole.Holds(variable)
	if value.Width() == 0 || value.IsTop() {
		return nil
	}
	var places []token.Pos
	for _, s := range census.Sources(variable) {
		places = append(places, s.At.Pos())
	}
	bound := limit(value, at.Sign(id))
	if at.Nodes[id].Type.Kind == ir.Length {
		bound = "a length of " + bound
	}
	switch {
	case len(places) == 0:
		return []string{"nothing stores to " + variable.Name()}
	case census.Owner(variable) != nil:
		return []string{fmt.Sprintf("every caller passes %s: %s", bound, e.lines(places))}
	}
	return []string{fmt.Sprintf("from zero, every store to %s leaves %s: %s", variable.Name(), bound, e.lines(places))}
}

func limit(v lattice.Value, sign lattice.Sign) string {
	switch lo, hi := wording.Bounds(v, sign); lo {
	case hi:
		return lo
	case "0":
		return "at most " + hi
	default:
		return lo + " to " + hi
	}
}

// lines lists places by line, with the file where that is another.
func (e *File) lines(places []token.Pos) string {
	const most = 6
	var names []string
	for _, pos := range places {
		position := e.position(pos)
		name := strconv.Itoa(position.Line)
		if e.pkg.FileAt(pos) != e.file {
			name = filepath.Base(position.Filename) + ":" + name
		}
		names = append(names, name)
	}
	if names = slices.Compact(names); len(names) == 1 && strings.Contains(names[0], ":") {
		return names[0]
	} else if len(names) == 1 {
		return "line " + names[0]
	}
	if len(names) > most {
		return fmt.Sprintf("lines %s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return "lines " + strings.Join(names, ", ")
}
