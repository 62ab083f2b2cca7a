package library

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"math/bits"
	oldrand "math/rand"
	"math/rand/v2"
	"net"
	"os"
	"path"
	"reflect"
	"runtime"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// A name is the path of a package, the type of a receiver or nothing, and the function.
type name struct{ path, receiver, function string }

// realFunctions gives the function behind each name of the table, and a few for each row that is open.
func realFunctions() map[name]reflect.Value {
	all := map[name]reflect.Value{
		{"math/rand/v2", "", "N"}:          reflect.ValueOf(rand.N[int16]),
		{"cmp", "", "Compare"}:             reflect.ValueOf(cmp.Compare[string]),
		{"slices", "", "Equal"}:            reflect.ValueOf(slices.Equal[[]byte]),
		{"slices", "", "Clone"}:            reflect.ValueOf(slices.Clone[[]byte]),
		{"slices", "", "Index"}:            reflect.ValueOf(slices.Index[[]byte]),
		{"slices", "", "IndexFunc"}:        reflect.ValueOf(slices.IndexFunc[[]byte]),
		{"slices", "", "Contains"}:         reflect.ValueOf(slices.Contains[[]byte]),
		{"slices", "", "BinarySearch"}:     reflect.ValueOf(slices.BinarySearch[[]byte]),
		{"slices", "", "BinarySearchFunc"}: reflect.ValueOf(slices.BinarySearchFunc[[]byte, byte, byte]),
		{"slices", "", "Clip"}:             reflect.ValueOf(slices.Clip[[]byte]),
		{"slices", "", "Grow"}:             reflect.ValueOf(func(s []byte, n int8) []byte { return slices.Grow(s, int(n)) }),
	}
	for _, f := range []any{
		bits.LeadingZeros, bits.LeadingZeros8, bits.LeadingZeros16, bits.LeadingZeros32, bits.LeadingZeros64,
		bits.TrailingZeros, bits.TrailingZeros8, bits.TrailingZeros16, bits.TrailingZeros32, bits.TrailingZeros64,
		bits.Len, bits.Len8, bits.Len16, bits.Len32, bits.Len64,
		bits.OnesCount, bits.OnesCount8, bits.OnesCount16, bits.OnesCount32, bits.OnesCount64,
		bits.Reverse, bits.Reverse8, bits.Reverse16, bits.Reverse32, bits.Reverse64,
		bits.ReverseBytes, bits.ReverseBytes16, bits.ReverseBytes32, bits.ReverseBytes64,
		bits.Div, bits.Div32, bits.Div64, bits.Rem, bits.Rem32, bits.Rem64, bits.Mul64, math.Float64frombits,
		strconv.ParseInt, strconv.ParseUint, strconv.Itoa, strconv.AppendQuote, strconv.Atoi, unicode.ToUpper, path.Base,
		utf8.DecodeRune, utf8.DecodeRuneInString, utf8.DecodeLastRune, utf8.DecodeLastRuneInString,
		utf8.RuneCount, utf8.RuneCountInString, utf8.RuneLen, utf8.EncodeRune, utf8.AppendRune, utf8.Valid,
		bytes.Index, bytes.LastIndex, bytes.IndexByte, bytes.IndexAny, bytes.IndexRune, bytes.IndexFunc,
		bytes.LastIndexByte, bytes.LastIndexAny, bytes.LastIndexFunc, bytes.Count, bytes.Compare, bytes.Equal,
		bytes.HasPrefix, bytes.HasSuffix, bytes.Contains, bytes.TrimPrefix, bytes.TrimSuffix, bytes.Trim, bytes.TrimLeft,
		bytes.TrimRight, bytes.TrimSpace, bytes.Fields, bytes.TrimFunc, bytes.TrimLeftFunc, bytes.TrimRightFunc, bytes.FieldsFunc,
		bytes.CutPrefix, bytes.CutSuffix, bytes.Cut, bytes.Split, bytes.SplitAfter, bytes.SplitN, bytes.SplitAfterN,
		bytes.Clone, bytes.ToUpper, bytes.ReplaceAll,
		strings.Index, strings.LastIndex, strings.IndexByte, strings.IndexAny, strings.IndexRune, strings.IndexFunc,
		strings.LastIndexByte, strings.LastIndexAny, strings.LastIndexFunc, strings.Count, strings.Compare,
		strings.HasPrefix, strings.HasSuffix, strings.Contains, strings.TrimPrefix, strings.TrimSuffix, strings.Trim, strings.TrimLeft,
		strings.TrimRight, strings.TrimSpace, strings.Fields, strings.TrimFunc, strings.TrimLeftFunc, strings.TrimRightFunc,
		strings.FieldsFunc, strings.CutPrefix, strings.CutSuffix, strings.Cut, strings.Split, strings.SplitAfter, strings.SplitN,
		strings.SplitAfterN, strings.Clone, strings.ToUpper,
		sort.Search, sort.SearchInts, sort.SearchStrings, sort.SearchFloat64s,
		binary.Uvarint, binary.Varint, binary.PutUvarint, binary.PutVarint, binary.AppendUvarint, binary.AppendVarint,
		errors.New, fmt.Errorf, fmt.Sprintf, io.WriteString, io.ReadFull, io.ReadAtLeast,
		oldrand.Int, oldrand.Int31, oldrand.Int63, oldrand.Intn, oldrand.Int31n, oldrand.Int63n,
		rand.Int, rand.Int32, rand.Int64, rand.IntN, rand.Int32N, rand.Int64N, rand.UintN, rand.Uint32N, rand.Uint64N,
	} {
		full := runtime.FuncForPC(reflect.ValueOf(f).Pointer()).Name()
		dot := strings.LastIndex(full, ".")
		all[name{full[:dot], "", full[dot+1:]}] = reflect.ValueOf(f)
	}
	return all
}

