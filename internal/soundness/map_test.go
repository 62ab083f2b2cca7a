package soundness

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/checks/layout"
	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A sample is one run of a generated encoder or decoder.
type sample struct {
	Function string
	Bytes    []byte
	Fields   map[string]uint32
}

func TestMapsAgreeWithRuns(t *testing.T) {
	const codecsPerProgram, longRunPerProgram = 150, 10_000
	for seed := *firstSeed; seed <= *firstSeed+uint64(*longRun/longRunPerProgram); seed++ {
		codecs, text := generateCodecs(seed, codecsPerProgram)
		passes := snippet.Passes(t, snippet.Files{"codecs.go": text, "help/help.go": codecHelpers})
		format.New(passes[0], summary.New(passes[0])).Export()
		checkMaps(t, passes[1], runCodecs(t, seed, codecs, text))
		checkSlips(t, passes[1], codecs)
	}
}

func runCodecs(t *testing.T, seed uint64, codecs []codec, text string) []sample {
	const rounds = 6
	random := rand.New(rand.NewPCG(seed, 1))
	var calls strings.Builder
	for i, c := range codecs {
		sizes := make([]string, len(c.slots))
		for k, s := range c.slots {
			sizes[k] = strconv.Itoa(s.size)
		}
		fmt.Fprintf(&calls, "try(new(T%d), %d, %d, %d, %s)\n", i, random.Uint64()>>1, rounds, c.length+1, strings.Join(sizes, ", "))
	}
	m := newModule(t, t.TempDir(), "", map[string][]byte{
		"help/help.go":     []byte(codecHelpers),
		"codecs/codecs.go": []byte(strings.NewReplacer("package codecs", "package main", `"m/`, `"generated/`).Replace(text)),
		"codecs/calls.go":  []byte("package main\n\nfunc main() {\n" + calls.String() + "}\n"),
	})
	output, _ := m.run(success, "go", "run", "-gcflags=generated/codecs=-N -l", "./codecs")
	return decodeLines[sample](t, output)
}

func functionName(unit *source.Unit) string {
	return strings.TrimSuffix(strings.TrimPrefix(unit.Name(), "(*m."), ")."+unit.Func.Name()) + "." + unit.Func.Name()
}

// checkMaps compares each bit that a drawing claims with a run.
func checkMaps(t *testing.T, pass *analysis.Pass, samples []sample) {
	summaries := summary.New(pass)
	formats, drawn := format.New(pass, summaries), map[string][]diagram.Format{}
	for _, unit := range summaries.Source.Units {
		if unit.Func != nil {
			drawn[functionName(unit)] = diagram.OfMap(formats.Of(unit))
		}
	}
	named, all := 0, 0
	for _, s := range samples {
		all += len(s.Fields)
		seen := map[string]bool{}
		for _, f := range drawn[s.Function] {
			for _, cell := range f.Cells {
				seen[cell.Field] = true
				if !bearsOut(s, cell) {
					t.Fatalf("%s has %+v, but ran with %+v", s.Function, cell, s)
				}
			}
		}
		delete(seen, "")
		named += len(seen)
	}
	if t.Logf("the maps name %d of %d fields", named, all); named*100 < all*95 || len(summaries.Failures) > 0 {
		t.Errorf("too few fields are named, or these failed: %v", summaries.Failures)
	}
}

func bearsOut(s sample, cell diagram.Cell) bool {
	for i := range cell.Size {
		position := cell.Start + i
		ofField := s.Fields[cell.Field] >> (cell.Low + cell.Size - 1 - i) & 1
		wanted, isClaimed := map[string]uint32{"zero": 0, "one": 1, "field": ofField}[cell.Holds]
		if isClaimed && uint32(s.Bytes[position/8])>>(7-position%8)&1 != wanted {
			return false
		}
	}
	return true
}

// checkSlips wants most of the decoders that have slipped reported, and no other.
func checkSlips(t *testing.T, pass *analysis.Pass, codecs []codec) {
	reported, units := map[string]string{}, summary.New(pass).Source.Units
	for _, f := range lint.Run(pass, lint.Options{Checks: kit.Set{layout.Check: true}, NoFacts: true}).Findings {
		for _, unit := range units {
			if unit.Node.Pos() <= f.Node.Pos() && f.Node.End() <= unit.Node.End() {
				owner, _, _ := strings.Cut(functionName(unit), ".")
				reported[owner] = f.Message
			}
		}
	}
	found, slipped := 0, 0
	for i, c := range codecs {
		message, isReported := reported["T"+strconv.Itoa(i)]
		switch {
		case c.slipped < 0 && isReported:
			t.Errorf("T%d is correct, with %+v, and gets: %s", i, c.slots, message)
		case isReported:
			found++
			fallthrough
		case c.slipped >= 0:
			slipped++
		}
	}
	if t.Logf("%d of %d slips are reported", found, slipped); found*100 < slipped*85 {
		t.Error("too few slips are reported")
	}
}
