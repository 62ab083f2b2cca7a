package summary

import (
	"go/types"
	"math"
	"math/bits"
	"strings"
	"unicode"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A rule gives one result, of the given width, from a call's arguments.
// An argument that is not tracked has width 0.
type rule func(args []lattice.Value, width, wordSize int) lattice.Value

// models holds a rule for each result of the library functions whose
// documentation promises more than their bodies show. A nil rule says nothing.
// Add, Sub, Mul and RotateLeft of math/bits, and copy, are operators instead.
var models = table(map[string][]rule{
	"math/bits: LeadingZeros#":  {onWord(leadingZeros)},
	"math/bits: TrailingZeros#": {onWord(trailingZeros)},
	"math/bits: Len#":           {onWord(bitLength)},
	"math/bits: OnesCount#":     {onWord(onesCount)},
	"math/bits: Reverse#":       {onWord(permuted(bits.Reverse64))},
	"math/bits: ReverseBytes#":  {onWord(permuted(bits.ReverseBytes64))},
	"math/bits: Div#":           {nil, belowLast(lattice.Unsigned)},
	"math/bits: Rem#":           {belowLast(lattice.Unsigned)},

	"strconv: ParseInt":  {parsed(lattice.Signed)},
	"strconv: ParseUint": {parsed(lattice.Unsigned)},

	"unicode/utf8: DecodeRune DecodeRuneInString DecodeLastRune DecodeLastRuneInString": {between(0, unicode.MaxRune),
		between(0, 4)},
	"unicode/utf8: RuneCount RuneCountInString": {atLeast(0)},
	"unicode/utf8: RuneLen":                     {runeLength},
	"unicode/utf8: EncodeRune":                  {between(1, 4)},

	"math/rand: Int Int31 Int63 Rand.Int Rand.Int31 Rand.Int63":                  {atLeast(0)},
	"math/rand: Intn Int31n Int63n Rand.Intn Rand.Int31n Rand.Int63n":            {belowLast(lattice.Signed)},
	"math/rand/v2: Int Int32 Int64 Rand.Int Rand.Int32 Rand.Int64":               {atLeast(0)},
	"math/rand/v2: IntN Int32N Int64N Rand.IntN Rand.Int32N Rand.Int64N":         {belowLast(lattice.Signed)},
	"math/rand/v2: N UintN Uint32N Uint64N Rand.UintN Rand.Uint32N Rand.Uint64N": {belowLast(lattice.Unsigned)},

	"time: Time.Month":              {between(1, 12)},
	"time: Time.Day":                {between(1, 31)},
	"time: Time.YearDay":            {between(1, 366)},
	"time: Time.Weekday":            {between(0, 6)},
	"time: Time.Hour":               {between(0, 23)},
	"time: Time.Minute Time.Second": {between(0, 59)},
	"time: Time.Nanosecond":         {between(0, 999_999_999)},
	"time: Time.Date":               {nil, between(1, 12), between(1, 31)},
	"time: Time.Clock":              {between(0, 23), between(0, 59), between(0, 59)},
	"time: Time.ISOWeek":            {nil, between(1, 53)},

	"image/color: Color.RGBA": {between(0, 0xffff), between(0, 0xffff), between(0, 0xffff), between(0, 0xffff)},

	"bytes: Index IndexByte IndexAny LastIndex LastIndexByte":   {atLeast(-1)},
	"strings: Index IndexByte IndexAny LastIndex LastIndexByte": {atLeast(-1)},
	"bytes: Count Buffer.Len Reader.Len":                        {atLeast(0)},
	"strings: Count Reader.Len":                                 {atLeast(0)},
})

type modelKey struct{ path, receiver, name string }

// table expands keys of the form "path: Name Type.Name", where a final # stands
// for each of the size suffixes of math/bits.
func table(rows map[string][]rule) map[modelKey][]rule {
	expanded := map[modelKey][]rule{}
	for row, rules := range rows {
		path, names, _ := strings.Cut(row, ": ")
		for name := range strings.FieldsSeq(names) {
			key := modelKey{path: path, name: name}
			if receiver, method, ok := strings.Cut(name, "."); ok {
				key.receiver, key.name = receiver, method
			}
			suffixes := []string{""}
			stem, sized := strings.CutSuffix(key.name, "#")
			if sized {
				suffixes = append(suffixes, "8", "16", "32", "64")
			}
			for _, suffix := range suffixes {
				key.name = stem + suffix
				expanded[key] = rules
			}
		}
	}
	return expanded
}

func keyOf(fn *types.Func) modelKey {
	key := modelKey{path: fn.Pkg().Path(), name: fn.Name()}
	if recv := fn.Signature().Recv(); recv != nil {
		t := recv.Type()
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem()
		}
		key.receiver = "unnamed"
		if named, ok := t.(*types.Named); ok {
			key.receiver = named.Obj().Name()
		}
	}
	return key
}

