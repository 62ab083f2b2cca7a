package formula

import (
	"go/token"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A Reference is the place of a formula, or of a site, in an Archive, from 1. That of nil is 0.
type Reference int32

// An Archive holds formulas as plain data, which gob can encode.
type Archive struct {
	Formulas []Record
	Sites    []SiteRecord
	Files    []string

	references map[*Expr]Reference
	sites      map[*Site]Reference
	read       []*Expr
	readSites  []*Site
}

// A Record is a formula.
type Record struct {
	Kind                                  Kind
	Op                                    ir.Op
	Type                                  ir.Type
	Number                                uint64
	X, Y, Z, Site                         Reference
	IsNamed, IsNumeral, IsLimited, IsMade bool
	Elements                              []uint64
}

// A SiteRecord is a site. File is an index into Files.
type SiteRecord struct {
	File, Line, Column int
	Text               string
}

// Put adds a formula, which may be nil. describe gives a site its position and its text.
func (a *Archive) Put(e *Expr, describe func(*Site) Site) Reference {
	if e == nil || a.references[e] != 0 {
		return a.references[e]
	}
	r := Record{
		Kind: e.Kind, Op: e.Op, Type: e.Type, Number: e.Number, Elements: e.Elements,
		X: a.Put(e.X, describe), Y: a.Put(e.Y, describe), Z: a.Put(e.Z, describe),
		IsNamed: e.IsNamed, IsNumeral: e.IsNumeral, IsLimited: e.IsLimited, IsMade: e.IsMade,
	}
	if e.IsNamed || e.Kind == Read || e.Kind == Derived || e.Wrap == e {
		r.Site = a.PutSite(e.Site, describe)
	}
	if a.references == nil {
		a.references = map[*Expr]Reference{}
	}
	a.Formulas = append(a.Formulas, r)
	a.references[e] = Reference(len(a.Formulas))
	return a.references[e]
}

// PutSite is Put for a site.
func (a *Archive) PutSite(s *Site, describe func(*Site) Site) Reference {
	if s == nil || a.sites[s] != 0 {
		return a.sites[s]
	}
	described, file := describe(s), 0
	for file < len(a.Files) && a.Files[file] != described.Position.Filename {
		file++
	}
	if file == len(a.Files) {
		a.Files = append(a.Files, described.Position.Filename)
	}
	if a.sites == nil {
		a.sites = map[*Site]Reference{}
	}
	a.Sites = append(a.Sites, SiteRecord{file, described.Position.Line, described.Position.Column, described.Text})
	a.sites[s] = Reference(len(a.Sites))
	return a.sites[s]
}

// Sealed returns the archive without what Put keeps, so that copies of it can be read at the same time.
func (a *Archive) Sealed() Archive {
	return Archive{Formulas: a.Formulas, Sites: a.Sites, Files: a.Files}
}

// Get returns a formula that is fit only for a Substitution.
func (a *Archive) Get(r Reference) *Expr {
	if a.read == nil {
		a.read = make([]*Expr, len(a.Formulas)+1)
	}
	if r != 0 && a.read[r] == nil {
		record := a.Formulas[r-1]
		a.read[r] = &Expr{
			key: key{record.Kind, record.Op, record.Type, record.Number, a.Get(record.X), a.Get(record.Y), a.Get(record.Z)},
			Notes: Notes{
				Site: a.GetSite(record.Site), Elements: record.Elements,
				IsNamed: record.IsNamed, IsNumeral: record.IsNumeral, IsLimited: record.IsLimited, IsMade: record.IsMade,
			},
		}
	}
	return a.read[r]
}

// GetSite is Get for a site.
func (a *Archive) GetSite(r Reference) *Site {
	if a.readSites == nil {
		a.readSites = make([]*Site, len(a.Sites)+1)
	}
	if r != 0 && a.readSites[r] == nil {
		s := a.Sites[r-1]
		a.readSites[r] = &Site{Position: token.Position{Filename: a.Files[s.File], Line: s.Line, Column: s.Column}, Text: s.Text}
	}
	return a.readSites[r]
}
