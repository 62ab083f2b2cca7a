package format

import (
	"go/ast"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// A value is a Number, a span, a record, a pointer, null, or an origin. None changes once it is made.
type value interface{ isValue() }

// An origin is a value that the function is given or knows nothing of, or a zero, before its type matters.
type origin struct {
	field Field
	path  string
	// isZero is set for memory that the function makes, and isGiven for a parameter.
	isZero, isGiven bool
	inner           map[string]*origin
	realised        value
}

// A record is a struct or an array with some members changed.
type record struct {
	*origin
	members map[string]member
}

type member struct {
	value
	step step
	kind sketch.Type
	// at is the code that gave it its value.
	at          ast.Node
	isDelegated bool
	// path is the branches that led there.
	path *decision
}

// A step leads to a member. An element has no owner, and a name in brackets.
type step struct{ owner, name string }

func elementAt(index int) step { return step{name: "[" + strconv.Itoa(index) + "]"} }

// A cell is a variable, or other memory that can be pointed to.
type cell struct {
	initial value
	// serial orders cells by age.
	serial      int
	isPointedTo bool
}

// A pointer is also a slice of other elements than bytes, which has a length.
type pointer struct {
	cell   *cell
	steps  []step
	length *linear.Form
}

type null struct{}

func (*origin) isValue() {}
func (pointer) isValue() {}
func (null) isValue()    {}
func (span) isValue()    {}

// within returns the field that a step leads to from another.
func (f Field) within(s step) Field {
	switch {
	case s.owner != "":
		return Field{Member, s.owner, s.name}
	case f.Role == Member:
		return Field{Member, f.Owner, extend(f.Name, s)}
	}
	return Field{}
}

func extend(path string, s step) string {
	if path == "" || strings.HasPrefix(s.name, "[") {
		return path + s.name
	}
	return path + "." + s.name
}

func (o *origin) at(s step) *origin {
	if o.inner[s.name] == nil {
		if o.inner == nil {
			o.inner = map[string]*origin{}
		}
		path := o.path
		if o.field.Role != Member {
			path = "" // the name of a variable is no part of a field's
		}
		o.inner[s.name] = &origin{field: o.field.within(s), path: extend(path, s), isZero: o.isZero}
	}
	return o.inner[s.name]
}

// again returns an origin with the same name and nothing else in common.
func (o *origin) again() *origin { return &origin{field: o.field, path: o.path, isGiven: o.isGiven} }

func (r *run) newSource(t sketch.Type) *Source {
	s := &Source{Type: t, id: linear.Var(len(r.sources))}
	r.sources = append(r.sources, s)
	return s
}

func (r *run) newCell(initial value) *cell {
	r.cells++
	return &cell{initial: initial, serial: r.cells}
}

func (r *run) opaque(t sketch.Type) Number { return whole(r.newSource(t)) }

func (r *run) unknown(t sketch.Type) value { return r.realise(&origin{}, t) }

func (r *run) anyOffset() linear.Form { return linear.Of(r.newSource(sketch.Int).id) }

// realise makes of an origin the kind of value that a type has, and the same one each time.
func (r *run) realise(v value, t sketch.Type) value {
	o, ok := v.(*origin)
	if !ok || t.Kind == sketch.Other || t.Kind == sketch.Struct || t.Kind == sketch.Array {
		return v
	}
	if o.realised == nil {
		o.realised = r.valueOf(o, t)
	}
	if o.field.Role == Member && !o.isZero {
		r.consulted[o.field] = true
	}
	return o.realised
}

func (r *run) valueOf(o *origin, t sketch.Type) value {
	switch {
	case t.IsNumber() && o.isZero:
		return Number{}
	case t.IsNumber():
		s := r.newSource(t)
		s.Field, s.path = o.field, o.path
		return whole(s)
	case t.Kind == sketch.ByteArray:
		return span{buffer: r.newBuffer(o), length: fixed(int(t.Length))}
	case o.isZero:
		return null{}
	case t.IsText():
		return span{buffer: r.newBuffer(o), length: r.lengthOf(o)}
	}
	target := o.again()
	if target.field.Role == Parameter {
		target.field = Field{}
	}
	p := pointer{cell: r.newCell(target)}
	if t.Kind == sketch.List {
		p.length = new(r.lengthOf(o))
	}
	return p
}

func (r *run) lengthOf(o *origin) linear.Form {
	s := r.newSource(sketch.Int)
	if s.isLength = true; o.field.Role == Member || o.field.Role == Parameter {
		s.Field, s.path = o.field.length(), "len("+o.path+")"
	}
	return linear.Of(s.id)
}

func (f Field) length() Field { return Field{f.Role, f.Owner, "len(" + f.Name + ")"} }

// number reads a value as one. An error is 1 unless it is nil.
func (r *run) number(v value, t sketch.Type) Number {
	switch v := r.realise(v, t).(type) {
	case null:
		return Number{}
	case Number:
		if t.Kind != sketch.Error || v.possible() <= 1 {
			return v
		}
	}
	if t.Kind == sketch.Error {
		return Number{Ones: 1}
	}
	return r.opaque(t)
}

// typed gives a value the form that a variable of some type holds.
func (r *run) typed(v value, t sketch.Type) value {
	if t.IsNumber() {
		return r.number(v, t)
	}
	return r.realise(v, t)
}

func memberOf(v value, s step) value {
	switch v := v.(type) {
	case *record:
		if m, ok := v.members[s.name]; ok {
			return m.value
		}
		return v.at(s)
	case *origin:
		return v.at(s)
	}
	return &origin{}
}

func recordOf(v value) *record {
	switch v := v.(type) {
	case *record:
		return v
	case *origin:
		return &record{origin: v}
	}
	return &record{origin: &origin{}}
}

// replaced returns a value with another at the end of some steps.
func (r *run) replaced(outer value, steps []step, inner member) value {
	if len(steps) == 0 {
		return inner.value
	}
	old := recordOf(outer)
	changed := &record{old.origin, make(map[string]member, len(old.members)+1)}
	maps.Copy(changed.members, old.members)
	r.work += len(old.members) / 4
	inner.value, inner.step = r.replaced(memberOf(old, steps[0]), steps[1:], inner), steps[0]
	changed.members[steps[0].name] = inner
	return changed
}

func (p pointer) to(s step) pointer {
	return pointer{cell: p.cell, steps: append(slices.Clip(p.steps), s)}
}

func (r *run) load(p pointer) value {
	v := r.content(r.state, p.cell)
	for _, s := range p.steps {
		v = memberOf(v, s)
	}
	return v
}

func (r *run) content(s *state, c *cell) value {
	if v, ok := s.cells[c]; ok {
		return v
	}
	return c.initial
}

func (r *run) store(p pointer, m member) {
	r.state.cells[p.cell] = r.replaced(r.content(r.state, p.cell), p.steps, m)
}

// given returns the member that some code makes of a value. isNamed says whether that code names the member.
func (r *run) given(v value, t sketch.Type, at ast.Node, isNamed bool) member {
	n, _ := v.(Number)
	isOwnData := slices.ContainsFunc(n.Parts, func(p Part) bool { return p.Read != nil })
	return member{value: v, kind: t, at: at, path: r.state.decisions, isDelegated: r.frame.isHelper && isNamed && !isOwnData}
}

// forget gives a place a value of which only the name is known, after noting what it held.
func (r *run) forget(p pointer) {
	old := r.load(p)
	r.collect(old, r.nameOf(p))
	if text, ok := old.(span); ok { // it has mostly moved on in the same bytes
		r.store(p, member{value: span{text.buffer, r.anyOffset(), r.lengthOf(&origin{})}})
		return
	}
	r.store(p, member{value: r.nameOf(p).again()})
}

// nameOf returns the origin that a place had before the function changed it.
func (r *run) nameOf(p pointer) *origin {
	o, ok := p.cell.initial.(*origin)
	if !ok || o.field.Role == Parameter {
		o = &origin{}
	}
	for _, s := range p.steps {
		o = o.at(s)
	}
	return o
}

// hand gives a value to code that is not followed, which may change all that it leads to.
func (r *run) hand(v value) {
	switch v := v.(type) {
	case span:
		r.handBytes(v)
	case pointer:
		target := r.load(v)
		if _, isText := target.(span); isText {
			r.hand(target)
		}
		r.forget(v)
		r.loseStream(v)
		if inner, ok := target.(*record); ok {
			r.hand(inner)
		}
	case *record:
		r.collect(v, &origin{})
		for _, name := range slices.Sorted(maps.Keys(v.members)) {
			r.hand(v.members[name].value)
		}
	}
}
