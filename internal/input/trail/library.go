package trail

import (
	"go/types"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A model is a call of a function that has a role.
type model struct {
	*run
	*state
	callee *types.Func
	args   []*expr
	// results starts out as values that depend on nothing, as the error of a read does.
	results []*expr
}

// library returns the result of a call, or nil if it panics. It reports false if the call is not modelled after all.
func (r *run) library(s *state, callee *types.Func, args []*expr) (result *expr, ok bool) {
	m := model{run: r, state: s, callee: callee, args: args}
	for i := range callee.Signature().Results().Len() {
		t := ir.TypeOf(callee.Signature().Results().At(i).Type())
		m.results = append(m.results, r.Root(formula.Unknown, t, r.fresh(uint64(i)), nil, nil))
	}
	goesOn := true
	switch role := r.roleOf(callee); role {
	case library.Decodes, library.Encodes:
		goesOn = m.code(role)
	case library.ReadsInto, library.ParsesInto:
		if !m.readInto(role) {
			return nil, false
		}
	case library.Buffers, library.Limits:
		m.results[0] = r.Box(args[0], nil, r.fresh(0))
		m.results[0].IsLimited = role == library.Limits
	case library.Streams:
		m.results[0] = r.Box(r.Contents(s.memory, args[0]), nil, r.fresh(0))
	case library.Parses, library.Searches, library.Sums:
		if !m.isModelledSearch(role) {
			return nil, false
		}
		goesOn = m.search(role)
	case library.Starts, library.Ends, library.Equals:
		if m.results[0] = m.compare(role); m.results[0] == nil {
			return nil, false
		}
	default:
		goesOn = m.read(role)
	}
	switch {
	case !goesOn:
		return nil, true
	case len(m.results) == 1:
		return m.results[0], true
	}
	return r.orZero(r.List(m.results)), true
}

// code takes UintN and PutUintN. An order that is not known is taken to be big-endian.
func (m model) code(role library.Role) bool {
	number := m.args[len(m.args)-1].Plain()
	if role == library.Decodes {
		number = m.results[0]
	}
	t, bytes := number.Type, m.args[1]
	size := int64(m.Width(t) / 8)
	if owner := m.Base(bytes).Owner(); owner.Kind == formula.Base {
		m.texts[owner.X] = true
	}
	if size == 0 || !m.check(m.state, ir.IndexCheck, m.Word(size-1), m.Length(bytes), false) {
		return size == 0
	}
	if role == library.Encodes {
		m.fill(m.state, m.Base(bytes), m.Cut(m.Lost(ir.Type{}, number), m.Word(0), m.Word(size)))
		return true
	}
	number = m.Constant(t, 0)
	for i := range size {
		place := size - 1 - i
		if strings.Contains(receiverOf(m.callee).String(), "little") {
			place = i
		}
		each := m.As(m.Load(m.memory, m.ElementAddress(m.Base(bytes), m.Word(i)), formula.Byte), formula.Byte)
		number = m.Apply(ir.Or, number, m.Apply(ir.Shl, m.Convert(each, t), m.Constant(formula.Byte, uint64(8*place))))
	}
	m.results[0] = number
	m.name(number, m.siteOf(m.instr))
	return true
}

// ahead returns the reads that the reader will give again, or nil.
func (m model) ahead() *expr {
	reader := m.args[0].Unwrapped()
	for stored := m.memory; stored != nil; stored = stored.Older {
		if stored.Owner == reader {
			return stored.Value
		}
	}
	if reader.IsPath() && reader.Kind != formula.Object {
		return m.Load(m.memory, reader, ir.Type{})
	}
	return nil
}

func (m model) lookAhead(read *expr) {
	if reader := m.args[0].Unwrapped(); reader.Kind != formula.FieldAddress {
		m.memory = m.Store(m.memory, reader, m.All(m.ahead(), read))
	}
}

func (m model) newRead(t ir.Type) *expr {
	read := m.Root(formula.Read, t, m.fresh(8), m.args[0], m.ahead())
	read.Site, read.IsNamed, m.lastRead = m.siteOf(m.instr), t.IsInteger(), read
	return read
}

func (m model) read(role library.Role) bool {
	switch role {
	case library.ReadsFile:
		m.args = []*expr{m.Lost(ir.Type{})}
		fallthrough
	case library.ReadsValue, library.ReadsLine:
		if isLimited(m.args[0]) && !m.results[0].Type.Tracked() {
			return true
		}
		m.results[0] = m.newRead(m.results[0].Type)
		return role != library.ReadsLine || m.assume(m.state, guard{holds: m.Apply(ir.Gt, m.Length(m.results[0]), m.Word(0))})
	case library.Peeks:
		count := m.As(m.args[1], formula.Int)
		peeked := m.newRead(ir.Type{})
		m.results[0] = m.newSlice(m.state, peeked, count, nil)
		m.lookAhead(peeked)
	case library.Unreads:
		if m.lastRead == nil {
			m.lastRead = m.AnyRead()
		}
		m.lookAhead(m.lastRead)
	case library.Seeks:
		if by := m.args[1].Plain(); by.Span.Hi.Sign() <= 0 || isOperation(by, ir.Neg) {
			m.lookAhead(m.AnyRead())
		}
	default:
		return m.readBytes(role)
	}
	return true
}

func isLimited(reader *expr) bool {
	for reader = reader.Plain(); reader.Kind == formula.Boxed; reader = reader.X.Plain() {
		if reader.IsLimited {
			return true
		}
	}
	return false
}

func (m model) readBytes(role library.Role) bool {
	buffer, from := m.args[1], m.Word(0)
	m.results[0] = m.Length(buffer)
	var content *expr
	if role == library.ReadsAt {
		// Every read at a place is of the same file.
		content, from = m.Root(formula.Read, ir.Type{}, wholeFile, m.args[0], nil), m.Convert(m.As(m.args[2], int64Type), formula.Int)
		if content.Site == nil {
			content.Site = m.siteOf(m.instr)
		}
		m.lookAhead(content)
	} else {
		content = m.newRead(ir.Type{})
	}
	m.fill(m.state, m.Base(buffer), m.Cut(content, from, m.Length(buffer)))
	if role == library.ReadsSome {
		m.results[0] = m.Length(content)
		return m.assume(m.state, guard{holds: m.Apply(ir.Le, m.results[0], m.Length(buffer))})
	}
	return true
}

// wholeFile is the number of the read that stands for all the bytes of a file. No call renames it.
const wholeFile = 1 << 62

var int64Type = ir.TypeOf(types.Typ[types.Int64])

// readInto reports false if it is not known what is filled.
func (m model) readInto(role library.Role) bool {
	if role == library.ParsesInto {
		m.args = slices.Clone(m.args)
		m.args[0] = m.Box(m.Contents(m.memory, m.args[0]), nil, m.fresh(9))
	}
	target := m.args[len(m.args)-1].Plain()
	if target.Kind == formula.Boxed && target.GoType != nil && decodesItself(target.GoType) {
		return false
	}
	if target.Kind == formula.Boxed {
		target = target.X.Plain()
	} else if target.IsPath() {
		target = m.Unboxed(target)
	}
	if target.Kind == formula.Slice {
		m.fill(m.state, target.X, m.Cut(m.newRead(ir.Type{}), m.Word(0), target.Y))
	} else {
		m.store(m.state, target, m.newRead(ir.Type{}))
	}
	return true
}

// decodesItself reports whether a decoder may leave a value, or a part of it, to a method that could refuse it.
func decodesItself(t types.Type) bool {
	seen := map[types.Type]bool{}
	var search func(t types.Type) bool
	search = func(t types.Type) bool {
		if seen[t] {
			return false
		}
		seen[t] = true
		if named, ok := types.Unalias(t).(*types.Named); ok {
			for method := range named.Methods() {
				if slices.Contains([]string{"UnmarshalJSON", "UnmarshalXML", "UnmarshalXMLAttr", "UnmarshalText"}, method.Name()) {
					return true
				}
			}
		}
		if fields, ok := t.Underlying().(*types.Struct); ok {
			return slices.ContainsFunc(slices.Collect(fields.Fields()), func(field *types.Var) bool { return search(field.Type()) })
		}
		container, ok := t.Underlying().(interface{ Elem() types.Type })
		return ok && search(container.Elem())
	}
	return search(t)
}

// isModelledSearch reports whether a search looks for a constant that a number in its parts cannot need.
func (m model) isModelledSearch(role library.Role) bool {
	if role == library.Parses || len(m.args) == 1 || !ir.IsText(m.callee.Signature().Params().At(1).Type()) {
		return true
	}
	wanted, isConstant := m.textOf(m.state, m.args[1])
	isPlain := isConstant && len(wanted) > 0 && slices.Max(wanted) < utf8.RuneSelf
	return isPlain && (m.results[0].Type.Tracked() || !slices.Contains(wanted, '-'))
}

// search lets the text decide the results, within the function's contract.
func (m model) search(role library.Role) bool {
	text := m.Contents(m.memory, m.args[0])
	whole := m.Root(formula.Derived, ir.Type{}, m.fresh(8), text, nil)
	whole.Site, whole.IsNumeral = m.siteOf(m.instr), role == library.Parses
	whole.Elements = m.sought(role)
	for i, result := range m.results {
		m.results[i] = m.Field(whole, uint64(i), nil, result.Type)
		m.name(m.results[i], whole.Site)
	}
	if role == library.Parses {
		return m.fitBits()
	}
	promise := library.Of(m.callee)
	if promise == nil {
		return true
	}
	for _, clause := range promise.Contract() {
		holds := m.atMostZero(clause.Then)
		for _, condition := range clause.If {
			holds = m.Apply(ir.Or, m.Not(m.atMostZero(condition)), holds)
		}
		if !m.assume(m.state, guard{holds: holds}) {
			return false
		}
	}
	return true
}

// nothingSought is what a checksum looks for: any byte will do.
const nothingSought = 256

// sought returns the bytes that a search looks for, or nil if any may matter.
func (m model) sought(role library.Role) []uint64 {
	switch {
	case role == library.Sums:
		return []uint64{nothingSought}
	case role == library.Parses || len(m.args) == 1:
		return nil
	case m.args[1].Kind == formula.Const && m.args[1].Type.Tracked():
		return []uint64{m.args[1].Number}
	}
	text, _ := m.textOf(m.state, m.args[1])
	return text
}

// fitBits keeps a parsed number within its size.
func (m model) fitBits() bool {
	if len(m.args) < 3 {
		return true
	}
	number, size := m.results[0], m.As(m.args[2], formula.Int)
	if size.Kind != formula.Const {
		m.results[0] = m.Lost(number.Type, number, size)
		return true
	}
	narrow := ir.Type{Kind: ir.Sized, Width: uint8(min(size.Number, 64)), Sign: number.Type.Sign}
	if size.Is(0) {
		narrow.Kind = ir.Word
	}
	limits := m.Limits(narrow)
	return m.assume(m.state, guard{holds: m.Apply(ir.And, m.Apply(ir.Ge, number, m.Constant(number.Type, limits.Lo.Pattern())),
		m.Apply(ir.Le, number, m.Constant(number.Type, limits.Hi.Pattern())))})
}

// atMostZero spells a form of a contract.
func (m model) atMostZero(f linear.Form) *expr {
	sides := [2]*expr{m.Word(int64(f.Constant().Pattern())), m.Word(0)}
	for _, t := range f.Terms() {
		values := m.args
		index, isResult := contract.Place(t.Var)
		if isResult {
			values = m.results
		}
		value := values[index].Plain()
		if !value.Type.Tracked() {
			value = m.Length(value)
		}
		side := &sides[ir.BoolBit(t.Factor < 0)]
		*side = m.Apply(ir.Add, *side, m.Apply(ir.Mul, m.Convert(value, formula.Int), m.Word(int64(max(t.Factor, -t.Factor)))))
	}
	return m.Apply(ir.Le, sides[0], sides[1])
}

// compare returns nil unless what is looked for is constant.
func (m model) compare(role library.Role) *expr {
	text, wanted := m.args[0], m.args[1]
	if role == library.Equals {
		return m.sameText(m.state, text, wanted)
	}
	at := m.Word(0)
	if role == library.Ends {
		at = m.Apply(ir.Sub, m.Length(text), m.Length(wanted))
	}
	if same := m.matches(m.state, text, at, wanted); same != nil {
		return m.Apply(ir.And, m.Apply(ir.Ge, m.Length(text), m.Length(wanted)), same)
	}
	return nil
}
