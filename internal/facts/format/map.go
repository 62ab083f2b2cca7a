package format

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Map says which bits of which bytes a function takes its fields from, or puts them in.
type Map struct {
	Unit    *source.Unit
	Layouts []*Layout
	// IsPartial is set if some of its paths were not followed.
	IsPartial bool
	// Joins lists the | and + of its own code, as each first runs.
	Joins []Join
	Sights

	// vague holds the fields that also get a value of unknown origin, and consulted those that are read.
	vague, consulted map[Field]bool
	numbers          map[ast.Node]Number
}

// Function names the function in a message.
func (m *Map) Function() string {
	if m.Unit.Func == nil {
		return m.Unit.Name()
	}
	return m.Unit.Func.Name()
}

// IsVague reports whether the function may give a field a value that the map does not show.
func (m *Map) IsVague(f Field) bool { return m.vague[f] }

// Consults reports whether the function looks at what a field held before.
func (m *Map) Consults(f Field) bool { return m.consulted[f] }

// Number returns the parts of what an operation or a conversion of the function yields, the first time that it runs.
func (m *Map) Number(operation ast.Node) (Number, bool) {
	n, ok := m.numbers[operation]
	return n, ok
}

// A Join is an operation that puts a number of some width together.
type Join struct {
	At    ast.Node
	Width int
	Number
}

// A Role says how a function gets or hands over a field.
type Role uint8

// The roles.
const (
	NoField Role = iota
	Member       // of a struct
	Parameter
	Result
	// Whole is a value of a named type that is a number or bytes itself.
	Whole
)

// A Field is a value with a name. A member is the same field in every function.
type Field struct {
	Role Role
	// Owner names the struct of a member, and the type of a Whole.
	Owner, Name string
}

// A Row is a run of bytes whose distances are constant, or the bits of one word.
type Row struct {
	// Name is the code's name for the bytes or the word, and Home the field that holds them, if any.
	Name string
	Home Field
	// Width is that of a word, and 0 for bytes.
	Width int
	// IsFloating is set if the distance from the start of the bytes is not constant.
	IsFloating bool
}

// A Layout is what a function reads from a row, or what it has written there at one of its ends.
type Layout struct {
	Row
	IsWritten bool
	// Uses are in the order of their places.
	Uses []*Use
	// Tags lists the constant members of the struct that is made around a written row.
	Tags []Tag

	// cells holds what is written, by byte. A word is one cell.
	cells map[int]Number
	// isShared is set if code that is not followed may write to the row as well.
	isShared bool
}

// A Tag is a member with a constant value.
type Tag struct {
	Field
	Number uint64
}

// A Use is the place of a field in a row.
type Use struct {
	Field
	// Path is its name with those of the structs around it.
	Path string
	// At is the code that reads or writes it.
	At ast.Node
	// Spellings lists the operands that join its parts.
	Spellings []ast.Expr
	// Links is empty for a run of bytes, which starts at the byte Start and has Size bytes, or 0 if that varies.
	Links       []Link
	Start, Size int
	// Width is that of its type, and Scale how many units of it one in the row stands for, or 0.
	Width    int
	IsSigned bool
	Scale    uint64
	// IsMasked is set if a constant mask bounds it, and IsOptional if it is there on some paths only.
	IsMasked, IsOptional bool
	// IsDelegated is set if a helper both reads it and names it, so that it is in the helper's map too.
	IsDelegated bool
	// Ending numbers the way out of the function on which it was first seen.
	Ending int
	// IsExtended is set if it is read with a sign.
	IsExtended bool
	// Limits lists the constants that it is compared with before it is written.
	Limits []int64
	// ReplacedBy is a flag that is assigned over it.
	ReplacedBy Field
	// Marks lists what bytes of its row hold where it is read.
	Marks []Mark
	// Tags lists what a member of the receiver may be where a result is read, or where the row is written.
	Tags []Tag
}

// A Mark is a byte with a constant value.
type Mark struct {
	Offset int
	Value  byte
}

// A Link ties a bit of a field to a place: a bit of a word, or 8 times the offset of a byte plus a bit of that.
type Link struct{ Bit, Place int }

// First returns the lowest place of a use.
func (u *Use) First() int {
	if len(u.Links) == 0 {
		return 8 * u.Start
	}
	return slices.MinFunc(u.Links, func(a, b Link) int { return a.Place - b.Place }).Place
}

// A Content says what a written place holds.
type Content uint8

// The contents.
const (
	Unknown   Content = iota
	Untouched         // what it held before
	Zero
	One
	OfField
)

// At says what a written row holds at a place. Where unmasked fields overlap, each is taken to end below the next.
func (l *Layout) At(place int) (content Content, field Field, bit int) {
	offset, index := place>>3, place&7
	if l.Width > 0 {
		offset, index = 0, place
	}
	cell, isWritten := l.cells[offset]
	switch {
	case !isWritten:
		return l.unwritten(offset)
	case cell.Ones>>index&1 != 0:
		return One, field, 0
	}
	content = Zero
	for _, p := range cell.Parts {
		switch own := p.bitAt(index); {
		case p.Kept>>index&1 == 0:
		case p.isResidue:
			if content == Zero {
				content = Untouched
			}
		case !p.Source.isField() || p.IsSummed || content == OfField && own == bit && field != p.Source.Field:
			return Unknown, Field{}, 0
		case content != OfField || own < bit:
			content, field, bit = OfField, p.Source.Field, own
		}
	}
	if content == Untouched && l.isShared {
		return Unknown, field, 0
	}
	return content, field, bit
}

func (l *Layout) unwritten(offset int) (content Content, field Field, bit int) {
	for _, u := range l.Uses {
		if len(u.Links) == 0 && u.Start <= offset && (u.Size == 0 || offset < u.Start+u.Size) {
			return OfField, u.Field, 0
		}
	}
	if l.isShared {
		return Unknown, field, 0
	}
	return Untouched, field, 0
}

// Sights lists what the function's own code does to its bytes that a format seldom asks for.
type Sights struct {
	Misfits    []Misfit
	Shortfalls []Shortfall
	CutCopies  []CutCopy
	Overwrites []Overwrite
}

// A Misfit is a slice of a constant Length that is cut out for a number of Size bytes.
type Misfit struct {
	Call, Slice  ast.Node
	Length, Size int
}

// A Shortfall is a slice b[k:n] behind a Test for k+n bytes, the last k of which nothing looks at.
type Shortfall struct{ Slice, Test ast.Node }

// A CutCopy is a copy into the rest of a new slice, which is Lost bytes shorter than what is copied.
type CutCopy struct {
	Call ast.Node
	Lost int
}

// An Overwrite puts other data in just the bytes that were written Earlier, before anything could read them.
type Overwrite struct{ At, Earlier ast.Node }
