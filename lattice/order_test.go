package lattice_test

import (
	"testing"

	"github.com/bitlint/bitlint/lattice"
)

func TestValueOrderFollowsMembers(t *testing.T) {
	for width := 1; width <= 4; width++ {
		all := allValues(width)
		rosters := make([]roster, len(all))
		canonical := make([]lattice.Value, 1<<(1<<width))
		for i, v := range all {
			rosters[i] = members(v)
			canonical[rosters[i]] = v
		}
		hulls := make([]description, len(canonical))
		for r := range hulls {
			hulls[r] = tightest(width, roster(r))
		}
		for i, v := range all {
			for j, w := range all {
				if got := v.Join(w); describe(got) != hulls[rosters[i]|rosters[j]] {
					t.Fatalf("%v join %v = %v", v, w, got)
				}
				if got := v.Meet(w); got != canonical[rosters[i]&rosters[j]] {
					t.Fatalf("%v meet %v = %v", v, w, got)
				}
				if got := v.SubsetOf(w); got != (rosters[i]&^rosters[j] == 0) {
					t.Fatalf("%v subset of %v = %t", v, w, got)
				}
			}
		}
	}
}

type element[T comparable] interface {
	comparable
	Join(T) T
	Meet(T) T
	SubsetOf(T) bool
}

// brokenLaw names a lattice law that a, b and c break, or returns "".
func brokenLaw[T element[T]](a, b, c T) string {
	join, meet := a.Join(b), a.Meet(b)
	switch {
	case a.Join(a) != a || a.Meet(a) != a:
		return "idempotence"
	case join != b.Join(a) || meet != b.Meet(a):
		return "commutativity"
	case join.Join(c) != a.Join(b.Join(c)) || meet.Meet(c) != a.Meet(b.Meet(c)):
		return "associativity"
	case a.Meet(join) != a || a.Join(meet) != a:
		return "absorption"
	case a.SubsetOf(b) != (join == b):
		return "agreement with SubsetOf"
	}
	return ""
}

func checkLaws[T element[T]](t *testing.T, all []T) {
	t.Helper()
	for i, a := range all {
		for _, b := range all[i:] { // commutativity covers the other order
			for _, c := range all {
				if law := brokenLaw(a, b, c); law != "" {
					t.Fatalf("%v, %v and %v break %s", a, b, c, law)
				}
			}
		}
	}
}

func TestLatticeLaws(t *testing.T) {
	checkLaws(t, allBits(3))
	checkLaws(t, allValues(3))
}
