package trail

import (
	"go/types"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/input/formula"
)

// A class says who decides a value.
type class uint8

// The later ones are the less fit for a witness.
const (
	chosen  class = iota // by input
	pending              // by input or not, as the callers will show
	own                  // by the program, under invariants that are not known
	opaque
)

func (j *judge) classOf(leaf *expr) class {
	c, ok := j.classes[leaf]
	if !ok {
		c = j.classify(leaf)
		j.classes[leaf] = c
	}
	return c
}

func (j *judge) classify(leaf *expr) class {
	origin := leaf.Origin()
	// Bytes that a library hands out have room to spare.
	if leaf.Kind == formula.Capacity && origin.Kind != formula.Param {
		return opaque
	}
	switch origin.Kind {
	case formula.Read:
		return j.classOfRead(origin)
	case formula.Derived:
		return j.classOfStretch(origin.X)
	case formula.Param:
		return j.classOfGiven(leaf)
	case formula.Global:
		return own
	case formula.Unknown:
		if j.isInBuffer(leaf) || j.isFree && leaf.Kind == formula.Length {
			return chosen
		}
	}
	return opaque
}

// classOfGiven takes a parameter or a part of one.
func (j *judge) classOfGiven(leaf *expr) class {
	origin := leaf.Origin()
	// A receiver holds what its maker has let in.
	isReceiver := origin.Number == 0 && j.fn.Signature.Recv() != nil
	isText := origin.Origins.Has(formula.FromText) && !isReceiver && !j.isWritten(origin)
	// What a decoder leaves in a field is input, whoever has called it.
	isGivenInput := j.isEntry || j.d.failure == gives && j.canRefuse()
	switch {
	case j.isFree, isText && isGivenInput, j.isInBuffer(leaf) && (j.isRoot || j.readsThroughCursor()):
		return chosen
	case isText || j.isInBuffer(leaf):
		return pending
	}
	return own
}

// readsThroughCursor reports whether a decoder fails for what a buffer in a field holds, whatever its length.
// Callers hand such a buffer on to be read, and do not look at its bytes first.
func (j *judge) readsThroughCursor() bool {
	return j.buffer.Kind == formula.Field && j.canRefuse() && !slices.ContainsFunc(j.direct, isLength) && len(j.direct) > 0 &&
		!slices.ContainsFunc(j.direct, func(leaf *expr) bool { return leaf.Kind == formula.Param })
}

func (j *judge) isInBuffer(leaf *expr) bool {
	return j.buffer != nil && isWithin(leaf, j.buffer)
}

func (j *judge) classOfStretch(stretch *expr) class {
	if stretch == nil || stretch.Kind != formula.Stretch || !stretch.X.IsPath() {
		return opaque
	}
	if c := j.classOf(stretch.X); c != own {
		return c
	}
	return opaque
}

func (j *judge) classOfRead(read *expr) class {
	if read.X == nil || j.wasLookedAt(read) {
		return opaque
	}
	switch reader := read.X.Unwrapped(); {
	case reader.Kind == formula.Boxed:
		return j.classOfStretch(reader.X)
	case !reader.IsPath() || reader.Kind == formula.Object || reader.Variable != nil && isWritable(reader.Variable.Type()):
		return opaque
	case reader.Variable != nil && j.readsOwnBytes(reader.Variable):
		return opaque
	case reader.Kind == formula.Param && !j.isRoot:
		return pending
	}
	return chosen
}

// isWritable recognises a bytes.Buffer, which gives back what the program has put in.
func isWritable(t types.Type) bool {
	return strings.TrimPrefix(t.String(), "*") == "bytes.Buffer"
}

// wasLookedAt reports whether a read may give again what a guard has seen.
func (j *judge) wasLookedAt(read *expr) bool {
	var earlier []*expr
	j.Walk(func(e *expr) bool {
		if e.Kind == formula.Read {
			earlier = append(earlier, e)
		}
		return e.Kind != formula.Read && e.Origins.Has(formula.Carries)
	}, read.Y)
	if len(earlier) == 0 {
		return false
	}
	isEarlier := func(seen *expr) bool {
		if seen.Kind == formula.Stretch {
			seen = seen.X
		}
		return slices.Contains(earlier, seen.Origin())
	}
	return slices.ContainsFunc(earlier, func(e *expr) bool { return e.X == nil }) ||
		slices.ContainsFunc(j.d.guards, func(g guard) bool { return slices.ContainsFunc(j.Reach(g.holds, g.shield), isEarlier) })
}

// isWritten reports whether the function stores to the elements of a slice, or of an array behind a pointer.
func (r *run) isWritten(text *expr) bool {
	return slices.ContainsFunc(r.written, func(address *expr) bool {
		owner := address.Owner()
		return owner == text || owner.Kind == formula.Base && owner.X == text
	})
}

// bufferOf returns the bytes that a demand is about if the function tests their length, or nil.
func (r *run) bufferOf(d *demand) (buffer *expr) {
	for _, leaf := range r.Leaves(d.fails, d.limit) {
		for part := leaf; part.Kind >= formula.Content && part.Kind <= formula.IsNil; part = part.X {
			isText := r.texts[part.X] || part.X == textOfByte(leaf) || part.X.Origins.Has(formula.FromText|formula.FromRead)
			if isText && r.isMeasured(part.X, d) && !r.isWritten(part.X) && (buffer == nil || part == leaf) {
				buffer = part.X
			}
		}
	}
	return buffer
}

// isMeasured reports whether the function tests the length of some text, or a callee on the way does and so guards the bytes at fault.
func (r *run) isMeasured(text *expr, d *demand) bool {
	if r.measured[text] {
		return true
	}
	isOfText := func(leaf *expr) bool { return leaf.Kind == formula.Element && isWithin(leaf, text) }
	testsText := func(g guard) bool { return r.testsLength(g, text) }
	return slices.ContainsFunc(r.Leaves(d.fails), isOfText) && slices.ContainsFunc(d.guards, testsText)
}

func (r *run) testsLength(g guard, text *expr) bool {
	return isWritten(g.at) && g.holds.Op.IsOrder() && slices.Contains(r.Leaves(g.holds), r.Length(text))
}

// textOfByte returns the slice or the string that a leaf is a byte of, or nil.
func textOfByte(leaf *expr) *expr {
	if leaf.Kind == formula.Element && leaf.Type == formula.Byte && leaf.X.Kind == formula.Content && leaf.X.X.Kind == formula.Base {
		return leaf.X.X.X
	}
	return nil
}

// wholeBuffer returns what a buffer is a part of, or nil if that is no input.
func (r *run) wholeBuffer(buffer *expr) *expr {
	if buffer == nil {
		return nil
	}
	if buffer = buffer.Plain(); buffer.Kind == formula.Slice && buffer.X.Owner().Kind == formula.Base {
		buffer = buffer.X.Owner().X
	}
	isOwn := buffer.Variable != nil && r.fillsItself(buffer.Variable)
	if !buffer.IsPath() || isOwn || r.isWritten(buffer) {
		return nil
	}
	return buffer
}