func applyModel(fn *types.Func, args []lattice.Value, wordSize int) ([]lattice.Value, bool) {
	rules, ok := models[keyOf(fn)]
	if !ok {
		return nil, false
	}
	results := make([]lattice.Value, len(rules))
	for i, rule := range rules {
		result := fn.Signature().Results().At(i).Type()
		width := ir.TypeOf(result).WidthIn(wordSize)
		if _, generic := result.(*types.TypeParam); generic {
			width = args[0].Width()
		}
		if rule != nil && width != 0 {
			results[i] = rule(args, width, wordSize)
		}
	}
	return results, true
}

func between(lo, hi int64) rule {
	return func(_ []lattice.Value, width, _ int) lattice.Value { return lattice.SignedRange(width, lo, hi) }
}

func atLeast(lo int64) rule { return between(lo, math.MaxInt64) }

// belowLast is the rule for a result from zero up to, but not including, the last argument.
func belowLast(sign lattice.Sign) rule {
	return func(args []lattice.Value, width, _ int) lattice.Value {
		limit := ir.Ones(width) >> sign
		if n := args[len(args)-1]; n.Width() == width {
			_, most := n.Meet(lattice.UnsignedRange(width, 0, limit)).Unsigned()
			limit = max(most, 1)
		}
		return lattice.UnsignedRange(width, 0, limit-1)
	}
}

// parsed holds on errors too, where the result is zero or the nearest limit.
func parsed(sign lattice.Sign) rule {
	return func(args []lattice.Value, width, wordSize int) lattice.Value {
		size := width
		if bitSize := args[2]; bitSize.Width() != 0 {
			_, most := bitSize.Unsigned()
			if size = int(min(most, uint64(width))); bitSize.Contains(0) {
				size = max(size, wordSize)
			}
		}
		if sign == lattice.Signed {
			return lattice.SignedRange(width, -1<<(size-1), int64(ir.Ones(size)>>1))
		}
		return lattice.UnsignedRange(width, 0, ir.Ones(size))
	}
}

func runeLength(_ []lattice.Value, width, _ int) lattice.Value {
	return lattice.SignedRange(width, 1, 4).Join(lattice.SignedRange(width, -1, -1))
}

// onWord makes a rule of a function of one integer.
func onWord(f func(x lattice.Value, width int) lattice.Value) rule {
	return func(args []lattice.Value, width, _ int) lattice.Value {
		if args[0].Width() == 0 {
			return lattice.Top(width)
		}
		return f(args[0], width)
	}
}

func count(width, lo, hi int) lattice.Value {
	return lattice.UnsignedRange(width, uint64(lo), uint64(hi))
}

func bitLength(x lattice.Value, width int) lattice.Value {
	lo, hi := x.Unsigned()
	return count(width, bits.Len64(lo), bits.Len64(hi))
}

func leadingZeros(x lattice.Value, width int) lattice.Value {
	lo, hi := x.Unsigned()
	return count(width, x.Width()-bits.Len64(hi), x.Width()-bits.Len64(lo))
}

func trailingZeros(x lattice.Value, width int) lattice.Value {
	result := lattice.Empty(width)
	for n := range x.Width() + 1 {
		if ending := lattice.KnownBits(x.Width(), 2<<n-1, 1<<n); !x.Meet(lattice.FromBits(ending)).IsEmpty() {
			result = result.Join(count(width, n, n))
		}
	}
	return result
}

func onesCount(x lattice.Value, width int) lattice.Value {
	least := x.Width() - bits.OnesCount64(x.Bits().Z())
	if !x.Contains(0) {
		least = max(least, 1)
	}
	most := bits.OnesCount64(x.Bits().O())
	if !x.Contains(x.Bits().O()) {
		most--
	}
	return count(width, least, most)
}

// permuted makes a function of a reordering of 64 bits that swaps the ends.
func permuted(reorder func(uint64) uint64) func(lattice.Value, int) lattice.Value {
	return func(x lattice.Value, width int) lattice.Value {
		return lattice.FromBits(lattice.NewBits(width, reorder(x.Bits().Z())>>(64-width), reorder(x.Bits().O())>>(64-width)))
	}
}
