package soundness

import (
	"fmt"
	"go/ast"
	"math/big"
	"regexp"
	"strings"
)

// An observation sums up the values that a probe saw. A boolean is 0 or 1.
type observation struct {
	count, overflows int
	// ones and zeros hold the bits that were ever set, and ever clear.
	ones, zeros uint64
	least, most big.Int
	// stride divides the difference of any two values.
	stride big.Int
	// changedX and changedY say whether a result ever differed from each operand.
	changedX, changedY bool
}

func (o *observation) String() string {
	return fmt.Sprintf("%d values in [%d, %d], %d overflowed, bits ever set %#x, ever clear %#x",
		o.count, &o.least, &o.most, o.overflows, o.ones, o.zeros)
}

func (o *observation) isAlways(truth bool) bool {
	if truth {
		return o.zeros&1 == 0
	}
	return o.ones == 0
}

func (o *observation) isWithin(least, most string) bool {
	lo, loOK := new(big.Int).SetString(least, 10)
	hi, hiOK := new(big.Int).SetString(most, 10)
	return loOK && hiOK && lo.Cmp(&o.least) <= 0 && o.most.Cmp(hi) <= 0
}

func (o *observation) isCongruent(residue, modulus string) bool {
	m, ok := new(big.Int).SetString(modulus, 10)
	return ok && new(big.Int).Mod(&o.stride, m).Sign() == 0 && new(big.Int).Mod(&o.least, m).String() == residue
}

func (o *observation) hasBits(pattern string) bool {
	for i, digit := range pattern {
		bit := uint64(1) << (len(pattern) - 1 - i)
		if digit == '0' && o.ones&bit != 0 || digit == '1' && o.zeros&bit != 0 {
			return false
		}
	}
	return true
}

// A fact is a line of `bitlint explain -json`.
type fact struct {
	span
	Expr        string `json:"expr"`
	Bits        string `json:"bits"`
	Min         string `json:"min"`
	Max         string `json:"max"`
	Modulus     string `json:"modulus"`
	Residue     string `json:"residue"`
	Always      *bool  `json:"always"`
	Unreachable bool   `json:"unreachable"`
	Overflow    string `json:"overflow"`
}

// A claim is one thing that bitlint says of a probe, and whether the run bore it out.
type claim struct {
	kind  claimKind
	text  string
	holds bool
}

// A claimKind names a column of the tally.
type claimKind string

const (
	wideValue       claimKind = "values of which nothing is claimed"
	narrowValue     claimKind = "narrow bits or ranges"
	congruence      claimKind = "congruences"
	decidedTruth    claimKind = "decided conditions"
	unreachableCode claimKind = "unreachable expressions"
	noOverflow      claimKind = "impossible overflows"
	certainOverflow claimKind = "certain overflows"
	fixedOutcome    claimKind = "findings: always true or false"
	neverMatches    claimKind = "findings: never matches"
	changesNothing  claimKind = "findings: changes nothing"
	alwaysZero      claimKind = "findings: always 0"
	alwaysOverflows claimKind = "findings: always overflows"
	safeAddition    claimKind = "findings: safeadd"
	silentConv      claimKind = "conversions that conv passes"
	silentMarked    claimKind = "operations that nooverflow passes"
)

func (f fact) claims(seen *observation) []claim {
	switch {
	case f.Unreachable:
		return []claim{{unreachableCode, "is unreachable", seen.count == 0}}
	case f.Always != nil:
		return []claim{{decidedTruth, fmt.Sprint("is always ", *f.Always), seen.isAlways(*f.Always)}}
	case f.Bits == "":
		return []claim{{wideValue, "is a boolean", true}}
	}
	value := claim{wideValue, fmt.Sprintf("is %s in [%s, %s]", f.Bits, f.Min, f.Max), seen.hasBits(f.Bits) &&
		seen.isWithin(f.Min, f.Max)}
	if f.isNarrow() {
		value.kind = narrowValue
	}
	claims := []claim{value}
	if f.Modulus != "" {
		claims = append(claims, claim{congruence, fmt.Sprintf("is %s modulo %s", f.Residue, f.Modulus),
			seen.isCongruent(f.Residue, f.Modulus)})
	}
	switch f.Overflow {
	case "impossible":
		return append(claims, claim{noOverflow, "cannot overflow", seen.overflows == 0})
	case "certain":
		return append(claims, claim{certainOverflow, "always overflows", seen.overflows == seen.count})
	}
	return claims
}

func (f fact) isNarrow() bool {
	t := intType{width: len(f.Bits), signed: strings.HasPrefix(f.Min, "-")}
	return strings.ContainsAny(f.Bits, "01") || f.Min != t.decimal(t.smallest()) || f.Max != t.decimal(t.largest())
}

// A finding is a line of `bitlint -format=json`.
type finding struct {
	span
	Check   string `json:"check"`
	Message string `json:"message"`
	Witness *run   `json:"witness"`
}

var (
	// doubts are findings that say only what may happen or what was meant, which no run can refute.
	// Those with a witness have a test of their own.
	doubts = regexp.MustCompile(`^(conv|nooverflow|overlap|overflow|bounds|length|wordsize|layout|flags): ` +
		`|^lostbits: .* (can be lost|is not a power)|^bittest: .* only (for )?bit 0|^wrap: .* steps over `)
	sumRange = regexp.MustCompile(`the sum is (?:in \[(-?\d+), )?(-?\d+)\]?$`)
)

func (f finding) says(words string) bool { return strings.Contains(f.Message, words) }

// claim reports false for a wording that it does not know.
func (f finding) claim(p *probe) (c claim, known bool) {
	seen := &p.seen
	switch {
	case f.says(" is always true"), f.says(" is always false"):
		return claim{fixedOutcome, f.Message, seen.isAlways(f.says(" is always true"))}, true
	case f.says(" never matches"):
		return claim{neverMatches, f.Message, seen.isAlways(false)}, true
	case f.says(" is always 0"):
		return claim{alwaysZero, f.Message, seen.ones == 0}, true
	case f.says(" always overflows"):
		return claim{alwaysOverflows, f.Message, seen.overflows == seen.count}, true
	case f.says(" changes nothing"), f.says(" changes no bit"):
		return claim{changesNothing, f.Message, p.keptAnOperand()}, true
	case f.Check == "safeadd":
		bounds := sumRange.FindStringSubmatch(f.Message)
		if bounds == nil {
			return claim{safeAddition, f.Message, seen.overflows == 0}, f.says("for any type argument")
		}
		if bounds[1] == "" {
			bounds[1] = bounds[2]
		}
		return claim{safeAddition, f.Message, seen.overflows == 0 && seen.isWithin(bounds[1], bounds[2])}, true
	}
	return claim{}, false
}

// keptAnOperand reports whether the result always equalled an operand that is not a constant.
func (p *probe) keptAnOperand() bool {
	e, ok := p.node.(*ast.BinaryExpr)
	if !ok {
		return !p.seen.changedX
	}
	varies := func(operand ast.Expr) bool { return p.pkg.TypesInfo.Types[operand].Value == nil }
	return !p.seen.changedX && varies(e.X) || !p.seen.changedY && varies(e.Y)
}
