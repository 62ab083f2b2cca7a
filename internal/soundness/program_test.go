package soundness

import (
	"fmt"
	"go/format"
	"math/rand/v2"
	"slices"
	"strings"
)

const (
	libraryFile = "library/library.go"
	subjectFile = "subject/subject.go"
)

// analysedFiles are the files that bitlint makes claims about. The subject imports the library.
var analysedFiles = []string{libraryFile, subjectFile}

// A resultShape says what a callee returns.
type resultShape int

const (
	oneInteger resultShape = iota
	oneBoolean
	integerAndBoolean
)

// A callee is a generated function that has no effects, except to panic.
type callee struct {
	name   string
	params []intType
	result intType
	shape  resultShape
}

const packagePrelude = `
type (
	Flags uint16
	Delta int8
)

const (
	debug  = false
	digits = "0123456789abcdef"
)

var _, _ = bits.Len, utf8.RuneLen

func fail() { panic("failed") }

func check(ok bool) {
	if !ok {
		fail()
	}
}

func store[V comparable](target *V, v V) { *target = v }

func each[V comparable](a, b V) func(func(V) bool) {
	return func(yield func(V) bool) { _ = yield(a) && yield(b) }
}
`

const typePrelude = `
var (
	table$type   = [8]$type{$C, $C, $Small, $Small, $Mask, $Mask, $C, $C}
	sparse$type  = []$type{1: $C, $Small, 6: $Mask, 8: $C}
	scratch$type = [4]$type{1, 1, 2, 3}
	codes$type   = map[uint8]$type{0: $Small, 2: $Small}
	shared$type $type
)

type Record$type struct {
	A, B  $type
	Cells [6]$type
}

func (r *Record$type) set(v $type) { r.A = v }
`

// A programWriter gathers generated functions, and the list that the driver runs.
type programWriter struct {
	generator
	pkg        string
	types      []intType
	code, list strings.Builder
}

// generate returns the sources of a program, by file name.
func generate(g genre, seed uint64, portable bool) (map[string][]byte, error) {
	w := programWriter{generator: generator{Rand: rand.New(rand.NewPCG(seed, 0)), portable: portable}}
	library := g.write(&w)
	files := map[string][]byte{}
	texts := map[string]string{libraryFile: library, subjectFile: w.code.String(), "main.go": fmt.Sprintf(mainFile, &w.list)}
	for name, text := range texts {
		formatted, err := format.Source([]byte(text))
		if err != nil {
			return nil, fmt.Errorf("%s: %w\n%s", name, err, text)
		}
		files[name] = formatted
	}
	return files, nil
}

func (w *programWriter) writeOperators() string {
	const entries = 60
	w.startPackage("library", "", basicTypes)
	imported := w.writeCallees(entries / 5)
	library := w.code.String()
	for i := range imported {
		imported[i].name = "library." + imported[i].name
	}

	w.startPackage("subject", `"unsafe"; "generated/library"`, slices.Concat(basicTypes, namedTypes))
	fmt.Fprintf(&w.code, "var _ = %s\n", imported[0].name)
	// Calls nest three deep at most, which bounds the running time.
	w.callees = imported
	leaves := w.writeCallees(entries / 4)
	w.callees = leaves
	w.callees = slices.Concat(imported, leaves, w.writeCallees(entries/8))
	for range entries {
		w.writeEntry()
	}
	for _, escape := range escapes {
		w.writeGroup(escape)
	}
	return library
}

const mainFile = `package main

import ("os"; "reflect"; "generated/driver"; "generated/library"; "generated/probe"; "generated/subject")

func main() {
	driver.Run(os.Stdout, []driver.Function{
%s})
	probe.Dump(os.Stderr)
}
`

func (w *programWriter) startPackage(name, imports string, types []intType) {
	w.pkg, w.types = name, types
	w.code.Reset()
	fmt.Fprintf(&w.code, "package %s\nimport (\"math/bits\"; \"unicode/utf8\"; %s)\n%s", name, imports, packagePrelude)
	for _, t := range types {
		w.code.WriteString(w.fill(t, typePrelude))
	}
}

