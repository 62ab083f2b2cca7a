package format

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// A write is the last store of data, while nothing may have read it.
type write struct {
	spot
	size int
	data Number
	at   ast.Node
}

func (r *run) noteWrite(to span, size int, data Number, at ast.Node) {
	last, now := r.lastWrite, write{r.first(to), size, data, at}
	// An array in a struct may be a copy, and what is global or unknown may be a device.
	isPlain := to.field.Role != Member && (to.isZero || to.isGiven)
	if r.lastWrite = now; !isPlain || data.isConstant() {
		r.lastWrite = write{}
		return
	}
	isKnown := func(o Overwrite) bool { return o.At == at }
	isSamePlace := last.spot == now.spot && last.size == size
	if isSamePlace && last.at != at && !last.data.equals(data) && !slices.ContainsFunc(r.Overwrites, isKnown) {
		r.Overwrites = append(r.Overwrites, Overwrite{at, last.at})
	}
}

func (r *run) noteFit(call *sketch.Node, s span, size int) {
	slice := call.Args[1]
	length, isConstant := constantOf(s.length)
	isCutToSize := slice.Op == sketch.Slice && slice.Args[2].Op != sketch.Absent
	isKnown := func(m Misfit) bool { return m.Call == call.Syntax() }
	if r.isOwnCode() && r.unrolling == 0 && isCutToSize && isConstant && length != size && !slices.ContainsFunc(r.Misfits, isKnown) {
		r.Misfits = append(r.Misfits, Misfit{call.Syntax(), slice.Syntax(), length, size})
	}
}

func (r *run) noteCopy(call *sketch.Node, to, from span) {
	spare, isKnown := constantOf(to.length.Minus(from.length))
	_, isFixed := constantOf(from.length)
	isRest := call.Args[0].Op == sketch.Slice && call.Args[0].Args[2].Op == sketch.Absent && to.start != fixed(0)
	if !r.isOwnCode() || r.unrolling > 0 || !isKnown || spare >= 0 || isFixed || !isRest || !to.isZero || to.buffer == from.buffer {
		return
	}
	// With nothing in front of it, a copy to a slice of the same length moves the bytes up.
	whole := span{to.buffer, fixed(0), to.start.Plus(to.length)}
	if whole.length != from.length || len(r.contentsOf(whole)) > 0 {
		r.CutCopies = append(r.CutCopies, CutCopy{call.Syntax(), -spare})
	}
}

// A suspect is a shortfall, unless the bytes from its end on, of which there are extra, are looked at.
type suspect struct {
	Shortfall
	end   span
	extra linear.Form
}

func (r *run) noteSlice(slice *sketch.Node, text span, start, end linear.Form) {
	_, isFixed := constantOf(end.Minus(start))
	_, endsAtConstant := constantOf(end)
	if !r.isOwnCode() || r.unrolling > 0 || start == fixed(0) || isFixed || endsAtConstant {
		return
	}
	for _, taken := range r.state.decisions.recent() {
		for _, room := range taken.tells().room {
			if room.form.IsValid() && room.form == text.length.Minus(start).Minus(end) {
				r.suspects = append(r.suspects, suspect{Shortfall{slice.Syntax(), room.test}, text.from(end), start})
				return
			}
		}
	}
}

// noteReach notes where an index or a slice starts.
func (r *run) noteReach(s span) { r.reached = append(r.reached, s) }

func (r *run) judgeSuspects() {
	for _, s := range r.suspects {
		isBehind := func(access span) bool {
			distance, isKnown := constantOf(access.start.Minus(s.end.start))
			extra, isFixed := constantOf(s.extra)
			return access.buffer == s.end.buffer && isKnown && distance >= 0 && (!isFixed || distance < extra)
		}
		if !slices.ContainsFunc(r.reached, isBehind) {
			r.Shortfalls = append(r.Shortfalls, s.Shortfall)
		}
	}
}
