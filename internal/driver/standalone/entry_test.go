package standalone

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/driver/arguments"
	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/report"
)

// Gob passes over an unexported field, and replaceStrings over a map or an interface.
func TestResultsArePlainData(t *testing.T) {
	seen := map[reflect.Type]bool{}
	var visit func(path string, kind reflect.Type)
	visit = func(path string, kind reflect.Type) {
		isStoredByName := path == "result.Findings.Check" && kind == reflect.TypeFor[*kit.Check]()
		if isStoredByName || seen[kind] {
			return
		}
		switch kind.Kind() {
		case reflect.Map, reflect.Interface, reflect.Func, reflect.Chan:
			t.Errorf("%s is a %s", path, kind.Kind())
		case reflect.Pointer, reflect.Slice, reflect.Array:
			visit(path, kind.Elem())
		case reflect.Struct:
			seen[kind] = true
			for field := range kind.Fields() {
				if visit(path+"."+field.Name, field.Type); !field.IsExported() {
					t.Errorf("%s.%s is not exported", path, field.Name)
				}
			}
		}
	}
	visit("result", reflect.TypeFor[result]())
}

func analyseAll(d Driver, overlay map[string][]byte) *Outcome {
	query := load.Query{Dir: d.Dir, Patterns: []string{"./..."}, Tests: true, Overlay: overlay}
	return d.Analyse(arguments.Request{Query: query}, lint.Options{Checks: checks.Defaults()})
}

func TestAnotherCheckoutAddsNoEntry(t *testing.T) {
	cacheDir := t.TempDir()
	store, err := cache.Open(cacheDir)
	must(t, err)
	entries := func() []string {
		names, err := filepath.Glob(filepath.Join(cacheDir, "*", "*"))
		must(t, err)
		return names
	}
	first, second := newModule(t), newModule(t)
	analyseAll(Driver{Dir: first, Cache: store}, nil)
	before := entries()
	moved := analyseAll(Driver{Dir: second, Cache: store}, nil)
	if after := entries(); len(before) == 0 || !slices.Equal(before, after) {
		t.Errorf("the cache had %d files, and then %d", len(before), len(after))
	}
	if len(moved.Findings) == 0 || bytes.Contains(transcript(t, moved, second), []byte(first)) {
		t.Errorf("no findings, or some in the first checkout: %v", moved.Findings)
	}
}

func TestAnOverlayStandsInForAFile(t *testing.T) {
	store, err := cache.Open(t.TempDir())
	must(t, err)
	d := Driver{Dir: newModule(t), Cache: store}
	name := filepath.Join(d.Dir, "a", "a.go")
	saved, err := os.ReadFile(name)
	must(t, err)
	unsaved := map[string][]byte{name: bytes.Replace(saved, []byte("0xf"), []byte("0xfff"), 1)}
	isAboutLow := func(f report.Finding) bool { return strings.Contains(f.Message, "Low()") }
	for i, overlay := range []map[string][]byte{nil, unsaved, nil} {
		o := analyseAll(d, overlay)
		if got := slices.ContainsFunc(o.Findings, isAboutLow); got != (overlay == nil) || len(o.Problems) > 0 {
			t.Errorf("run %d gave %v and %v", i, o.Findings, o.Problems)
		}
	}
}
