package trail

import (
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// FactType returns a value of the type of fact that carries summaries between packages.
func FactType() analysis.Fact { return new(fact) }

type reference = formula.Reference

// A fact describes an exported function.
type fact struct {
	// HandsOn is that of its summary.
	HandsOn bool
	// Refuses is set if it may panic or exit of its own accord.
	Refuses, Recovers bool
	Archive           formula.Archive
	// Summary is nil if it is not followed.
	Summary *summaryRecord

	restored *summary
}

func (*fact) AFact() {}

func (*fact) String() string { return "trail" }

type (
	summaryRecord struct {
		Outcomes               []outcomeRecord
		Demands                []demandRecord
		Tests                  reference
		IsPartial, ReadsBuffer bool
	}
	outcomeRecord struct {
		Guards  []guardRecord
		Results []reference
		// Writes holds each address and then its value.
		Writes []reference
		Fails  bool
	}
	demandRecord struct {
		Fails, Value, Limit, At reference
		Failure                 failure
		Check                   ir.Check
		Calls                   []reference
		Guards                  []guardRecord
	}
	guardRecord struct {
		Holds, At, Shield    reference
		IsInverted, EndsLoop bool
	}
)

// imported returns an empty fact if there is none.
func (s *survey) imported(fn *types.Func) *fact {
	f := s.imports[fn]
	if f == nil {
		if f = new(fact); fn.Pkg() != nil && fn.Pkg() != s.pass.Pkg {
			s.pass.ImportObjectFact(fn, f)
		}
		s.imports[fn] = f
	}
	return f
}

// Export publishes what importers of the package need to know.
func (p *Package) Export() {
	summaries := p.followExported()
	for unit := range p.exported {
		f := &fact{Refuses: p.mayRefuse(unit.Func), Recovers: p.mentionsRecover(unit.Func)}
		p.record(f, summaries[unit])
		if f.Refuses || f.Recovers || f.Summary != nil {
			p.pass.ExportObjectFact(unit.Func, f)
		}
	}
}

// exported yields the functions that may get a fact.
func (p *Package) exported(yield func(*source.Unit) bool) {
	if p.Source.Types.Name() == "main" {
		return
	}
	for _, unit := range p.Source.Units {
		isOffered := unit.Func != nil && unit.Func.Exported() && !unit.File.Test
		if isOffered && p.roleOf(unit.Func) == library.NoRole && !yield(unit) {
			return
		}
	}
}

// followExported returns the summaries that importers get.
func (p *Package) followExported() map[*source.Unit]*summary {
	if p.isNarrow || p.isStandard() {
		return nil
	}
	summaries := map[*source.Unit]*summary{}
	for unit := range p.exported {
		if p.isWorthExporting(unit) {
			summaries[unit] = p.summaryOf(unit)
		}
	}
	return summaries
}

// isStandard recognises the standard library by where it lies, which every driver knows.
// What it does with input is in the library's table, so no importer has to wait for its summaries.
func (p *Package) isStandard() bool {
	path := p.Source.Types.Path()
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".") && slices.ContainsFunc(p.Source.Files, func(file *source.File) bool {
		folder := filepath.Dir(p.Source.Fset.Position(file.Syntax.Package).Filename)
		return strings.HasSuffix(filepath.ToSlash(folder), "/src/"+path)
	})
}

// isWorthExporting keeps to functions that take input apart, and to helpers that may use or test a number from it.
func (p *Package) isWorthExporting(unit *source.Unit) bool {
	if !p.Census.IsEntry(unit.Func) || p.outlineOf(unit).reachesMoreThan(largestExport) {
		return false
	}
	isInteger := func(param *types.Var) bool { return ir.TypeOf(param.Type()).IsInteger() }
	usesNumber := slices.ContainsFunc(census.Parameters(unit.Func), isInteger) && (p.outlineOf(unit).hasRisk || isSmall(unit))
	return p.looksAtInput(unit) || usesNumber && isHelper(unit) || isSmall(unit) && p.isOfCursor(unit.Func)
}

