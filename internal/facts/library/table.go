package library

import (
	"fmt"
	"math/bits"
	"reflect"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/lattice"
)

// A row speaks of some names in some packages. A method is Type.Name. A name may end
// in *, for whatever follows, or in #, for each size suffix of math/bits.
type row struct {
	packages, names string
	effect          census.Effect
	holds           string
	rule            Rule
	trusts          bool
}

const (
	computes = census.Computes
	answers  = census.Answers
	reads    = census.Reads
	fills    = census.Fills
)

const (
	anIndex   = "-1 <= r0 < len(a0)"
	aPlace    = "0 <= r0 <= len(a0)"
	aCount    = "0 <= r0 <= len(a1)"
	aSize     = "0 <= r0 <= memory"
	aPart     = "len(r0) <= len(a0)"
	aDigit    = "0 <= r0 < a0"
	aRune     = "0 <= r0 <= 0x10ffff; 0 <= r1 <= 4; r1 <= len(a0); len(a0) > 0 => r1 > 0"
	aDraw     = "0 <= r0 < a1"
	aDate     = "1 <= r1 <= 12; 1 <= r2 <= 31"
	aColour   = "0 <= r0 <= 0xffff; 0 <= r1 <= 0xffff; 0 <= r2 <= 0xffff; 0 <= r3 <= 0xffff"
	bothBytes = "bytes strings"
)

