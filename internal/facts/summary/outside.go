package summary

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// This file answers for what has no body here: first from the library's promises, then from facts.

// promise returns nil if the library has none.
func (in *imports) promise(fn *types.Func) *library.Promise {
	promise, ok := in.promises[fn]
	if !ok {
		promise = library.Of(fn)
		in.promises[fn] = promise
	}
	return promise
}

func (in *imports) isPromised(fn *types.Func) bool {
	promise := in.promise(fn)
	return promise != nil && (promise.Rule != nil || promise.Contract() != nil)
}

var noFact = new(objectFact)

// ofForeign is ofObject for what may be of this package, or of none.
func (in *imports) ofForeign(obj types.Object) *objectFact {
	if obj.Pkg() == nil || obj.Pkg() == in.pass.Pkg {
		return noFact
	}
	return in.ofObject(obj)
}

func (in *imports) results(fn *types.Func, args []lattice.Value, world flow.World) []lattice.Value {
	switch promise := in.promise(fn); {
	case world.Isolated:
		return nil
	case promise != nil && promise.Rule != nil:
		width := ir.TypeOf(fn.Signature().Results().At(0).Type()).WidthIn(world.WordSize)
		return []lattice.Value{promise.Rule(args, width, world.WordSize)}
	}
	return in.ofForeign(fn).results(world)
}

func (in *imports) contract(fn *types.Func, world flow.World) contract.Contract {
	switch promise := in.promise(fn); {
	// No default finding rests on a promise that the user's code has to keep.
	case world.Isolated || world.Portable && promise != nil && promise.Trusts:
		return nil
	case in.isPromised(fn):
		return promise.Contract()
	case !world.Deep:
		return nil
	}
	promised, ok := in.contracts[fn]
	if !ok {
		var err error
		if promised, err = contract.Parse(in.ofForeign(fn).Contract); err != nil {
			promised = nil // a constant beyond 64 bits
		}
		in.contracts[fn] = promised
	}
	return promised
}

// Effect implements census.Outside.
func (in *imports) Effect(fn *types.Func) census.Effect {
	if promise := in.promise(fn); promise != nil {
		return promise.Effect
	}
	return in.ofForeign(fn).Effect
}

// IsNeverNil implements census.Outside.
func (in *imports) IsNeverNil(obj types.Object) bool {
	if fn, ok := obj.(*types.Func); ok && in.isPromised(fn) {
		notNil := linear.Of(contract.Result(0)).Negated().Offset(1)
		return slices.ContainsFunc(in.promise(fn).Contract(), func(c contract.Clause) bool { return c.If == nil && c.Then == notNil })
	}
	return in.ofForeign(obj).NeverNil
}
