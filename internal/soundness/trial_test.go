package soundness

import (
	"bytes"
	"fmt"
	"go/ast"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// A tally counts what was put to the test.
type tally struct {
	// expressions counts those that have a fact and were evaluated, and unobserved
	// those that have a fact but no probe.
	expressions, unobserved, observations, fixedFiles int
	claims                                            map[claimKind]int
}

func (c *tally) String() string {
	text := fmt.Sprintf("%d expressions evaluated %d times; %d without a probe; %d files fixed", c.expressions,
		c.observations, c.unobserved, c.fixedFiles)
	for _, kind := range slices.Sorted(maps.Keys(c.claims)) {
		text += fmt.Sprintf("\n%8d %s", c.claims[kind], kind)
	}
	return text
}

// A trial holds one generated program, and what its twin observed.
type trial struct {
	t       *testing.T
	plain   module
	sources map[string][]byte
	output  []byte
	probes  []*probe
	// values and cases are apart because a case can be an expression too.
	values, cases map[span]*probe
}

// newTrial runs a program for another GOARCH, or with an empty one for this machine's.
func newTrial(t *testing.T, g genre, seed uint64, arch string) *trial {
	t.Helper()
	sources, err := generate(g, seed, arch != "")
	if err != nil {
		t.Fatal(err)
	}
	// One test may hold several trials.
	dir, err := os.MkdirTemp(t.ArtifactDir(), "trial")
	if err != nil {
		t.Fatal(err)
	}
	r := &trial{
		t: t, sources: sources, plain: newModule(t, filepath.Join(dir, "plain"), arch, sources),
		values: map[span]*probe{}, cases: map[span]*probe{},
	}
	r.output, _ = r.plain.execute()

	var in instrumenter
	twin := newModule(t, filepath.Join(dir, "twin"), arch, sources)
	for i, pkg := range r.plain.load() {
		twin.write(analysedFiles[i], in.twin(pkg, analysedFiles[i], sources[analysedFiles[i]]))
	}
	output, observations := twin.execute()
	r.requireSameOutput("the instrumented twin", output)

	r.probes = in.probes
	for _, p := range r.probes {
		if p.kind == caseMatch {
			r.cases[p.span] = p
		} else {
			r.values[p.span] = p
		}
	}
	r.readObservations(observations)
	return r
}

func (r *trial) readObservations(lines []byte) {
	for line := range bytes.Lines(lines) {
		var id int
		var o observation
		if _, err := fmt.Sscan(string(line), &id, &o.count, &o.overflows, &o.ones, &o.zeros, &o.least, &o.most,
			&o.changedX, &o.changedY, &o.stride); err != nil {
			r.t.Fatalf("%s: %v", line, err)
		}
		r.probes[id].seen = o
	}
}

func (r *trial) requireSameOutput(variant string, output []byte) {
	r.t.Helper()
	if bytes.Equal(output, r.output) {
		return
	}
	var differing []byte
	for line := range bytes.Lines(r.output) {
		if !bytes.Contains(output, line) {
			differing = append(differing, line...)
		}
	}
	r.t.Fatalf("%s behaves differently from the plain program in:\n%s", variant, differing)
}

// falseClaims returns each claim of a bitlint binary that the run contradicts.
func (r *trial) falseClaims(bitlint string, counts *tally) (contradictions []string) {
	judge := func(p *probe, claims ...claim) {
		for _, c := range claims {
			// Code that never ran bears out nothing, except that it is unreachable.
			if p.seen.count == 0 && c.kind != unreachableCode {
				continue
			}
			if counts.claims[c.kind]++; !c.holds {
				contradictions = append(contradictions, fmt.Sprintf("%s:%d:%d: %s: %s: %s\n\tbut saw %s",
					p.File, p.Line, p.Col, p.function.Name, r.textOf(p), c.text, &p.seen))
			}
		}
	}
	for _, file := range analysedFiles {
		lines, _ := r.plain.run(success, bitlint, "explain", "-json", file)
		for _, f := range decodeLines[fact](r.t, lines) {
			p := r.values[f.span]
			if p == nil {
				counts.unobserved++
				continue
			}
			counts.expressions += min(p.seen.count, 1)
			counts.observations += p.seen.count
			judge(p, f.claims(&p.seen)...)
		}
	}

	reportedBy := map[span][]string{}
	lines, _ := r.plain.run(withFindings, bitlint, "-checks=all", "-format=json", "./library", "./subject")
	for _, f := range decodeLines[finding](r.t, lines) {
		if reportedBy[f.span] = append(reportedBy[f.span], f.Check); !doubts.MatchString(f.Message) {
			judge(r.claimOf(f))
		}
	}
	// What is reported by default on this machine must hold in the other build too.
	if r.plain.arch != "" {
		lines, _ := module{t: r.t, dir: r.plain.dir}.run(withFindings, bitlint, "-format=json", "./library", "./subject")
		for _, f := range decodeLines[finding](r.t, lines) {
			if !doubts.MatchString(f.Message) {
				judge(r.claimOf(f))
			}
		}
	}
	for _, p := range r.probes {
		judge(p, p.silenceClaims(reportedBy[p.span])...)
	}
	return contradictions
}

func (r *trial) claimOf(f finding) (*probe, claim) {
	p := r.values[f.span]
	if f.says(" never matches") {
		p = r.cases[f.span]
	}
	if p == nil {
		r.t.Fatalf("no probe observes the finding %+v", f)
	}
	if f.says(" limits nothing") {
		return p, claim{changesNothing, f.Message, r.keptAnArgument(p)}
	}
	c, known := f.claim(p)
	if !known {
		r.t.Fatalf("the test cannot tell what this finding claims: %+v", f)
	}
	return p, c
}

// keptAnArgument reports whether min or max was seen with the same values as one of its arguments.
func (r *trial) keptAnArgument(call *probe) bool {
	return slices.ContainsFunc(r.probes, func(p *probe) bool {
		isArgument := slices.ContainsFunc(call.node.(*ast.CallExpr).Args, func(arg ast.Expr) bool { return ast.Unparen(arg) == p.node })
		return isArgument && p.seen.least.Cmp(&call.seen.least) == 0 && p.seen.most.Cmp(&call.seen.most) == 0
	})
}

func (r *trial) textOf(p *probe) []byte {
	file := p.pkg.Fset.File(p.node.Pos())
	return r.sources[p.File][file.Offset(p.node.Pos()):file.Offset(p.node.End())]
}

// checkFixes requires the program to compile and behave as before after -fix.
func (r *trial) checkFixes(bitlint string, counts *tally) {
	fixed := newModule(r.t, filepath.Join(filepath.Dir(r.plain.dir), "fixed"), r.plain.arch, r.sources)
	fixed.run(withFindings, bitlint, "-fix", "./library", "./subject")
	for _, file := range analysedFiles {
		if !bytes.Equal(fixed.read(file), r.sources[file]) {
			counts.fixedFiles++
		}
	}
	output, _ := fixed.execute()
	r.requireSameOutput("the fixed program", output)
}