// table holds what the documentation of the standard library promises, where the
// bodies do not show it. The first row that has a function counts.
// Add, Sub, Mul and RotateLeft of math/bits, and copy, are operators instead.
var table = []row{
	{packages: "math/bits", names: "LeadingZeros#", effect: computes, rule: onWord(leadingZeros)},
	{packages: "math/bits", names: "TrailingZeros#", effect: computes, rule: onWord(trailingZeros)},
	{packages: "math/bits", names: "Len#", effect: computes, rule: onWord(bitLength)},
	{packages: "math/bits", names: "OnesCount#", effect: computes, rule: onWord(onesCount)},
	{packages: "math/bits", names: "Reverse#", effect: computes, rule: onWord(permuted(bits.Reverse64))},
	{packages: "math/bits", names: "ReverseBytes#", effect: computes, rule: onWord(permuted(bits.ReverseBytes64))},
	{packages: "math/bits", names: "Div#", effect: computes, holds: "r1 < a2"},
	{packages: "math/bits", names: "Rem#", effect: computes, holds: "r0 < a2"},
	{packages: "math math/bits", names: "*", effect: computes},

	{packages: "strconv", names: "ParseInt", effect: answers, rule: parsed(lattice.Signed)},
	{packages: "strconv", names: "ParseUint", effect: answers, rule: parsed(lattice.Unsigned)},
	{packages: "strconv", names: "Itoa", effect: answers, holds: "1 <= len(r0) <= 20"},
	{packages: "strconv", names: "Append*", effect: fills},
	{packages: "strconv unicode path cmp", names: "*", effect: answers},

	{packages: "unicode/utf8", names: "DecodeRune DecodeRuneInString", effect: computes, holds: aRune},
	{packages: "unicode/utf8", names: "DecodeLastRune DecodeLastRuneInString", effect: computes, holds: aRune},
	{packages: "unicode/utf8", names: "RuneCount RuneCountInString", effect: computes, holds: aPlace},
	{packages: "unicode/utf8", names: "RuneLen", effect: computes, rule: runeLength},
	{packages: "unicode/utf8", names: "EncodeRune", effect: fills, holds: "1 <= r0 <= 4; r0 <= len(a0)"},
	{packages: "unicode/utf8", names: "AppendRune", effect: fills, holds: "1 <= len(r0)-len(a0) <= 4"},
	{packages: "unicode/utf8", names: "*", effect: computes},

	{packages: bothBytes, names: "Index LastIndex", effect: answers, holds: "-1 <= r0 <= len(a0); r0 >= 0 => r0+len(a1) <= len(a0)"},
	{packages: bothBytes, names: "IndexByte IndexAny IndexRune IndexFunc", effect: answers, holds: anIndex},
	{packages: bothBytes, names: "LastIndexByte LastIndexAny LastIndexFunc", effect: answers, holds: anIndex},
	{packages: bothBytes, names: "Count", effect: answers, holds: "0 <= r0 <= len(a0)+1"},
	{packages: bothBytes, names: "Compare", effect: answers, holds: "-1 <= r0 <= 1"},
	{packages: bothBytes, names: "HasPrefix HasSuffix Contains", effect: answers, holds: "r0 => len(a1) <= len(a0)"},
	{packages: "bytes slices", names: "Equal", effect: answers, holds: "r0 => len(a0) == len(a1)"},
	{packages: bothBytes, names: "TrimPrefix TrimSuffix", effect: answers, holds: "0 <= len(a0)-len(r0) <= len(a1)"},
	{packages: bothBytes, names: "Trim TrimLeft TrimRight TrimSpace Fields", effect: answers, holds: aPart},
	{packages: bothBytes, names: "TrimFunc TrimLeftFunc TrimRightFunc FieldsFunc", effect: answers, holds: aPart},
	{packages: bothBytes, names: "CutPrefix CutSuffix", effect: answers, holds: aPart + "; r1 => len(r0)+len(a1) == len(a0)"},
	{packages: bothBytes, names: "Cut", effect: answers, holds: "len(r0)+len(r1) <= len(a0); r2 => len(r0)+len(a1)+len(r1) == len(a0)"},
	{packages: bothBytes, names: "Split SplitAfter", effect: answers, holds: "len(r0) <= len(a0)+1; len(a1) > 0 => len(r0) > 0"},
	{packages: bothBytes, names: "SplitN SplitAfterN", effect: answers,
		holds: "len(r0) <= len(a0)+1; a2 >= 0 => len(r0) <= a2; a2 > 0 && len(a1) > 0 => len(r0) > 0"},
	{packages: "bytes strings slices", names: "Clone", effect: reads, holds: "len(r0) == len(a0)"},
	{packages: bothBytes, names: "*", effect: answers},
	{packages: "bytes", names: "Buffer.Len Buffer.Cap Buffer.Available Reader.Len Reader.Size", effect: answers, holds: aSize},
	{packages: "strings", names: "Builder.Len Builder.Cap Reader.Len Reader.Size", effect: answers, holds: aSize},
	{packages: "bytes", names: "Buffer.Write Buffer.WriteString", effect: fills, holds: "r0 == len(a1)"},
	{packages: "strings", names: "Builder.Write Builder.WriteString", effect: fills, holds: "r0 == len(a1)"},
	{packages: "bytes", names: "Buffer.Read Reader.Read Reader.ReadAt", effect: fills, holds: aCount},
	{packages: "strings", names: "Reader.Read Reader.ReadAt", effect: fills, holds: aCount},
	{packages: "bytes", names: "Buffer.Next", effect: fills, holds: "len(r0) <= a1"},
	{packages: bothBytes, names: "Buffer.Bytes Buffer.String Builder.String", effect: reads},
	{packages: bothBytes, names: "Buffer.* Builder.* Reader.*", effect: fills},

	{packages: "slices", names: "Index IndexFunc", effect: answers, holds: anIndex},
	{packages: "slices", names: "BinarySearch BinarySearchFunc", effect: answers, holds: aPlace + "; r1 => r0 < len(a0)"},
	{packages: "slices", names: "Grow Clip", holds: "len(r0) == len(a0)"},
	{packages: "slices", names: "Contains", effect: answers},
	{packages: "sort", names: "Search", holds: "0 <= r0; a0 >= 0 => r0 <= a0"},
	{packages: "sort", names: "SearchInts SearchStrings SearchFloat64s", effect: answers, holds: aPlace},

	{packages: "encoding/binary", names: "bigEndian.Uint16 littleEndian.Uint16", effect: computes, holds: "len(a1) >= 2"},
	{packages: "encoding/binary", names: "bigEndian.Uint32 littleEndian.Uint32", effect: computes, holds: "len(a1) >= 4"},
	{packages: "encoding/binary", names: "bigEndian.Uint64 littleEndian.Uint64", effect: computes, holds: "len(a1) >= 8"},
	{packages: "encoding/binary", names: "Uvarint Varint", effect: answers, holds: "-11 <= r1 <= 10; r1 <= len(a0)"},
	{packages: "encoding/binary", names: "PutUvarint PutVarint", effect: fills, holds: "1 <= r0 <= 10; r0 <= len(a0)"},
	{packages: "encoding/binary", names: "AppendUvarint AppendVarint", effect: fills, holds: "1 <= len(r0)-len(a0) <= 10"},

	{packages: "errors", names: "New", effect: reads, holds: "r0 != nil"},
	{packages: "fmt", names: "Errorf", effect: reads, holds: "r0 != nil"},
	{packages: "fmt", names: "Sprint*", effect: reads},

	{packages: "os", names: "File.Read File.ReadAt File.Write File.WriteAt File.WriteString", holds: aCount},
	{packages: "io", names: "Reader.Read ReaderAt.ReadAt Writer.Write WriterAt.WriteAt WriteString", holds: aCount, trusts: true},
	{packages: "io", names: "ReadFull", holds: aCount + "; r1 == nil => r0 == len(a1)", trusts: true},
	{packages: "io", names: "ReadAtLeast", holds: aCount + "; r1 == nil => r0 >= a2", trusts: true},
	{packages: "net", names: "Conn.Read Conn.Write", holds: aCount, trusts: true},
	{packages: "bufio", names: "Reader.Read Writer.Write Writer.WriteString", holds: aCount, trusts: true},
	{packages: "bufio", names: "Reader.Peek", holds: "r1 == nil => len(r0) == a1"},
	{packages: "bufio", names: "Reader.Buffered Reader.Size Writer.Buffered Writer.Size", effect: answers, holds: aSize, trusts: true},

	{packages: "math/rand", names: "Int Int31 Int63 Rand.Int Rand.Int31 Rand.Int63", holds: "r0 >= 0"},
	{packages: "math/rand", names: "Intn Int31n Int63n", holds: aDigit},
	{packages: "math/rand", names: "Rand.Intn Rand.Int31n Rand.Int63n", holds: aDraw},
	{packages: "math/rand/v2", names: "Int Int32 Int64 Rand.Int Rand.Int32 Rand.Int64", holds: "r0 >= 0"},
	{packages: "math/rand/v2", names: "N IntN Int32N Int64N UintN Uint32N Uint64N", holds: aDigit},
	{packages: "math/rand/v2", names: "Rand.IntN Rand.Int32N Rand.Int64N Rand.UintN Rand.Uint32N Rand.Uint64N", holds: aDraw},

	{packages: "time", names: "Time.Month", effect: answers, holds: "1 <= r0 <= 12"},
	{packages: "time", names: "Time.Day", effect: answers, holds: "1 <= r0 <= 31"},
	{packages: "time", names: "Time.YearDay", effect: answers, holds: "1 <= r0 <= 366"},
	{packages: "time", names: "Time.Weekday", effect: answers, holds: "0 <= r0 <= 6"},
	{packages: "time", names: "Time.Hour", effect: answers, holds: "0 <= r0 <= 23"},
	{packages: "time", names: "Time.Minute Time.Second", effect: answers, holds: "0 <= r0 <= 59"},
	// UnmarshalBinary accepts more nanoseconds than a second has.
	{packages: "time", names: "Time.Nanosecond", effect: answers, holds: "0 <= r0 < 0x4000_0000"},
	{packages: "time", names: "Time.Date", effect: answers, holds: aDate},
	{packages: "time", names: "Time.Clock", effect: answers, holds: "0 <= r0 <= 23; 0 <= r1 <= 59; 0 <= r2 <= 59"},
	{packages: "time", names: "Time.ISOWeek", effect: answers, holds: "1 <= r1 <= 53"},
	{packages: "time", names: "Time.Year Time.Unix* Time.IsZero Time.Before Time.After Time.Equal Time.Sub Time.UTC", effect: answers},
	{packages: "time", names: "Duration.Nanoseconds", effect: answers, holds: "r0 == a0"},
	{packages: "time", names: "Duration.Microseconds", effect: answers, holds: quotient(1_000)},
	{packages: "time", names: "Duration.Milliseconds", effect: answers, holds: quotient(1_000_000)},
	{packages: "time", names: "Duration.Abs", effect: answers, holds: "r0 >= 0; a0 <= r0"},
	{packages: "time", names: "Duration.Truncate", effect: answers,
		holds: "a0 >= 0 => 0 <= r0 <= a0; a0 <= 0 => a0 <= r0 <= 0; a1 > 0 => -a1 < a0-r0 < a1"},

	{packages: "reflect", names: "Value.Kind", effect: answers, holds: "r0 == kind(a0); " + aKind},
	{packages: "reflect", names: "Value.Len Value.Cap", effect: reads, holds: "r0 >= 0"},
	{packages: "reflect", names: "Value.NumField Value.NumMethod", effect: answers, holds: aSize},
	{packages: "reflect", names: "Value.OverflowInt", effect: answers,
		holds: fits(reflect.Int8, -1<<7, 1<<7) + fits(reflect.Int16, -1<<15, 1<<15) + fits(reflect.Int32, -1<<31, 1<<31)},
	{packages: "reflect", names: "Value.OverflowUint", effect: answers,
		holds: fits(reflect.Uint8, 0, 1<<8) + fits(reflect.Uint16, 0, 1<<16) + fits(reflect.Uint32, 0, 1<<32)},
	{packages: "reflect", names: "Type.Kind", holds: aKind, trusts: true},
	{packages: "reflect", names: "Type.Len", holds: "r0 >= 0", trusts: true},
	{packages: "reflect", names: "Type.NumField Type.NumMethod Type.NumIn Type.NumOut", holds: aSize, trusts: true},
	{packages: "reflect", names: "Type.Bits", holds: "8 <= r0 <= 128", trusts: true},
	{packages: "reflect", names: "Type.Align Type.FieldAlign", holds: "1 <= r0 <= 255", trusts: true},

	{packages: "image/color", names: "Color.RGBA", holds: aColour, trusts: true},
}

var aKind = fmt.Sprintf("0 <= r0 <= %d", reflect.UnsafePointer)

// quotient says that the result is the first argument divided by a constant.
func quotient(divisor int) string {
	return fmt.Sprintf("-%d < a0-%[1]d*r0 < %[1]d; a0 >= 0 => 0 <= %[1]d*r0 <= a0; a0 <= 0 => a0 <= %[1]d*r0 <= 0", divisor)
}

// fits says what it means that a number does not overflow a value of some kind.
func fits(kind reflect.Kind, least, end int64) string {
	return fmt.Sprintf("kind(a0) == %d && !r0 => %d <= a1 < %d;", kind, least, end)
}
