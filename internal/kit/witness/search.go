package witness

import (
	"go/ast"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// These bound the search for one witness. Past them there is no finding.
const (
	mostWork        = 5_000  // instructions run, and terms looked at by the solver
	mostWasted      = 15_000 // on the questions about one function that have no answer
	mostRuns        = 16     // of one scenario
	mostScenarios   = 6
	mostWorkForLoop = 15_000 // where a number is gathered over many rounds
	mostWorkForTest = 200_000
	// usualRounds is how often a loop may come back to the place in question.
	usualRounds = 3
)

// A Question asks for a run in which some code goes wrong.
type Question struct {
	Unit *source.Unit
	// At spells an operation that is to wrap, or else a run-time check that is to fail.
	At    ast.Node
	Wraps bool
	Mode  machine.Mode
	// Trail is what the run is to bear out, or nil.
	Trail    *trail.Fault
	WordSize int
	// FitsWider keeps to a result that a 64-bit type of the same sign would hold.
	FitsWider bool
	// Least is the mildest effect that counts.
	Least trail.Effect
	// Rounds, if set, replaces usualRounds.
	Rounds int
	// Excused lists the operations that have a finding already. They do not wrap in the run.
	Excused []ast.Node

	// Fault, if set, is the only place where the effect counts.
	Fault ast.Node

	// plain keeps to what a test can set up.
	plain bool
}

// A topic is the questions of one check about one function, so that no check spends another's budget.
type topic struct {
	unit             *source.Unit
	wraps, fitsWider bool
}

// A Searcher answers for one package. It is not safe for concurrent use.
type Searcher struct {
	Trails  *trail.Package
	program *machine.Program
	wasted  map[topic]int
}

// NewSearcher returns the one of a package.
func NewSearcher(trails *trail.Package) *Searcher {
	return &Searcher{trails, machine.NewProgram(trails.Summaries, trails.Holds), map[topic]int{}}
}

// Find returns the witness with the worst effect that it comes upon, or nil.
func (s *Searcher) Find(q Question) (best *Witness) {
	about := topic{q.Unit, q.Wraps, q.FitsWider}
	if q.Unit.Func == nil || s.wasted[about] >= mostWasted && !q.plain {
		return nil
	}
	budget := &term.Budget{Left: mostWork}
	if q.plain {
		budget.Left = mostWorkForTest
	} else if q.Rounds > 0 {
		budget.Left = mostWorkForLoop
	}
	granted := budget.Left
	for _, scenario := range s.scenarios(q) {
		w := s.explore(q, scenario, budget)
		if w != nil && (best == nil || w.Effect > best.Effect) {
			w.Trail, w.IsRecovered, best = q.Trail, s.Trails.IsRecovered(q.Unit.Func), w
		}
		if budget.Left <= 0 || best != nil && best.Effect >= trail.Allocates {
			break
		}
	}
	if best == nil && !q.plain {
		s.wasted[about] += min(mostWork, granted-budget.Left)
	}
	return best
}

// Reproduce looks for the same panic from the nearest function that a test can call, or returns nil.
func (s *Searcher) Reproduce(w *Witness) *Witness {
	q := w.question
	q.plain, q.Least, q.Fault = true, trail.Panics, w.Fault
	if plain := s.Find(q); plain != nil || w.Trail == nil || w.Trail.Text == nil || w.Trail.Place.Node == nil {
		return plain
	}
	return OfTrail(w.Trail)
}

// explore makes runs of one scenario, each another way, until one has a loud effect.
func (s *Searcher) explore(q Question, scenario scenario, budget *term.Budget) *Witness {
	w := &watcher{Question: q, pkg: s.program.Source}
	for _, w.seeksZero = range [...]bool{true, false} {
		model, choices, runs := term.Model{}, new(machine.Choices), mostRuns
		for more := true; more && runs > 0 && budget.Left > 0; more, runs = choices.Next(), runs-1 {
			config := machine.Config{Mode: q.Mode, WordSize: q.WordSize, Plain: q.plain, Observer: w}
			w.run = run{Machine: machine.New(s.program, term.NewPath(model, budget), choices, config)}
			if w.Run(scenario.setup, scenario.route); w.best != nil && w.best.Effect >= trail.Allocates {
				return w.best
			}
			if w.best != nil {
				runs = min(runs, 3) // a few more, for a louder effect
			}
		}
		if !w.soughtZero {
			break
		}
	}
	return w.best
}
