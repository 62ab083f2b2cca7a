package standalone

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/lint"
)

// A breakage is text that spoils a declaration, and moves no line.
type breakage struct {
	offset int
	text   string
}

func breakages(t *testing.T, content []byte) (all []breakage) {
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, "", content, parser.SkipObjectResolution)
	must(t, err)
	add := func(pos token.Pos, texts ...string) {
		all = append(all, breakage{fset.Position(pos).Offset, texts[len(all)%len(texts)]})
	}
	ast.Inspect(syntax, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			if n.Body != nil {
				add(n.Body.Lbrace+1, "missing();", "{", "};")
			}
			return false
		case *ast.ValueSpec:
			if len(n.Values) > 0 {
				add(n.Values[0].Pos(), "missing +", ")")
			}
		case *ast.Field:
			add(n.Type.Pos(), "[missing]")
		case *ast.TypeSpec:
			add(n.Type.Pos(), "[missing]", "?")
		}
		return true
	})
	return all
}

// TestBreakingAddsNoFinding spoils declarations of the checks' own cases in turn, some of each package.
// A finding that only the broken package has would rest on the code that was left out.
func TestBreakingAddsNoFinding(t *testing.T) {
	const perPackage = 8
	options := lint.Options{Checks: kit.Set{}}
	for _, c := range checks.All {
		options.Checks[c] = c.Claim == kit.EveryBuild || c.Claim == kit.Witness
	}
	for _, name := range []string{"bounds", "calls", "flags", "length", "overflow"} {
		t.Run(name, func(t *testing.T) {
			dir, err := filepath.Abs("../../../testdata/src/" + name)
			must(t, err)
			files, err := filepath.Glob(filepath.Join(dir, "*.go"))
			must(t, err)
			live, err := Driver{Dir: dir}.Open(files[0], load.Query{Dir: dir}, nil)
			must(t, err)
			intact, _, err := live.Analyse(nil, options)
			must(t, err)
			type trial struct {
				file    string
				content []byte
				breakage
			}
			var trials []trial
			for _, file := range slices.DeleteFunc(files, func(file string) bool { return !live.Serves(file) }) {
				content, err := os.ReadFile(file)
				must(t, err)
				for _, b := range breakages(t, content) {
					trials = append(trials, trial{file, content, b})
				}
			}
			for some := range slices.Chunk(trials, max(1, len(trials)/perPackage)) {
				b := some[0]
				spoiled := slices.Concat(b.content[:b.offset], []byte(b.text), b.content[b.offset:])
				broken, _, err := live.Analyse(map[string][]byte{b.file: spoiled}, options)
				if err == nil || len(broken.Findings) == 0 || len(broken.Problems) > len(intact.Problems) {
					t.Errorf("%q at %s:#%d gives %v and %+v", b.text, b.file, b.offset, err, broken.Problems)
				}
				for _, place := range placesOf(broken) {
					if !slices.Contains(placesOf(intact), place) {
						t.Errorf("%q at %s:#%d adds %s", b.text, b.file, b.offset, place)
					}
				}
			}
		})
	}
}

func placesOf(o *Outcome) (places []string) {
	for _, f := range o.Findings {
		places = append(places, fmt.Sprintf("%s:%d: %s", filepath.Base(f.Source), f.Start.Line, f.Check.Name))
	}
	return places
}
