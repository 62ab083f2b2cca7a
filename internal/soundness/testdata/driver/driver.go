// Package driver calls generated functions on corner and random inputs.
package driver

import (
	"fmt"
	"hash/fnv"
	"io"
	"math/rand/v2"
	"reflect"
)

const callsPerFunction = 300

// A Function is a generated function, with the constants that it mentions.
type Function struct {
	Name      string
	Value     reflect.Value
	Constants []uint64
}

// Run prints a hash of all that each function returns and stores.
func Run(w io.Writer, functions []Function) {
	for i, f := range functions {
		random := rand.New(rand.NewPCG(uint64(i), 0))
		hash := fnv.New64()
		for range callsPerFunction {
			in := inputs{Rand: random, constants: f.Constants}
			var args []reflect.Value
			for t := range f.Value.Type().Ins() {
				args = append(args, in.argument(t))
			}
			for _, v := range append(call(f.Value, args), in.records...) {
				fmt.Fprintln(hash, v)
			}
		}
		fmt.Fprintln(w, f.Name, hash.Sum64())
	}
}

// call returns nothing if f panics. Which of two panics comes first is unspecified.
func call(f reflect.Value, args []reflect.Value) []reflect.Value {
	defer func() { _ = recover() }()
	return f.Call(args)
}

// inputs makes the arguments of one call.
type inputs struct {
	*rand.Rand
	constants, earlier []uint64
	// records holds the structs that every pointer and slice points into, so that they alias.
	records []reflect.Value
}

var texts = []string{"", "a", "0z~\x00", "é\xff", "\U0010ffff世", "\x80\x7f\xc2", "abcdefghi"}

func (in *inputs) argument(t reflect.Type) reflect.Value {
	switch t.Kind() {
	case reflect.Bool:
		return reflect.ValueOf(in.IntN(2) == 0)
	case reflect.String:
		return reflect.ValueOf(texts[in.IntN(len(texts))])
	case reflect.Slice:
		cells := in.record().FieldByName("Cells")
		return cells.Slice(in.IntN(2), cells.Len()-in.IntN(cells.Len())*in.IntN(2))
	case reflect.Pointer:
		if t.Elem().Kind() != reflect.Struct {
			return in.integersOf(in.record())[in.IntN(4)].Addr()
		}
		if len(in.records) > 0 && in.IntN(2) == 0 {
			return in.record().Addr()
		}
		record := reflect.New(t.Elem()).Elem()
		for _, field := range in.integersOf(record) {
			field.Set(in.argument(field.Type()))
		}
		in.records = append(in.records, record)
		return record.Addr()
	}
	n := in.integer(t.Bits())
	in.earlier = append(in.earlier, n)
	return reflect.ValueOf(n).Convert(t)
}

func (in *inputs) record() reflect.Value { return in.records[in.IntN(len(in.records))] }

func (*inputs) integersOf(record reflect.Value) []reflect.Value {
	integers := []reflect.Value{record.FieldByName("A"), record.FieldByName("B")}
	for _, cell := range record.FieldByName("Cells").Seq2() {
		integers = append(integers, cell)
	}
	return integers
}

func (in *inputs) integer(width int) uint64 {
	nudge := []uint64{0, 0, 1, ^uint64(0)}[in.IntN(4)]
	largest := ^uint64(0) >> (64 - width + in.IntN(2))
	switch kind := in.IntN(12); {
	case kind < 3 && len(in.constants) > 0:
		return in.constants[in.IntN(len(in.constants))] + nudge
	case kind < 5 && len(in.earlier) > 0:
		// On the edge of a comparison, or of the overflow of a sum or a product.
		other := in.earlier[in.IntN(len(in.earlier))]
		return []uint64{other, other, largest - other, largest / max(other, 1)}[in.IntN(4)] + nudge
	case kind < 7:
		return []uint64{0, largest, largest + 1}[in.IntN(3)] + nudge
	case kind < 8:
		return 1<<in.IntN(width) + nudge
	case kind < 10:
		return in.Uint64N(20) - 3
	}
	return in.Uint64() >> (in.IntN(64) * in.IntN(2))
}
