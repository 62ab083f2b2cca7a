package library

import (
	"fmt"
	"maps"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// measure returns the number that a contract means by a value.
func measure(v reflect.Value) linear.Form {
	number := func(n int) linear.Form { return linear.Constant(linear.Signed(int64(n))) }
	switch {
	case v.CanInt():
		return linear.Constant(linear.Signed(v.Int()))
	case v.CanUint():
		return linear.Constant(linear.Unsigned(v.Uint()))
	case v.Kind() == reflect.String || v.Kind() == reflect.Slice:
		return number(v.Len())
	case v.Kind() == reflect.Bool:
		return number(int(ir.BoolBit(v.Bool())))
	case v.Type() == reflect.TypeFor[error]():
		return number(int(ir.BoolBit(!v.IsNil())))
	case v.Type() == reflect.TypeFor[reflect.Value]():
		return number(int(v.Interface().(reflect.Value).Kind()))
	}
	return linear.Invalid
}

// A call is one of a real function, which has returned.
type call struct {
	name
	// args starts with the receiver, if there is one.
	args, results []reflect.Value
}

func (c call) String() string { return fmt.Sprint(c.name, c.args, " = ", c.results) }

func (c call) holds(t *testing.T, f linear.Form) bool {
	value := f.Substitute(func(slot linear.Var) linear.Form {
		index, isResult := contract.Place(slot)
		switch {
		case slot == contract.Memory:
			return linear.Constant(linear.Power(ir.AddressBits))
		case isResult:
			return measure(c.results[index])
		}
		return measure(c.args[index])
	})
	if !value.IsValid() {
		t.Fatalf("%v: the contract speaks of a value that has no measure", c)
	}
	return value.Constant().Sign() <= 0
}

// checkRule gives the rule sets that hold the arguments.
func (c call) checkRule(t *testing.T, w world, rule Rule) {
	pattern := func(v reflect.Value) uint64 { return v.Convert(reflect.TypeFor[uint64]()).Uint() }
	sets := make([]lattice.Value, len(c.args))
	for i, arg := range c.args {
		if arg.CanInt() || arg.CanUint() {
			sets[i] = lattice.Const(arg.Type().Bits(), pattern(arg))
			for range w.IntN(3) {
				sets[i] = sets[i].Join(lattice.Const(arg.Type().Bits(), w.number()))
			}
		}
	}
	if claimed := rule(sets, c.results[0].Type().Bits(), bits.UintSize); !claimed.Contains(pattern(c.results[0])) {
		t.Fatalf("%v is outside %v", c, claimed)
	}
}

// snapshot spells all that some values hold, to the capacity of a slice and behind a pointer.
func snapshot(values []reflect.Value) (text string) {
	for _, v := range values {
		if v.Kind() == reflect.Slice {
			v = v.Slice(0, v.Cap())
		}
		text += fmt.Sprintf("%#v;", reflect.Indirect(v))
	}
	return text
}

func callUnlessItPanics(f reflect.Value, args []reflect.Value) (results []reflect.Value, returns bool) {
	defer func() { _ = recover() }()
	if f.Type().IsVariadic() {
		return f.CallSlice(args), true
	}
	return f.Call(args), true
}

// try makes one call, and checks the effect that is promised.
func (w world) try(t *testing.T, n name, f reflect.Value, promise *Promise) (c call, returns bool) {
	if c.name = n; n.receiver != "" {
		receiver := reflect.ValueOf(w.receiver(n))
		c.args, f = []reflect.Value{receiver}, receiver.MethodByName(n.function)
	}
	first, takesCode := len(c.args), false
	for param := range f.Type().Ins() {
		c.args = append(c.args, w.argument(param, strings.HasSuffix(n.function, "At")))
		takesCode = takesCode || param.Kind() == reflect.Func
	}
	before := ""
	if promise.Effect >= census.Reads {
		before = snapshot(c.args)
	}
	if c.results, returns = callUnlessItPanics(f, c.args[first:]); promise.Effect >= census.Reads && snapshot(c.args) != before {
		t.Fatalf("%v has changed its arguments", c)
	}
	if returns && promise.Effect >= census.Answers && !takesCode {
		again, _ := callUnlessItPanics(f, c.args[first:])
		if !slices.EqualFunc(c.results, again, func(a, b reflect.Value) bool { return measure(a) == measure(b) }) {
			t.Fatalf("%v, and then %v", c, again)
		}
	}
	return c, returns
}

func TestPromisesHoldForTheRealFunctions(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "file"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	w, functions := world{rand.New(rand.NewPCG(5, 6)), file}, realFunctions()
	names := slices.Collect(maps.Keys(functions))
	for path, list := range entries() {
		for _, e := range list {
			n := name{path, e.receiver, e.name}
			isAbsentSize := path == "math/bits" && (strings.HasSuffix(e.name, "8") || strings.HasSuffix(e.name, "16"))
			if e.receiver != "" && !e.open && w.receiver(n) != nil {
				names = append(names, n)
			} else if !e.open && e.receiver == "" && !functions[n].IsValid() && !isAbsentSize {
				t.Errorf("%v is promised and not tested", n)
			}
		}
	}
	slices.SortFunc(names, func(a, b name) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	for _, n := range names {
		promise := find(n.path, n.receiver, n.function, true)
		applied, returned := make([]int, len(promise.Contract())), 0
		for range 600 {
			c, returns := w.try(t, n, functions[n], promise)
			if !returns {
				continue
			}
			if returned++; promise.Rule != nil {
				c.checkRule(t, w, promise.Rule)
			}
			for i, clause := range promise.Contract() {
				if !slices.ContainsFunc(clause.If, func(f linear.Form) bool { return !c.holds(t, f) }) {
					if applied[i]++; !c.holds(t, clause.Then) {
						t.Fatalf("%v breaks %v", c, contract.Contract{clause})
					}
				}
			}
		}
		if returned < 20 || slices.Contains(applied, 0) {
			t.Errorf("%v returned %d times, and its clauses applied %v times", n, returned, applied)
		}
	}
}

func TestEveryReceiverIsTested(t *testing.T) {
	w := world{Rand: rand.New(rand.NewPCG(1, 2))}
	for path, list := range entries() {
		for _, e := range list {
			hasContract := e.promise.Contract() != nil
			if n := (name{path, e.receiver, e.name}); hasContract && (e.open || e.receiver != "" && w.receiver(n) == nil) {
				t.Errorf("%v has a contract that cannot be tested", n)
			}
		}
	}
}
