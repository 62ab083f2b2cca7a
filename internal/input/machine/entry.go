package machine

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// An Invocation is a call from outside.
type Invocation struct {
	Func *types.Func
	// Args starts with the receiver.
	Args []Argument
	// Makes is, for a setup, the result that the next call takes, or -1 if that takes the receiver.
	Makes int
}

// An Argument is what a run passes for a parameter. With no field set, nothing is known of it, or it is zero.
type Argument struct {
	Param  *types.Var
	Number *term.Term
	Text   Content
	Reader Content
	// IsMade is set if it comes from the setup.
	IsMade bool
}

// Content is some bytes of input.
type Content interface {
	Len() int
	// Bytes leaves out the zeros at the end.
	Bytes() []byte
}

// Readers returns what the run has read from readers that were no arguments.
func (m *Machine) Readers() (contents []Content) {
	for _, s := range m.streams {
		contents = append(contents, s)
	}
	return contents
}

// An object is what a setup has made or filled.
type object struct {
	value value
	typ   types.Type
}

// Subject returns the named type that a function makes from its arguments, or
// fills as its receiver, and the number of that result or -1.
func Subject(fn *types.Func) (subject *types.Named, result int) {
	for i, v := range slices.Collect(fn.Signature().Results().Variables()) {
		if named := NamedBehind(v.Type()); named != nil && named.Obj().Pkg() == fn.Pkg() && fn.Signature().Recv() == nil {
			return named, i
		}
	}
	if receiver := fn.Signature().Recv(); receiver != nil {
		if _, isPointer := receiver.Type().(*types.Pointer); isPointer {
			return NamedBehind(receiver.Type()), -1
		}
	}
	return nil, 0
}

// NamedBehind returns the named struct that t is or points to, or nil.
func NamedBehind(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	if _, isStruct := t.Underlying().(*types.Struct); !isStruct {
		return nil
	}
	return named
}

// prepare runs a setup to a good end.
func (m *Machine) prepare(setup Route) *object {
	fn := setup[0].Func
	args, results := m.invoke(setup, nil)
	isRefusal := func(result value) bool {
		ok, isNumber := result.(number)
		return isNumber && ok.Width == 1 && !m.Insist(ok.Term)
	}
	if !succeeded(fn.Signature(), results) || slices.ContainsFunc(results, isRefusal) {
		m.Stop()
	}
	_, made := Subject(fn)
	if m.Invocations[0].Makes = made; made < 0 {
		return &object{args[0], fn.Signature().Recv().Type()}
	}
	return &object{results[made], fn.Signature().Results().At(made).Type()}
}

func (m *Machine) invoke(route Route, made *object) (args, results []value) {
	fn := route[0].Func
	code := m.program.Code(fn)
	if code == nil {
		m.Stop()
	}
	call := Invocation{Func: fn}
	for i, param := range census.Parameters(fn) {
		arg := Argument{Param: param}
		name := fmt.Sprintf("%d.%d", len(m.Invocations), i)
		if arg.IsMade = made != nil && NamedBehind(param.Type()) == NamedBehind(made.typ); arg.IsMade {
			args, made = append(args, m.pass(made, param.Type())), nil
		} else {
			args = append(args, m.argument(fn, name, &arg))
		}
		call.Args = append(call.Args, arg)
	}
	m.Invocations = append(m.Invocations, call)
	return args, m.enter(code, code.Function, args, nil, route)
}

// pass takes the address of an object, or what it points to, as a parameter needs.
func (m *Machine) pass(made *object, to types.Type) value {
	_, wantsPointer := to.Underlying().(*types.Pointer)
	switch v := made.value.(type) {
	case pointer:
		if !wantsPointer {
			return m.load(v.cell)
		}
	case aggregate:
		if wantsPointer {
			return pointer{v.clone()}
		}
	default:
		m.Stop()
	}
	return made.value
}

// argument makes up the value of a parameter. Only an entry's are the caller's
// to choose; those of other functions obey rules that the run has not seen.
func (m *Machine) argument(fn *types.Func, name string, arg *Argument) value {
	t, isOpen := arg.Param.Type(), m.Plain || m.program.Census.IsEntry(fn)
	isText := ir.IsText(t) && (m.Plain || arg.Param.Kind() == types.ParamVar && (isOpen || m.Mode == OnInput))
	switch {
	case isText:
		return m.textArgument(t, name, arg)
	case ReaderKind(t) != "":
		stream := m.newStream(name)
		arg.Reader = stream
		return readerOf(stream)
	case ir.TypeOf(t).Tracked() && isOpen:
		n := m.initial(t, origin{traits: term.Argument, name: name}).(number)
		arg.Number = n.Term
		return n
	}
	target, isPointer := t.Underlying().(*types.Pointer)
	isFilled := arg.Param.Kind() == types.RecvVar && len(m.Invocations) == 0 && m.hasSetup
	switch {
	case (m.Plain || isFilled) && isPointer:
		return pointer{m.newCell(target.Elem(), origin{})}
	case m.Plain:
		return m.zero(t)
	}
	v := m.initial(t, origin{term.State, name, arg.Param})
	if n, ok := v.(number); ok {
		arg.Number = n.Term
	}
	return v
}

func (m *Machine) textArgument(t types.Type, name string, arg *Argument) value {
	if isSequence(t) {
		text := m.newInput(name, m.newLength(name))
		arg.Text = text.array.source
		return text
	}
	target, isPointer := t.Underlying().(*types.Pointer)
	if isPointer {
		t = target.Elem()
	}
	whole := m.newCell(t, origin{})
	whole.array = m.newInput(name, m.word(t.Underlying().(*types.Array).Len())).array
	if arg.Text = whole.array.source; isPointer {
		return pointer{whole}
	}
	return aggregate{whole}
}

// ReaderKind returns which of the library's readers can stand for a value of
// type t, as "bytes.Reader", "bytes.Buffer", "strings.Reader" or "bufio.Reader", or "".
func ReaderKind(t types.Type) string {
	if p, ok := types.Unalias(t).(*types.Pointer); ok {
		name := types.TypeString(p.Elem(), nil)
		if slices.Contains([]string{"bytes.Reader", "bytes.Buffer", "strings.Reader", "bufio.Reader"}, name) {
			return name
		}
	}
	wanted, ok := t.Underlying().(*types.Interface)
	if !ok || wanted.NumMethods() == 0 {
		return ""
	}
	for method := range wanted.Methods() {
		isOfLibrary := method.Pkg() != nil && method.Pkg().Path() == "io"
		if !isOfLibrary || !slices.Contains([]string{"Read", "ReadAt", "ReadByte", "UnreadByte", "Seek"}, method.Name()) {
			return ""
		}
	}
	return "bytes.Reader"
}
