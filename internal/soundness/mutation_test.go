package soundness

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"slices"
	"testing"
)

// A mutation breaks the analyzer by replacing a piece of its source.
type mutation struct{ name, file, sound, broken string }

var mutations = []mutation{
	{"addition ignores unknown carries", "transfer/add.go", " | unknownCarries", " | unknownCarries&0"},
	{"subtraction is one short at the top", "transfer/add.go", "ahi+bhi+carry,", "ahi+bhi,"},
	{"or of two unknown bits is one", "transfer/bitwise.go", "x.Z()&y.Z(), x.O()|y.O())",
		"x.Z()&y.Z()&^(x.O()&y.O()), x.O()|y.O())"},
	{"<= is taken for <", "internal/facts/flow/state.go", "return s.state(difference)", "return s.state(difference.Offset(1))"},
	{"the guessed invariants of loops are not tested", "internal/facts/flow/invariant.go", "!s.holdsOnEveryLink(head, f)", "false"},
	{"the writers of paired fields are not asked", "internal/facts/whole/settle.go", "amount.Sign() > 0", "false"},
}

// TestMutationsFitTheSource keeps them from going stale between long runs.
func TestMutationsFitTheSource(t *testing.T) {
	for _, m := range mutations {
		if n := bytes.Count(module{t: t, dir: repositoryRoot}.read(m.file), []byte(m.sound)); n != 1 {
			t.Errorf("%s holds %q %d times, want once", m.file, m.sound, n)
		}
	}
}

func TestBrokenAnalyzerIsCaught(t *testing.T) {
	if *longRun == 0 {
		t.Skip("part of the long run: set -expressions")
	}
	trials := []*trial{newTrial(t, operators, *firstSeed, ""), newTrial(t, relations, *firstSeed, "")}
	falseClaims := func(bitlint string) (all []string) {
		for _, r := range trials {
			all = append(all, r.falseClaims(bitlint, &tally{claims: map[claimKind]int{}})...)
		}
		return all
	}
	unmutated := falseClaims(buildBitlint(t))
	for _, m := range mutations {
		caused := slices.DeleteFunc(falseClaims(m.build(t)), func(c string) bool { return slices.Contains(unmutated, c) })
		if len(caused) == 0 {
			t.Errorf("%s: no claim was contradicted", m.name)
			continue
		}
		t.Logf("%s: %d claims contradicted, such as\n%s", m.name, len(caused), caused[0])
	}
}

// build returns a bitlint with the mutation, and leaves the repository as it is.
func (m mutation) build(t *testing.T) (path string) {
	t.Helper()
	source := module{t: t, dir: repositoryRoot}.read(m.file)
	scratch := module{t: t, dir: t.TempDir()}
	scratch.write("mutant.go", bytes.Replace(source, []byte(m.sound), []byte(m.broken), 1))
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {m.file: filepath.Join(scratch.dir, "mutant.go")}})
	if err != nil {
		t.Fatal(err)
	}
	scratch.write("overlay.json", overlay)
	if path, err = build(scratch.dir, "-overlay", filepath.Join(scratch.dir, "overlay.json")); err != nil {
		t.Fatal(err)
	}
	return path
}
