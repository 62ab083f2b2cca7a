package soundness

import (
	"encoding/hex"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A run is the witness of a finding.
type run struct {
	Effect, Scope string
	Calls         []string
	Inputs        []struct{ Name, Value string }
	Steps         []struct {
		Line int
		Text string
	}
}

// A replay is what a witness did to the real program.
type replay struct {
	// Ending is "returns", "panic", "endless-loop" or "huge-allocation".
	Ending string
	Line   int
	Sums   []string
}

func TestWitnessesReplay(t *testing.T) {
	const parsersPerProgram, longRunPerProgram = 400, 5000
	bitlint, effects := buildBitlint(t), map[string]int{}
	for seed := *firstSeed; seed <= *firstSeed+uint64(*longRun/longRunPerProgram); seed++ {
		for _, arch := range architectures() {
			replayWitnesses(t, bitlint, generateParsers(seed, parsersPerProgram), arch, effects)
		}
	}
	t.Log(effects)
	for effect, least := range map[string]int{"panic": 100, "endless-loop": 2, "huge-allocation": 2, "wrong-bytes": 2} {
		if effects[effect] < least {
			t.Errorf("only %d witnesses ended in %s", effects[effect], effect)
		}
	}
}

// replayWitnesses runs those of wordsize in the 32-bit build, though this machine's build finds them.
func replayWitnesses(t *testing.T, bitlint, parsers, arch string, effects map[string]int) {
	m := newModule(t, t.TempDir(), "", map[string][]byte{"parsers/parsers.go": []byte(parsers)})
	checks := map[string]string{"": "overflow,bounds,length", "386": "wordsize"}[arch]
	lines, _ := m.run(withFindings, bitlint, "-checks="+checks, "-format=json", "./parsers")
	findings := slices.DeleteFunc(decodeLines[finding](t, lines), func(f finding) bool {
		// A literal mask that is too wide needs no input, so its run starts at the helper.
		return f.Witness == nil || !strings.HasPrefix(f.Witness.Calls[0], "Parse") || !hasBytes(f)
	})

	var calls strings.Builder
	for _, f := range findings {
		fmt.Fprintf(&calls, "try(%s, %q)\n", f.Witness.Calls[0], decodeBytes(t, f.Witness.Inputs[0].Value))
	}
	observe := strings.NewReplacer("package parsers", "package main", sumMark, "; note(end)", roundMark, "round()",
		"make([]byte, ", "allocate(")
	m.write("replay/parsers.go", []byte(observe.Replace(parsers)))
	m.write("replay/calls.go", []byte("package main\n\nfunc main() {\n"+calls.String()+"}\n"))
	m.arch = arch
	output, _ := m.run(success, "go", "run", "-gcflags=generated/replay=-N -l", "./replay")

	source := strings.Split(parsers, "\n")
	for i, seen := range decodeLines[replay](t, output) {
		f := findings[i]
		if effects[f.Witness.Effect]++; !seen.bearsOut(f, source[f.Line-1]) {
			t.Errorf("%+v\nwith %+v\nbut saw %+v in\n%s", f, *f.Witness, seen,
				strings.Join(source[max(0, f.Line-8):f.Line+4], "\n"))
		}
	}
}

// hasBytes reports whether a witness gives a whole argument, and not only what some reads give.
func hasBytes(f finding) bool {
	return f.Witness.Scope == "run" || len(f.Witness.Inputs) == 1 && slices.Contains([]string{"b", "text"}, f.Witness.Inputs[0].Name)
}

var wrappedResult = regexp.MustCompile(`^end := (.*)/\*sum\*/ (.*) should be -?\d+, and wraps to (-?\d+)$`)

func (r replay) bearsOut(f finding, line string) bool {
	for _, step := range f.Witness.Steps {
		parts := wrappedResult.FindStringSubmatch(line + " " + step.Text)
		if isWholeSum := parts != nil && parts[1] == parts[2]; isWholeSum && !slices.Contains(r.Sums, parts[3]) {
			return false
		}
	}
	switch fault := f.Witness.Steps[len(f.Witness.Steps)-1]; f.Witness.Effect {
	case "panic", "huge-allocation":
		return r.Ending == f.Witness.Effect && r.Line == fault.Line
	case "endless-loop":
		return r.Ending == f.Witness.Effect
	default: // the run gets past a silent fault
		return len(r.Sums) > 0 && (r.Line != fault.Line || len(r.Sums) > 1)
	}
}

func decodeBytes(t *testing.T, text string) (content []byte) {
	for word := range strings.FieldsSeq(strings.TrimPrefix(text, "no bytes")) {
		digits, times, _ := strings.Cut(word, "*")
		one, err := hex.DecodeString(digits)
		if err != nil {
			t.Fatal(err)
		}
		count, _ := strconv.Atoi(times)
		content = append(content, slices.Repeat(one, max(1, count))...)
	}
	return content
}

var (
	predictedPanic = regexp.MustCompile(`It panics at (\S+:\d+):.*\nfunc (\w+)`)
	firstPlace     = regexp.MustCompile(`/(?:overflow|bounds|length)/(\w+\.go:\d+)`)
)

// TestPrintedTestsPanic compiles and runs what repro prints for each panic among the cases.
func TestPrintedTestsPanic(t *testing.T) {
	bitlint, m := buildBitlint(t), module{t: t, dir: t.TempDir()}
	if err := os.CopyFS(m.dir, os.DirFS(filepath.Join(repositoryRoot, "testdata/src"))); err != nil {
		t.Fatal(err)
	}
	for _, pkg := range []string{"overflow", "bounds", "length"} {
		lines, _ := m.run(withFindings, bitlint, "-checks=overflow,bounds,length", "-format=json", "./"+pkg)
		places := map[string]string{}
		for _, f := range decodeLines[finding](t, lines) {
			if f.Witness != nil && f.Witness.Effect == "panic" && hasBytes(f) {
				test, _ := m.run(success, bitlint, "repro", fmt.Sprintf("%s:%d", f.File, f.Line))
				m.write(fmt.Sprintf("%s_line%d_test.go", strings.TrimSuffix(f.File, ".go"), f.Line), test)
				predicted := predictedPanic.FindSubmatch(test)
				places[string(predicted[2])] = string(predicted[1])
			}
		}
		if len(places) < 4 {
			t.Errorf("%s gave only %d tests", pkg, len(places))
		}
		binary := filepath.Join(m.dir, pkg+".test")
		m.run(success, "go", "test", "-c", "-o", binary, "./"+pkg)
		for name, place := range places {
			output, _ := exec.Command(binary, "-test.run=^"+name+"$").CombinedOutput()
			if top := firstPlace.FindSubmatch(output); top == nil || string(top[1]) != place {
				t.Errorf("%s should panic at %s:\n%s", name, place, output)
			}
		}
	}
}