// startFunction returns parameters of the first type and of up to two others.
func (w *programWriter) startFunction(first intType, others int) (params []string) {
	w.palette, w.constants, w.scope = []intType{first}, nil, scope{exprDepth: 2}
	for range others {
		w.palette = append(w.palette, pick(&w.generator, w.types))
	}
	for _, t := range append(slices.Clone(w.palette), first) {
		v := variable{name: w.newName("a"), typ: t}
		w.variables, params = append(w.variables, v), append(params, v.name+" "+t.name)
	}
	return params
}

// narrowParameters gives most parameters bounds, without which little is provable.
func (w *programWriter) narrowParameters() (code string) {
	for _, v := range w.variables {
		if !w.oneIn(3) {
			code += w.fill(v.typ, "\n"+v.name+" = "+strings.ReplaceAll(pick(&w.generator, narrowings), "$E", v.name))
		}
	}
	return code
}

func (w *programWriter) writeFunction(header, body string) {
	if w.oneIn(3) {
		w.code.WriteString("\n" + noOverflowMark)
	}
	fmt.Fprintf(&w.code, "\nfunc %s {%s\n%s\n}\n", header, body, w.fill(w.palette[0], w.returns))
}

func (w *programWriter) register(name string) {
	fmt.Fprintf(&w.list, "{%q, reflect.ValueOf(%s.%s), %#v},\n", name, w.pkg, name, w.constants)
}

// recovery is a deferred call that changes the named result, and may stop a panic.
func (w *programWriter) recovery() string {
	return w.fill(w.palette[0], pick(&w.generator, []string{
		"\ndefer func() { _ = recover() }()",
		"\ndefer func() { if recover() != nil { result = $C } }()",
		"\ndefer func() { result $Op= $E }()",
		"\ndefer store(&result, $C)",
	}))
}

func (w *programWriter) writeEntry() {
	t := pick(&w.generator, w.types)
	params := append(w.startFunction(t, w.IntN(3)), "flag bool")
	body := w.narrowParameters()
	w.booleans, w.returns, w.blockDepth, w.hasDigest = []string{"flag"}, "return $E, digest", 2, true
	if w.oneIn(5) {
		body += w.recovery()
	}
	if w.hasMemory = w.oneIn(3); w.hasMemory {
		params = append(params, w.fill(t, "r, u *Record$type, p, q *$type, s []$type, text string"))
		body += w.fill(t, "\ncells, local := [4]$type{$C, $C}, Record$type{A: $C}; _, _ = cells[0], local.A")
	}
	name := w.newName("Entry")
	w.writeFunction(fmt.Sprintf("%s(%s) (result %s, digest uint64)", name, strings.Join(params, ", "), t.name),
		body+w.statements(2+w.IntN(4)))
	w.register(name)
}

func (w *programWriter) writeCallees(count int) (callees []callee) {
	for range count {
		callees = append(callees, w.writeCallee()...)
	}
	return callees
}

// writeCallee returns a callee for each instance of the function that it writes.
func (w *programWriter) writeCallee() (instances []callee) {
	t, name, typeParams := pick(&w.generator, w.types), w.newName("Callee"), ""
	typeArgs := []intType{t}
	if other := pick(&w.generator, basicTypes); w.oneIn(3) && other != t && slices.Contains(basicTypes, t) {
		typeArgs, typeParams = append(typeArgs, other), fmt.Sprintf("[T ~%s | ~%s]", t.name, other.name)
		t = typeParameter
	}
	params := strings.Join(w.startFunction(t, 0), ", ")
	first, second := w.variables[0].name, w.variables[1].name
	shape := resultShape(w.IntN(4) % 3)
	results := [...]string{"(result $type)", "bool", "(result $type, ok bool)"}[shape]
	w.returns, w.blockDepth = [...]string{"return $E", "return $Cond", "return $E, $Cond"}[shape], w.IntN(2)

	body := ""
	switch {
	case shape != oneBoolean && w.oneIn(4):
		body = w.recovery()
	case shape == oneInteger && w.oneIn(3):
		body = w.fill(t, fmt.Sprintf("\nif %s > 0 && %[1]s < 5 { return %s(%[1]s - 1, %[3]s $Op $C) $Op $C }", first,
			name, second))
	}
	w.writeFunction(name+typeParams+"("+params+") "+w.fill(t, results), body+w.statements(w.IntN(3)))

	for _, arg := range typeArgs {
		instance := name
		if typeParams != "" {
			instance += "[" + arg.name + "]"
		}
		w.register(instance)
		instances = append(instances, callee{instance, []intType{arg, arg}, arg, shape})
	}
	return instances
}
