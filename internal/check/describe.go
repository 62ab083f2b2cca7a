package check

import (
	"fmt"
	"go/ast"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/flow"
	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/internal/source"
	"github.com/bitlint/bitlint/lattice"
)

// Decimal prints a bit pattern as a number of its type.
func Decimal(x uint64, width int, sign lattice.Sign) string {
	if sign == lattice.Signed {
		return strconv.FormatInt(int64(ir.Extend(x, width, sign)), 10)
	}
	return strconv.FormatUint(x, 10)
}

// Bounds returns the smallest and the largest member of v in decimal.
func Bounds(v lattice.Value, sign lattice.Sign) (lo, hi string) {
	if sign == lattice.Signed {
		smin, smax := v.Signed()
		return strconv.FormatInt(smin, 10), strconv.FormatInt(smax, 10)
	}
	umin, umax := v.Unsigned()
	return strconv.FormatUint(umin, 10), strconv.FormatUint(umax, 10)
}

func hex(x uint64) string {
	if x < 2 {
		return strconv.FormatUint(x, 10)
	}
	return fmt.Sprintf("0x%02x", x)
}

// inRange completes "x is ...".
func inRange(v lattice.Value, sign lattice.Sign) string {
	lo, hi := Bounds(v, sign)
	if lo == hi {
		return lo
	}
	return fmt.Sprintf("in [%s, %s]", lo, hi)
}

// describe completes "x ..." with the shortest account of v that shows its bits.
func describe(v lattice.Value, sign lattice.Sign) string {
	lo, hi := v.Unsigned()
	unknown := v.Bits().Z() & v.Bits().O()
	smin, smax := v.Signed()
	switch {
	case sign == lattice.Signed && smin < 0 && v == lattice.SignedRange(v.Width(), smin, smax):
	case lo == hi:
		return "is " + hex(lo)
	case bits.OnesCount64(unknown) == 1:
		return fmt.Sprintf("is %s or %s", hex(lo), hex(hi))
	case v != lattice.UnsignedRange(v.Width(), lo, hi):
		return "has the bits " + pattern(v.Bits())
	}
	return "is " + inRange(v, sign)
}

// pattern prints bits, and abbreviates a long run of equal ones at the top.
func pattern(b lattice.Bits) string {
	text := b.String()
	run := 1
	for run < len(text) && text[run] == text[0] {
		run++
	}
	if len(text) <= 16 || run < 8 {
		return text
	}
	return "…" + text[(run-2)&^3:]
}

// fact says what is known of an operand: "x&8 is 0 or 0x08".
func (c *context) fact(s site, o operand) string {
	return c.text(o.expr) + " " + describe(c.value(s, o.id), c.Sign(o.id))
}

// typeName names the type of the result of an operation.
func (c *context) typeName(s site) string {
	e, ok := s.Syntax.(ast.Expr)
	if !ok {
		e = s.x
	}
	return c.nameOfType(e)
}

func (c *context) nameOfType(e ast.Expr) string { return c.pkg.TypeName(c.typeOf(e)) }

func always(outcome bool) string { return "is always " + strconv.FormatBool(outcome) }

// Counterexample words operands for which the operation of a step overflows,
// as in "a=200, b=56 wraps to 0". It is empty if none is found.
func Counterexample(facts *flow.Facts, file *source.File, step int32) string {
	witness := facts.Witness(step)
	if witness == nil {
		return ""
	}
	s := &facts.Steps[step]
	x, y := ir.Operands(s.Syntax)
	var given []string
	for _, o := range []struct {
		operand
		value uint64
	}{{operand{s.X, x}, witness.X}, {operand{s.Y, y}, witness.Y}} {
		if o.expr != nil && !facts.IsConst(o.id) {
			given = append(given, file.Quote(o.expr)+"="+Decimal(o.value, facts.Width(o.id), facts.Sign(o.id)))
		}
	}
	o, _ := facts.Operation(s.Node)
	result, _ := o.Eval(witness.X, witness.Y, 0)
	return strings.TrimSpace(strings.Join(slices.Compact(given), ", ") + " wraps to " + Decimal(result, o.Width, o.Sign))
}
