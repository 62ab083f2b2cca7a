package trail

import (
	"go/types"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A function is at fault only for what it could have known, and was there to refuse.

func isLength(leaf *expr) bool { return leaf.Kind == formula.Length }

func (j *judge) isInputLength(leaf *expr) bool { return isLength(leaf) && j.classOf(leaf) == chosen }

// isUnderstood reports whether the failure rests on no invariant between the program's own values.
func (j *judge) isUnderstood() bool {
	owned := slices.DeleteFunc(j.valuesIn(j.d.fails), func(leaf *expr) bool { return j.classOf(leaf) != own })
	if len(owned) == 0 || j.isCutFromBytes() {
		return true
	}
	if len(owned) == 1 && owned[0] == j.d.limit {
		// Whether the room is enough for the input is for the caller to know.
		isOtherOwn := func(leaf *expr) bool { return j.classOf(leaf) == own && leaf != j.leavesOf(j.d.limit)[0] }
		return !slices.ContainsFunc(j.leavesOf(j.d.value), isLength) && !slices.ContainsFunc(j.related, isOtherOwn)
	}
	if j.buffer == nil || j.d.failure != exceeds {
		return false
	}
	// Where the length cancels out, as it does counting from the end, the program's own values decide alone.
	gap := j.Form(j.d.value).Minus(j.Form(j.d.limit))
	if rest := gap.Plus(j.Form(j.Length(j.buffer))); len(rest.Terms()) >= len(gap.Terms()) {
		return false
	}
	// A place in a buffer is the program's own, and one test of the length must speak for all of its parts.
	return slices.ContainsFunc(j.rules, func(r rule) bool {
		return r.at != nil && r.holds.Op.IsOrder() && j.asksForRoom(r, j.Length(j.buffer)) &&
			!slices.ContainsFunc(owned, func(leaf *expr) bool { return !slices.Contains(r.leaves, leaf) })
	})
}

// asksForRoom reports whether a rule holds of a length, and not only if that is short.
func (j *judge) asksForRoom(r rule, length *expr) bool {
	return slices.Contains(r.leaves, length) && !j.limitsFromAbove(r.holds, length)
}

// isExpectedToCheck reports false for a function that takes the length of its input for granted, as its precondition.
func (j *judge) isExpectedToCheck() bool {
	first := slices.IndexFunc(j.direct, j.isInputLength)
	if j.isFree || j.d.failure >= wraps || first < 0 {
		return true
	}
	// How two arguments relate, or how much room one has to grow in, is for the caller to know.
	isOtherArgument := func(leaf *expr) bool {
		return j.isInputLength(leaf) && leaf.X.Kind == formula.Param && leaf != j.direct[first]
	}
	if slices.ContainsFunc(j.direct, isOtherArgument) || j.isRoomToGrow() {
		return false
	}
	isTested := func(leaf *expr) bool { return j.isInputLength(leaf) && leaf.X == j.buffer }
	if slices.ContainsFunc(j.direct, isTested) {
		isWeakTest := func(r rule) bool { return isWritten(r.at) && slices.ContainsFunc(r.leaves, isTested) }
		isTestedLate := j.canRefuse() && !isInternal(j.Source.Types) && j.buffer.Origin().Kind != formula.Unknown
		if isTestedLate || slices.ContainsFunc(j.rules, isWeakTest) {
			return true
		}
	}
	// A length that divides must not be 0, which no caller can tell from the signature.
	dividesByLength := j.d.failure == isZero && isLength(j.d.value)
	isDecoder := j.isEntry && !isInternal(j.Source.Types) && (j.canRefuse() && j.isDecoding(j.direct[first]) || dividesByLength)
	return isDecoder && !slices.ContainsFunc(j.direct, func(leaf *expr) bool { return !isFromArgument(leaf) })
}

// isDecoding reports whether a function makes something of the text whose length is given, and does not only pass it on.
// A list of texts is the caller's own making.
func (j *judge) isDecoding(length *expr) bool {
	text := length.X
	if text.Kind == formula.Param && !ir.IsText(j.fn.Params[text.Number].Type()) {
		return false
	}
	looksInside := func(e *expr) bool { return e.Origins.Has(formula.FromText) && e.Kind != formula.Length }
	returnsPart := func(o *outcome) bool { return slices.ContainsFunc(o.results, looksInside) }
	return j.keepsText || slices.ContainsFunc(j.outcomes, returnsPart) || slices.ContainsFunc(j.tested, func(seen []*expr) bool {
		return slices.ContainsFunc(seen, looksInside)
	})
}

func isFromArgument(leaf *expr) bool {
	for stretchBehind(leaf) != nil {
		leaf = stretchBehind(leaf).X
	}
	return leaf.Origin().Kind == formula.Param
}

func (j *judge) isRoomToGrow() bool {
	if j.d.limit == nil {
		return false
	}
	isCapacity, limit := func(leaf *expr) bool { return leaf.Kind == formula.Capacity }, j.Form(j.d.limit)
	return len(limit.Terms()) == 0 && slices.ContainsFunc(j.Leaves(j.d.limit), isCapacity)
}

// isInternal reports whether all the callers of a package are in sight of its author.
func isInternal(pkg *types.Package) bool {
	return slices.Contains(strings.Split(pkg.Path(), "/"), "internal")
}

func (r *run) canRefuse() bool {
	results := r.fn.Signature.Results()
	return results.Len() > 0 && isError(results.At(results.Len()-1).Type())
}