// A world makes receivers and arguments.
type world struct {
	*rand.Rand
	file *os.File
}

func (w world) text() string {
	texts := []string{
		"", "7", "-1", "255", "-129", "99999999999999999999", "-99999999999999999999", "0x", "é", "\xff\xfe", "\U0010ffff", "a😀",
		" 7 7 ", "9", "\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01",
	}
	return texts[w.IntN(len(texts))]
}

func (w world) number() uint64 {
	corners := []uint64{0, 1, 2, 8, 10, 16, 32, 64, 65, 128, 256, math.MaxUint64, w.Uint64(), uint64(int64(w.Uint64()) >> w.IntN(64))}
	return corners[w.IntN(len(corners))]
}

// connection is one end of a pipe whose other end has said something, and listens to nothing.
func (w world) connection() net.Conn {
	near, far := net.Pipe()
	go func(text string) {
		_, _ = far.Write([]byte(text))
		_ = far.Close()
	}(w.text())
	_ = near.SetWriteDeadline(time.Unix(1, 0))
	return near
}

func (w world) reflected() reflect.Value {
	values := []any{
		int8(0), int16(0), int32(0), 0, uint8(0), uint16(0), uint32(0), uint64(0), w.text(), []int{1}, [3]int{}, time.Time{}, strings.Cut,
	}
	return reflect.ValueOf(values[w.IntN(len(values))])
}

func (w world) colour() color.Color {
	b := func() uint8 { return uint8(w.Uint32()) }
	ycbcr := color.YCbCr{Y: b(), Cb: b(), Cr: b()}
	colors := []color.Color{
		ycbcr, color.NYCbCrA{YCbCr: ycbcr, A: b()}, color.CMYK{C: b(), K: b()}, color.NRGBA{R: b(), A: b()}, color.White,
	}
	return colors[w.IntN(len(colors))]
}

// receiver returns nil for a type that the package does not have.
func (w world) receiver(n name) any {
	switch n.path + "." + n.receiver {
	case "math/rand.Rand":
		return oldrand.New(oldrand.NewSource(w.Int64()))
	case "math/rand/v2.Rand":
		return w.Rand
	case "time.Time":
		return time.Unix(int64(w.number()), w.Int64()).In(time.FixedZone("", w.IntN(1e5)-5e4))
	case "time.Duration":
		return time.Duration(w.number())
	case "bytes.Buffer", "io.Writer":
		return bytes.NewBufferString(w.text())
	case "bytes.Reader", "io.Reader", "io.ReaderAt":
		return bytes.NewReader([]byte(w.text()))
	case "strings.Reader":
		return strings.NewReader(w.text())
	case "strings.Builder":
		return new(strings.Builder)
	case "bufio.Reader":
		return bufio.NewReader(strings.NewReader(w.text()))
	case "bufio.Writer":
		return bufio.NewWriterSize(io.Discard, 4)
	case "os.File", "io.WriterAt":
		_, _ = w.file.Seek(0, io.SeekStart)
		return w.file
	case "net.Conn":
		return w.connection()
	case "encoding/binary.bigEndian":
		return binary.BigEndian
	case "encoding/binary.littleEndian":
		return binary.LittleEndian
	case "reflect.Value":
		return w.reflected()
	case "reflect.Type":
		return w.reflected().Type()
	case "image/color.Color":
		return w.colour()
	}
	return nil
}

// argument keeps an offset into a file small.
func (w world) argument(t reflect.Type, isOffset bool) reflect.Value {
	switch t.Kind() {
	case reflect.String:
		return reflect.ValueOf(w.text())
	case reflect.Slice:
		if t.Elem().Kind() == reflect.Uint8 {
			return reflect.ValueOf([]byte(w.text()))
		}
		return reflect.MakeSlice(t, w.IntN(3), 3)
	case reflect.Func:
		return reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value { return []reflect.Value{w.argument(t.Out(0), false)} })
	case reflect.Interface:
		return reflect.ValueOf(bytes.NewBufferString(w.text()))
	case reflect.Bool:
		return reflect.ValueOf(w.IntN(2) == 0)
	case reflect.Struct:
		return reflect.ValueOf(w.receiver(name{"time", "Time", ""}))
	}
	if isOffset {
		return reflect.ValueOf(w.IntN(9)).Convert(t)
	}
	return reflect.ValueOf(w.number()).Convert(t)
}
