package summary

import (
	"go/types"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// FactTypes returns a value of each type of fact that crosses packages.
// Facts hold no maps, so their encoding is deterministic.
func FactTypes() []analysis.Fact { return []analysis.Fact{new(objectFact), new(packageFact)} }

// An objectFact describes a function, a method, a type or a variable.
type objectFact struct {
	// Varies marks a method or type whose declaration depends on the build.
	// Those are reached through indirect imports, whose package facts are not.
	Varies   bool
	NoReturn bool
	// ThisBuild holds the results here. The other two hold them in any build
	// with that word size, and are empty if nothing holds beyond this build.
	ThisBuild, Any32, Any64 []storedValue
	// Bitwise is set if a result is cut out of a word by masks or shifts.
	Bitwise bool
	// The rest speak of this build. Contract is the text of one, and NeverNil is also for variables.
	Contract string
	Effect   census.Effect
	NeverNil bool
	// MeetsGap is the answer of Package.MeetsGap.
	MeetsGap bool
}

func (f *objectFact) isEmpty() bool {
	return !f.Varies && !f.NoReturn && f.ThisBuild == nil &&
		f.Contract == "" && f.Effect == census.Anything && !f.NeverNil && !f.MeetsGap
}

func (*objectFact) AFact() {}

func (*objectFact) String() string { return "summary" }

// A packageFact says that a package was analysed. Without one, nothing in the
// package is taken to be the same in other builds.
type packageFact struct {
	// Varying lists, sorted, the exported constants, variables and functions
	// that depend on the build. One fact is much cheaper than thousands.
	Varying        []string
	HasOtherBuilds bool
	// Complete is set if all that the package imports, directly or not, was analysed too.
	Complete bool
}

func (*packageFact) AFact() {}

func (*packageFact) String() string { return "analysed" }

// A storedValue is a lattice.Value that gob can encode.
type storedValue struct {
	Width      int
	Z, O       uint64
	UMin, UMax uint64
	SMin, SMax int64
	Stride     uint64
}

func store(values []lattice.Value) []storedValue {
	var stored []storedValue
	for _, v := range values {
		s := storedValue{Width: v.Width(), Z: v.Bits().Z(), O: v.Bits().O(), Stride: v.Stride()}
		s.UMin, s.UMax = v.Unsigned()
		s.SMin, s.SMax = v.Signed()
		stored = append(stored, s)
	}
	return stored
}

func (f *objectFact) results(world flow.World) []lattice.Value {
	stored := f.ThisBuild
	if world.Portable {
		if stored = f.Any64; world.WordSize == 32 {
			stored = f.Any32
		}
	}
	values := make([]lattice.Value, len(stored))
	for i, s := range stored {
		if s.Width != 0 {
			values[i] = lattice.New(lattice.NewBits(s.Width, s.Z, s.O), s.UMin, s.UMax, s.SMin, s.SMax).Strided(s.Stride)
		}
	}
	return values
}

func isMethod(obj types.Object) bool {
	fn, ok := obj.(*types.Func)
	return ok && fn.Signature().Recv() != nil
}

// Export publishes what importers of the package need to know.
func (p *Package) Export() {
	if !hasExports(p.Source.Types) {
		return
	}
	var varying []string
	scope := p.Source.Types.Scope()
	for _, name := range scope.Names() {
		switch obj := scope.Lookup(name).(type) {
		case *types.TypeName:
			if p.Source.Varies(obj, nil) {
				p.pass.ExportObjectFact(obj, &objectFact{Varies: true})
			}
		default:
			if obj.Exported() && p.Source.Varies(obj, nil) {
				varying = append(varying, name)
			}
			if _, isVariable := obj.(*types.Var); isVariable && obj.Exported() && p.Census.IsNeverNil(obj) {
				p.pass.ExportObjectFact(obj, &objectFact{NeverNil: true})
			}
		}
	}
	p.pass.ExportPackageFact(&packageFact{varying, p.Source.HasOtherBuilds(), p.imports.areComplete()})
	p.exportGaps()
	for _, unit := range p.Source.Units {
		if unit.Func != nil && unit.Func.Exported() {
			if fact := p.describe(unit); !fact.isEmpty() {
				p.pass.ExportObjectFact(unit.Func, fact)
			}
		}
	}
}

func (p *Package) describe(unit *source.Unit) *objectFact {
	fact := &objectFact{NoReturn: p.NoReturn(unit.Func, nil), MeetsGap: p.MeetsGap(unit.Func)}
	fact.Varies = isMethod(unit.Func) && unit.Func.Signature().Results().Len() > 0 && unit.File.Constrained()
	fact.Effect, fact.NeverNil = p.Census.WritesOf(unit.Func).Effect(), p.Census.IsNeverNil(unit.Func)
	if !fact.NeverNil {
		fact.Contract = p.measured.exportedContract(unit).String()
	}
	if !hasTrackedResult(unit.Func) || !mayBeNarrow(p.Source, unit) {
		return fact
	}
	f := p.function(unit)
	fact.ThisBuild = store(p.summary(f, flow.World{WordSize: p.Source.WordSize}))
	if fact.ThisBuild != nil && !unit.File.Constrained() {
		fact.Any32 = store(p.summary(f, flow.World{WordSize: 32, Portable: true}))
		fact.Any64 = store(p.summary(f, flow.World{WordSize: 64, Portable: true}))
		fact.Bitwise = p.IsBitwise(unit.Func)
	}
	return fact
}
