package standalone

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/driver/arguments"
	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/report"
)

// A sample is a file of the test's module. Its text has a place for one of the choices.
type sample struct {
	name, text string
	choices    []string
}

// absent is the choice that removes a file.
const absent = "absent"

// What c reports depends on b, and on a, which it does not import.
var samples = []sample{
	{"go.mod", "module m\n\ngo %s\n", []string{"1.26", "1.21"}},
	{"a/a.go", "package a\n\ntype T struct{ N uint32 }\n\nfunc (t T) Low() uint32 { return t.N & %s }\n",
		[]string{"0xf", "0xff", "0xffff", "0xf\n\n"}},
	{"a/size.go", "%s\n\npackage a\n\nconst Size = 4\n\ntype Box[E any] struct{ Item E }\n",
		[]string{"", "//go:build !plan9"}},
	{"a/a_plan9.go", "package a\n\n%s\n", []string{absent, "const Size = 8", "func init() {}"}},
	{"a/a_test.go", "package a\n\nfunc Probe(x byte) bool { return %s }\n", []string{"x&8 == 1", absent, "x > 1", "broken"}},
	{"b/b.go", "package b\n\nimport \"m/a\"\n\nvar V a.Box[a.T]\n\nfunc Top(x uint32) uint32 { return x >> a.Size %s }\n",
		[]string{">> 20 & 0xff", "", "& 0xfffffff", ">> 24"}},
	{"b/word.go", "package b\n\ntype Word %s\n", []string{"uint8", "uint16", "= uint8"}},
	{"b/grammar.go", "package b\n\n//line %s.y:7\nfunc G(x byte) bool { return x&4 == 1 }\n",
		[]string{absent, "grammar", "../grammar", "/elsewhere/grammar"}},
	{"c/c.go", "package c\n\nimport \"m/b\"\n%s\nfunc F() bool { return b.V.Item.Low()&0x100 != 0 }\n\n" +
		"func G(x uint32) bool { return b.Top(x)&0x200 != 0 }\n\nfunc H(w b.Word) b.Word { return w & 0xff }\n",
		[]string{"", "\n\n", "//bitlint:ignore bittest known"}},
	{"c/x_test.go", "package c_test\n\nimport \"m/c\"\n\nvar _ = c.H(1)&%s == 1\n", []string{absent, "1", "2"}},
}

func (s sample) write(t *testing.T, dir, choice string) {
	name := filepath.Join(dir, s.name)
	must(t, os.MkdirAll(filepath.Dir(name), 0o777))
	if must(t, os.RemoveAll(name)); choice != absent {
		must(t, os.WriteFile(name, fmt.Appendf(nil, s.text, choice), 0o666))
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newModule(t *testing.T) (dir string) {
	dir = filepath.Join(t.TempDir(), "m")
	for _, s := range samples {
		s.write(t, dir, s.choices[0])
	}
	return dir
}

func pick[E any](random *rand.Rand, from ...E) E { return from[random.IntN(len(from))] }

// transcript returns every format of an outcome, and the fields that none shows.
func transcript(t *testing.T, o *Outcome, dir string) []byte {
	var out strings.Builder
	for _, name := range report.FormatNames() {
		format, err := report.FormatNamed(name)
		must(t, err)
		must(t, format(&out, o.Findings, report.Run{Dir: dir, Problems: o.Problems}))
	}
	for _, f := range o.Findings {
		must(t, json.NewEncoder(&out).Encode(struct {
			report.Finding
			Check string
		}{f, f.Check.Name}))
	}
	fmt.Fprintln(&out, o.Files, o.Problems, o.SafeAdditions)
	return []byte(out.String())
}

// damage spoils some of a cache's files, as a crash or a full disk may.
func damage(t *testing.T, random *rand.Rand, dir string) {
	names, err := filepath.Glob(filepath.Join(dir, "*", "*"))
	must(t, err)
	for _, name := range names {
		content, err := os.ReadFile(name)
		must(t, err)
		switch at := random.IntN(len(content) + 1); random.IntN(8) {
		case 0:
			must(t, os.Remove(name))
		case 1:
			must(t, os.WriteFile(name, content[:at], 0o666))
		case 2:
			if at < len(content) {
				content[at] ^= 1
				must(t, os.WriteFile(name, content, 0o666))
			}
		}
	}
}

func TestCachedRunsMatchFreshOnes(t *testing.T) {
	for seed := range uint64(2) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			followEdits(t, rand.New(rand.NewPCG(seed, 17)))
		})
	}
}

func followEdits(t *testing.T, random *rand.Rand) {
	const steps = 40
	dir, cacheDir := newModule(t), t.TempDir()
	store, err := cache.Open(cacheDir)
	must(t, err)
	messages := map[string]bool{}
	for step := range steps {
		switch random.IntN(8) {
		case 0:
			damage(t, random, cacheDir)
		case 1, 2:
			moved := filepath.Join(t.TempDir(), "deeper", "m")
			must(t, os.CopyFS(moved, os.DirFS(dir)))
			dir = moved
		default:
			s := pick(random, samples...)
			s.write(t, dir, pick(random, s.choices...))
		}
		chosen, err := checks.Parse(pick(random, "default", "default", "default", "all"))
		must(t, err)
		options := lint.Options{Checks: chosen, CountAdditions: true}
		request := arguments.Request{Query: load.Query{
			Dir: dir, Patterns: []string{pick(random, "./...", "./...", "./c", "./b")}, Tests: true,
			Env: []string{"GOARCH=" + pick(random, "amd64", "amd64", "amd64", "386"), "GOOS=linux"},
		}}
		fresh := Driver{Dir: dir}.Analyse(request, options)
		cached := Driver{Dir: dir, Cache: store}.Analyse(request, options)
		difference := diff.Diff("fresh", transcript(t, fresh, dir), "cached", transcript(t, cached, dir))
		if difference != nil {
			t.Fatalf("step %d:\n%s", step, difference)
		}
		for _, f := range fresh.Findings {
			messages[f.Message] = true
		}
	}
	if len(messages) < 5 {
		t.Errorf("the edits gave too few findings to compare: %v", messages)
	}
}
