package repro

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/kit/witness"
)

// A script is the body of a test, with the names that it takes.
type script struct {
	pkg   *types.Package
	body  strings.Builder
	taken map[string]bool
	// imports gives the name of each imported path.
	imports map[string]string
	// made is the variable that holds what the setup has made.
	made *types.Var
}

func newScript(pkg *types.Package) *script {
	return &script{pkg: pkg, taken: map[string]bool{"_": true}, imports: map[string]string{}}
}

// fresh returns a name that hides no other.
func (s *script) fresh(stem string) string {
	name := stem
	for n := 2; s.taken[name] || s.pkg.Scope().Lookup(name) != nil || types.Universe.Lookup(name) != nil; n++ {
		name = stem + strconv.Itoa(n)
	}
	s.taken[name] = true
	return name
}

func (s *script) importOf(path, name string) string {
	if s.imports[path] == "" {
		s.imports[path] = s.fresh(name)
	}
	return s.imports[path]
}

func (s *script) importBlock() string {
	block := "import (\n"
	for _, path := range slices.Sorted(maps.Keys(s.imports)) {
		if name := s.imports[path]; name != filepath.Base(path) {
			block += name + " "
		}
		block += strconv.Quote(path) + "\n"
	}
	return block + ")\n"
}

func (s *script) typeName(t types.Type) string {
	return types.TypeString(t, func(other *types.Package) string {
		if other == s.pkg {
			return ""
		}
		return s.importOf(other.Path(), other.Name())
	})
}

// call writes one call. A setup keeps what it makes or fills.
func (s *script) call(call witness.Call, isSetup bool) {
	signature, callee := call.Func.Signature(), call.Func.Name()
	var args []string
	for _, arg := range call.Args {
		args = append(args, s.argument(arg))
	}
	if receiver := signature.Recv(); receiver != nil {
		name := s.fresh("receiver")
		if isPointer(receiver.Type()) {
			fmt.Fprintf(&s.body, "%s := %s\n", name, args[0])
		} else {
			fmt.Fprintf(&s.body, "var %s %s = %s\n", name, s.typeName(receiver.Type()), args[0])
		}
		callee, args = name+"."+callee, args[1:]
		s.made = types.NewVar(token.NoPos, s.pkg, name, receiver.Type())
	}
	if signature.Variadic() {
		args[len(args)-1] += "..."
	}
	results := slices.Repeat([]string{"_"}, signature.Results().Len())
	switch {
	case isSetup && call.Makes >= 0:
		results[call.Makes] = s.fresh("made")
		s.made = types.NewVar(token.NoPos, s.pkg, results[call.Makes], signature.Results().At(call.Makes).Type())
		fmt.Fprintf(&s.body, "%s := ", strings.Join(results, ", "))
	case len(results) > 0:
		fmt.Fprintf(&s.body, "%s = ", strings.Join(results, ", "))
	}
	fmt.Fprintf(&s.body, "%s(%s)\n", callee, strings.Join(args, ", "))
}

func (s *script) argument(arg witness.Argument) string {
	t := arg.Param.Type()
	switch {
	case arg.IsMade && isPointer(t) == isPointer(s.made.Type()):
		return s.made.Name()
	case arg.IsMade && isPointer(t):
		return "&" + s.made.Name()
	case arg.IsMade:
		return "*" + s.made.Name()
	case arg.Number != "":
		return arg.Number
	case arg.Bytes != nil:
		return s.input(s.declare(*arg.Bytes), t)
	}
	switch under := t.Underlying().(type) {
	case *types.Pointer:
		return "new(" + s.typeName(under.Elem()) + ")"
	case *types.Interface, *types.Slice, *types.Map, *types.Chan, *types.Signature:
		return "nil"
	}
	return "*new(" + s.typeName(t) + ")"
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// declare makes the bytes with no spare capacity, which could hide a bound that is too large.
func (s *script) declare(content witness.Bytes) (name string) {
	name = s.fresh("input")
	fmt.Fprintf(&s.body, "%s := make([]byte, %d)\n", name, content.Len)
	const bytesPerLine = 16
	for start := 0; start < len(content.Start); start += bytesPerLine {
		if line := content.Start[start:min(start+bytesPerLine, len(content.Start))]; slices.Max(line) > 0 {
			fmt.Fprintf(&s.body, "copy(%s[%d:], %#v)\n", name, start, line)
		}
	}
	return name
}

// input passes a slice of bytes for a parameter of type t.
func (s *script) input(name string, t types.Type) string {
	switch machine.ReaderKind(t) {
	case "bytes.Reader":
		return s.importOf("bytes", "bytes") + ".NewReader(" + name + ")"
	case "bytes.Buffer":
		return s.importOf("bytes", "bytes") + ".NewBuffer(" + name + ")"
	case "strings.Reader":
		return s.importOf("strings", "strings") + ".NewReader(string(" + name + "))"
	case "bufio.Reader":
		// With room for all, no read comes short.
		buffers, readers := s.importOf("bufio", "bufio"), s.importOf("bytes", "bytes")
		return fmt.Sprintf("%s.NewReaderSize(%s.NewReader(%s), len(%[3]s)+4096)", buffers, readers, name)
	}
	if types.AssignableTo(types.NewSlice(types.Typ[types.Byte]), t) {
		return name
	}
	array, prefix := t, ""
	if isPointer(t) {
		array, prefix = t.Underlying().(*types.Pointer).Elem(), "&"
	}
	if _, isArray := array.Underlying().(*types.Array); !isArray {
		return s.typeName(t) + "(" + name + ")"
	}
	// Older versions of Go cannot convert a slice to an array.
	copied := s.fresh("array")
	fmt.Fprintf(&s.body, "var %s %s\ncopy(%[1]s[:], %[3]s)\n", copied, s.typeName(array), name)
	return prefix + copied
}

// canSpell reports whether a test of pkg can name all that a run needs.
func canSpell(pkg *types.Package, w *witness.Witness) bool {
	isHidden := func(arg witness.Argument) bool {
		t := types.Unalias(arg.Param.Type())
		if pointer, ok := t.(*types.Pointer); ok {
			t = types.Unalias(pointer.Elem())
		}
		named, ok := t.(*types.Named)
		isForeign := ok && named.Obj().Pkg() != nil && named.Obj().Pkg() != pkg && !named.Obj().Exported()
		holdsOddBytes := arg.Bytes != nil && machine.ReaderKind(arg.Param.Type()) == "" &&
			!types.ConvertibleTo(types.NewSlice(types.Typ[types.Byte]), arg.Param.Type())
		return isForeign || holdsOddBytes
	}
	return len(w.Streams) == 0 && !slices.ContainsFunc(w.Calls, func(call witness.Call) bool {
		signature := call.Func.Signature()
		isGeneric := signature.TypeParams().Len()+signature.RecvTypeParams().Len() > 0
		isNameless := call.Func.Name() == "_" || call.Func.Name() == "init" && signature.Recv() == nil
		return isGeneric || isNameless || slices.ContainsFunc(call.Args, isHidden)
	})
}
