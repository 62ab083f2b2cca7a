package summary

import (
	"bytes"
	"image/color"
	"math"
	"math/bits"
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/bitlint/bitlint/lattice"
)

// realFunctions gives the function behind each name in the table of models.
func realFunctions() map[modelKey]reflect.Value {
	all := map[modelKey]reflect.Value{}
	add := func(path, names string, functions ...any) {
		for i, name := range strings.Fields(names) {
			all[modelKey{path: path, name: name}] = reflect.ValueOf(functions[i])
		}
	}
	sized := func(stem string) string { return strings.ReplaceAll("# #8 #16 #32 #64", "#", stem) }
	add("math/bits", sized("LeadingZeros"), bits.LeadingZeros, bits.LeadingZeros8, bits.LeadingZeros16,
		bits.LeadingZeros32, bits.LeadingZeros64)
	add("math/bits", sized("TrailingZeros"), bits.TrailingZeros, bits.TrailingZeros8, bits.TrailingZeros16,
		bits.TrailingZeros32, bits.TrailingZeros64)
	add("math/bits", sized("Len"), bits.Len, bits.Len8, bits.Len16, bits.Len32, bits.Len64)
	add("math/bits", sized("OnesCount"), bits.OnesCount, bits.OnesCount8, bits.OnesCount16, bits.OnesCount32,
		bits.OnesCount64)
	add("math/bits", sized("Reverse"), bits.Reverse, bits.Reverse8, bits.Reverse16, bits.Reverse32, bits.Reverse64)
	add("math/bits", "ReverseBytes ReverseBytes16 ReverseBytes32 ReverseBytes64", bits.ReverseBytes,
		bits.ReverseBytes16, bits.ReverseBytes32, bits.ReverseBytes64)
	add("math/bits", "Div Div32 Div64 Rem Rem32 Rem64", bits.Div, bits.Div32, bits.Div64, bits.Rem, bits.Rem32, bits.Rem64)
	add("strconv", "ParseInt ParseUint", strconv.ParseInt, strconv.ParseUint)
	add("unicode/utf8",
		"DecodeRune DecodeRuneInString DecodeLastRune DecodeLastRuneInString RuneCount RuneCountInString RuneLen EncodeRune",
		utf8.DecodeRune, utf8.DecodeRuneInString, utf8.DecodeLastRune, utf8.DecodeLastRuneInString,
		utf8.RuneCount, utf8.RuneCountInString, utf8.RuneLen, utf8.EncodeRune)
	add("math/rand", "Int Int31 Int63 Intn Int31n Int63n", oldrand.Int, oldrand.Int31, oldrand.Int63, oldrand.Intn,
		oldrand.Int31n, oldrand.Int63n)
	add("math/rand/v2", "Int Int32 Int64 IntN Int32N Int64N N UintN Uint32N Uint64N",
		rand.Int, rand.Int32, rand.Int64, rand.IntN, rand.Int32N, rand.Int64N, rand.N[int16], rand.UintN, rand.Uint32N, rand.Uint64N)
	searches := "Index IndexByte IndexAny LastIndex LastIndexByte Count"
	add("bytes", searches, bytes.Index, bytes.IndexByte, bytes.IndexAny, bytes.LastIndex, bytes.LastIndexByte, bytes.Count)
	add("strings", searches, strings.Index, strings.IndexByte, strings.IndexAny, strings.LastIndex,
		strings.LastIndexByte, strings.Count)
	return all
}

func receiver(r *rand.Rand, key modelKey) reflect.Value {
	b := func() uint8 { return uint8(r.Uint32()) }
	switch key.path + "." + key.receiver {
	case "math/rand.Rand":
		return reflect.ValueOf(oldrand.New(oldrand.NewSource(r.Int64())))
	case "math/rand/v2.Rand":
		return reflect.ValueOf(r)
	case "time.Time":
		return reflect.ValueOf(time.Unix(int64(r.Uint64())>>r.IntN(64), r.Int64()).In(time.FixedZone("", r.IntN(1e5)-5e4)))
	case "bytes.Buffer":
		return reflect.ValueOf(bytes.NewBufferString(randomText(r)))
	case "bytes.Reader":
		return reflect.ValueOf(bytes.NewReader([]byte(randomText(r))))
	case "strings.Reader":
		return reflect.ValueOf(strings.NewReader(randomText(r)))
	}
	ycbcr := color.YCbCr{Y: b(), Cb: b(), Cr: b()}
	colors := []color.Color{ycbcr, color.NYCbCrA{YCbCr: ycbcr, A: b()}, color.CMYK{C: b(), K: b()},
		color.NRGBA{R: b(), A: b()}, color.White}
	return reflect.ValueOf(colors[r.IntN(len(colors))])
}

func randomText(r *rand.Rand) string {
	texts := []string{"", "7", "-1", "255", "-129", "99999999999999999999", "-99999999999999999999", "0x", "é",
		"\xff\xfe", "\U0010ffff", "a😀"}
	return texts[r.IntN(len(texts))]
}

// argument returns a random argument, and a set that holds it if it is an integer.
func argument(r *rand.Rand, t reflect.Type) (reflect.Value, lattice.Value) {
	if t.Kind() == reflect.String || t.Kind() == reflect.Slice {
		return reflect.ValueOf(randomText(r)).Convert(t), lattice.Value{}
	}
	pick := func() uint64 {
		corners := []uint64{0, 1, 8, 10, 16, 32, 64, 65, math.MaxUint64, r.Uint64(), r.Uint64() >> r.IntN(64)}
		return corners[r.IntN(len(corners))]
	}
	x := pick()
	set := lattice.Const(t.Bits(), x)
	for range r.IntN(3) {
		set = set.Join(lattice.Const(t.Bits(), pick()))
	}
	return reflect.ValueOf(x).Convert(t), set
}

func callUnlessItPanics(f reflect.Value, args []reflect.Value) (results []reflect.Value) {
	defer func() { _ = recover() }()
	return f.Call(args)
}

func TestModelsHoldForTheRealFunctions(t *testing.T) {
	functions := realFunctions()
	for key, rules := range models {
		f := functions[key]
		if key.receiver == "" && !f.IsValid() {
			if key.path != "math/bits" || !strings.HasSuffix(key.name, "8") && !strings.HasSuffix(key.name, "16") {
				t.Errorf("%v is modelled and not tested", key)
			}
			continue // math/bits lacks some sizes
		}
		r := rand.New(rand.NewPCG(5, 6))
		returned := 0
		for range 1500 {
			if key.receiver != "" {
				f = receiver(r, key).MethodByName(key.name)
			}
			args, sets := make([]reflect.Value, f.Type().NumIn()), make([]lattice.Value, f.Type().NumIn())
			for i := range args {
				args[i], sets[i] = argument(r, f.Type().In(i))
			}
			results := callUnlessItPanics(f, args)
			for i := range min(len(rules), len(results)) {
				if returned++; rules[i] == nil {
					continue
				}
				claimed := rules[i](sets, results[i].Type().Bits(), bits.UintSize)
				if got := results[i].Convert(reflect.TypeFor[uint64]()).Uint(); !claimed.Contains(got) {
					t.Fatalf("%v%v gives %v as result %d, outside %v", key, args, results[i], i, claimed)
				}
			}
		}
		if returned < 100 {
			t.Errorf("%v returned only %d times", key, returned)
		}
	}
}
