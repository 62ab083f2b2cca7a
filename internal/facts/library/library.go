// Package library knows what the standard library promises: how results relate
// to arguments, what a call may write, and which calls never return.
package library

import (
	"go/types"
	"strings"
	"sync"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/skeleton/census"
)

// A Promise is what is known of one function.
type Promise struct {
	Effect census.Effect
	// Rule may be nil.
	Rule Rule
	// Trusts is set if code of the user's has to keep the promise, as that of a reader does.
	Trusts bool
	// Contract returns nil if there is none.
	Contract func() contract.Contract

	role Role
}

// An entry is a name of the table. With open set, it stands for all the names that start so.
type entry struct {
	receiver, name string
	open           bool
	promise        *Promise
}

var entries = sync.OnceValue(func() map[string][]entry {
	byPath := map[string][]entry{}
	for _, r := range table {
		promise := &Promise{Effect: r.effect, Rule: r.rule, Trusts: r.trusts, Contract: sync.OnceValue(r.contract)}
		for path := range strings.FieldsSeq(r.packages) {
			for name := range strings.FieldsSeq(r.names) {
				byPath[path] = append(byPath[path], expand(name, promise)...)
			}
		}
	}
	return byPath
})

func (r row) contract() contract.Contract {
	c, err := contract.Parse(r.holds)
	if err != nil {
		panic(err)
	}
	return c
}

func expand(name string, promise *Promise) (all []entry) {
	e := entry{promise: promise}
	if receiver, method, isMethod := strings.Cut(name, "."); isMethod {
		e.receiver, name = receiver, method
	}
	name, e.open = strings.CutSuffix(name, "*")
	stem, isSized := strings.CutSuffix(name, "#")
	for _, suffix := range []string{"", "8", "16", "32", "64"} {
		if e.name = stem + suffix; isSized || suffix == "" {
			all = append(all, e)
		}
	}
	return all
}

// Of returns nil for a function that the table does not have.
func Of(fn *types.Func) *Promise {
	if fn.Pkg() == nil {
		return nil
	}
	return find(fn.Pkg().Path(), receiverOf(fn), fn.Name(), fn.Exported())
}

func find(path, receiver, name string, isExported bool) *Promise {
	return findIn(entries()[path], receiver, name, isExported)
}

func findIn(list []entry, receiver, name string, isExported bool) *Promise {
	for _, e := range list {
		if e.receiver == receiver && (e.name == name || e.open && isExported && strings.HasPrefix(name, e.name)) {
			return e.promise
		}
	}
	return nil
}

func receiverOf(fn *types.Func) string {
	recv := fn.Signature().Recv()
	if recv == nil {
		return ""
	}
	t := recv.Type()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if named, ok := t.(*types.Named); ok {
		return named.Obj().Name()
	}
	return "unnamed"
}

// Exits says whether a function never returns, where its body would mislead or is not to be had.
func Exits(fn *types.Func) (exits, known bool) {
	path, receiver, name := fn.Pkg().Path(), receiverOf(fn), fn.Name()
	// No other package can implement testing.TB from scratch.
	if path == "testing" && receiver == "TB" {
		return strings.HasPrefix(name, "Fatal") || strings.HasPrefix(name, "Skip") || name == "FailNow", true
	}
	exits, known = knownExits[[2]string{path, name}]
	return exits, known && receiver == ""
}

var knownExits = map[[2]string]bool{
	{"os", "Exit"}: true, {"syscall", "Exit"}: true,
	{"runtime", "Goexit"}: true, {"runtime", "throw"}: true, {"runtime", "fatal"}: true,
	// The compiler replaces this function, whose body is a panic.
	{"internal/abi", "EscapeNonString"}: false,
}
