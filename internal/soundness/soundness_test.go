// Package soundness tests bitlint's first promise, that it makes no false claim.
//
// It generates random programs, asks the real binary what it knows of them,
// runs a twin that records the value of every expression, and compares the two.
//
//	go test ./internal/soundness
//	go test ./internal/soundness -v -timeout=0 -expressions=100000 -seed=1
//
// The second is the long run, which also checks that a broken bitlint is caught.
// To keep the sources of a failing program, add -artifacts -outputdir=DIR.
package soundness

import (
	"cmp"
	"flag"
	"fmt"
	"runtime"
	"testing"
)

var (
	longRun   = flag.Int("expressions", 0, "make a long run, until this many expressions have been evaluated and checked")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first program")
)

// A genre is a kind of program.
type genre struct {
	// write returns the library, and leaves the subject in the writer.
	write func(*programWriter) (library string)
	// leastClaims keeps the test from passing because it has stopped testing anything.
	leastClaims map[claimKind]int
	hasFixes    bool
}

var (
	operators = genre{write: (*programWriter).writeOperators, hasFixes: true, leastClaims: map[claimKind]int{
		narrowValue: 1000, congruence: 100, decidedTruth: 40, unreachableCode: 100, noOverflow: 150, certainOverflow: 3,
		fixedOutcome: 3, changesNothing: 3, alwaysZero: 1, safeAddition: 30, silentConv: 50, silentMarked: 50,
	}}
	relations = genre{write: (*programWriter).writeWalks, leastClaims: map[claimKind]int{
		narrowValue: 1000, decidedTruth: 100, noOverflow: 500, safeAddition: 150, silentConv: 100,
	}}
)

const leastObservations = 200_000

// architectures returns this machine's, as "", and 386 where that runs too.
func architectures() []string {
	if runtime.GOARCH == "amd64" && (runtime.GOOS == "linux" || runtime.GOOS == "windows") {
		return []string{"", "386"}
	}
	return []string{""}
}

func TestNoClaimIsContradicted(t *testing.T) { operators.test(t) }

func TestNoRelationIsContradicted(t *testing.T) { relations.test(t) }

func (g genre) test(t *testing.T) {
	t.Parallel()
	bitlint := buildBitlint(t)
	counts := tally{claims: map[claimKind]int{}}
	for seed := *firstSeed; seed == *firstSeed || counts.expressions < *longRun; seed++ {
		before := counts.expressions
		for _, arch := range architectures() {
			t.Run(fmt.Sprintf("seed=%d,%s", seed, cmp.Or(arch, runtime.GOARCH)), func(t *testing.T) {
				r := newTrial(t, g, seed, arch)
				for _, contradiction := range r.falseClaims(bitlint, &counts) {
					t.Error(contradiction)
				}
				if g.hasFixes {
					r.checkFixes(bitlint, &counts)
				}
			})
		}
		if counts.expressions == before {
			t.Fatalf("seed %d checked nothing", seed)
		}
	}
	t.Log(&counts)

	for kind, least := range g.leastClaims {
		if counts.claims[kind] < least {
			t.Errorf("checked %d %s, want at least %d", counts.claims[kind], kind, least)
		}
	}
	if counts.observations < leastObservations {
		t.Errorf("made %d observations, want at least %d", counts.observations, leastObservations)
	}
	if counts.unobserved > counts.expressions/50 {
		t.Errorf("%d facts have no probe, against %d that were checked", counts.unobserved, counts.expressions)
	}
	if g.hasFixes && counts.fixedFiles == 0 {
		t.Error("-fix changed no file")
	}
}