// isOfCursor reports whether a function makes or is a method of a struct that input is read through.
func (p *Package) isOfCursor(fn *types.Func) bool {
	owner := receiverOf(fn)
	if results := fn.Signature().Results(); fn.Signature().Recv() == nil && results.Len() > 0 && takesText(fn) {
		owner = results.At(0).Type()
	}
	if pointer, ok := owner.(*types.Pointer); ok {
		owner = pointer.Elem()
	}
	named, ok := types.Unalias(owner).(*types.Named)
	if !ok || named.Obj().Pkg() != p.Source.Types {
		return false
	}
	if _, isKnown := p.cursors[named]; !isKnown {
		p.cursors[named] = slices.ContainsFunc(slices.Collect(named.Methods()), func(method *types.Func) bool {
			unit := p.Source.Unit(method)
			mayRead := unit != nil && isHelper(unit) && p.outlineOf(unit).meetsInput
			return mayRead && p.summaryOf(unit) != nil && p.summaryOf(unit).readsBuffer
		})
	}
	return p.cursors[named]
}

func (p *Package) describeSite(s *site) site {
	if s.Node == nil {
		return *s
	}
	return site{Position: source.Position(p.Source.Fset, s.Node.Pos()), Text: s.Unit.File.Quote(s.Node)}
}

// record leaves out a summary that is too large to be worth carrying.
func (p *Package) record(f *fact, sum *summary) {
	const plainest, largest = 100, 2 * mostFormulas
	if sum == nil {
		return
	}
	var archive formula.Archive
	put := func(e *expr) reference { return archive.Put(e, p.describeSite) }
	putSite := func(at *site) reference { return archive.PutSite(at, p.describeSite) }
	guards := func(list []guard) (records []guardRecord) {
		for _, g := range list {
			records = append(records, guardRecord{put(g.holds), putSite(g.at), put(g.shield), g.isInverted, g.endsLoop})
		}
		return records
	}
	record := &summaryRecord{Tests: put(sum.tests), IsPartial: sum.isPartial, ReadsBuffer: sum.readsBuffer}
	for _, o := range sum.outcomes {
		each := outcomeRecord{Guards: guards(o.guards), Fails: o.fails}
		for _, result := range o.results {
			each.Results = append(each.Results, put(result))
		}
		for _, w := range o.writes {
			each.Writes = append(each.Writes, put(w.address), put(w.value))
		}
		record.Outcomes = append(record.Outcomes, each)
	}
	for _, d := range sum.demands {
		if d.effect != Panics || d.wrap != nil || d.isRecovered {
			continue
		}
		each := demandRecord{put(d.fails), put(d.value), put(d.limit), putSite(d.at), d.failure, d.check, nil, guards(d.guards)}
		for _, call := range d.calls {
			each.Calls = append(each.Calls, putSite(call))
		}
		record.Demands = append(record.Demands, each)
	}
	isPlain := !sum.isPartial && len(archive.Formulas) <= plainest
	if len(archive.Formulas) <= largest && (isPlain || sum.handsOn()) {
		f.Archive, f.Summary, f.HandsOn = archive.Sealed(), record, sum.handsOn()
	}
}

// summary returns nil for a function that is not followed.
func (f *fact) summary() *summary {
	if f.Summary == nil || f.restored != nil {
		return f.restored
	}
	archive := &f.Archive
	guards := func(records []guardRecord) (list []guard) {
		for _, g := range records {
			list = append(list, guard{archive.Get(g.Holds), archive.GetSite(g.At), g.IsInverted, g.EndsLoop, archive.Get(g.Shield)})
		}
		return list
	}
	f.restored = &summary{tests: archive.Get(f.Summary.Tests), isPartial: f.Summary.IsPartial, readsBuffer: f.Summary.ReadsBuffer}
	for _, record := range f.Summary.Outcomes {
		o := &outcome{guards: guards(record.Guards), fails: record.Fails}
		for _, result := range record.Results {
			o.results = append(o.results, archive.Get(result))
		}
		for pair := range slices.Chunk(record.Writes, 2) {
			o.writes = append(o.writes, write{archive.Get(pair[0]), archive.Get(pair[1])})
		}
		f.restored.outcomes = append(f.restored.outcomes, o)
	}
	for _, record := range f.Summary.Demands {
		d := &demand{
			fails: archive.Get(record.Fails), value: archive.Get(record.Value), limit: archive.Get(record.Limit),
			failure: record.Failure, effect: Panics, check: record.Check, at: archive.GetSite(record.At), guards: guards(record.Guards),
		}
		for _, call := range record.Calls {
			d.calls = append(d.calls, archive.GetSite(call))
		}
		f.restored.demands = append(f.restored.demands, d)
	}
	return f.restored
}
