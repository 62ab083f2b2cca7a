package trail

import (
	"go/ast"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// An Ending says why a run-time check has no fault. Of several paths, the later ending is told.
type Ending uint8

// The endings.
const (
	NotFollowed Ending = iota // no path that meets input comes here
	Passes                    // the guards before it keep it from failing
	NotInput                  // input does not decide it
	Refused                   // no values pass the guards and fail it
	Assumed                   // the length is a precondition
	Unrelated                 // it rests on how the program's own values relate
	Opaque                    // it is made from what is not modelled
	Screened                  // what is not modelled may have refused the value
)

// A Fate is the ending of a check, and where that is decided if it is elsewhere.
type Fate struct {
	Ending Ending
	At     *Site
}

// KeepingFates makes a package note the fate of each run-time check. It must come before any question.
func (p *Package) KeepingFates() *Package {
	p.endings = map[ast.Node]Fate{}
	return p
}

// Fates returns the fate of each run-time check in a unit that some path has come to.
func (p *Package) Fates(unit *source.Unit) map[ast.Node]Fate {
	p.Faults(unit)
	return p.endings
}

func (p *Package) noteFate(check *site, ending Ending, at *site) {
	if p.endings != nil && check != nil && ending > p.endings[check.Node].Ending {
		p.endings[check.Node] = Fate{ending, at}
	}
}

// end notes why a demand gives no fault here.
func (j *judge) end(ending Ending, at *site) {
	if j.d.failure < wraps && !j.isFree {
		j.noteFate(j.d.at, ending, at)
	}
}
