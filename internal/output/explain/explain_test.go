package explain_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/explain"
)

type record struct {
	Line, Col int
	EndCol    int `json:"end_col"`
	Min, Max  string
	Always    *bool
}

var marker = regexp.MustCompile(`// ((?:range|always) .*)$`)

// TestMarkedLines holds the widest expression of each marked line to its marker.
func TestMarkedLines(t *testing.T) {
	roots, err := load.List(load.Query{Dir: "../../../testdata/src", Patterns: []string{"./ranges", "./idioms"}})
	if err != nil {
		t.Fatal(err)
	}
	failures := load.Walk(roots, func(v load.Visit) {
		if !v.IsRoot {
			lint.Run(v.Pass, lint.Options{})
		} else if err := checkMarkers(t, v); err != nil {
			t.Error(err)
		}
	})
	if len(failures) > 0 {
		t.Fatal(failures)
	}
}

func checkMarkers(t *testing.T, v load.Visit) error {
	path := v.Package.GoFiles[0]
	explanation, err := explain.New(v.Pass, path, path, 0, nil)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	if err := explanation.WriteJSON(&out); err != nil {
		return err
	}
	widest := map[int]record{}
	for decoder := json.NewDecoder(&out); decoder.More(); {
		var r record
		if err := decoder.Decode(&r); err != nil {
			return err
		}
		if old := widest[r.Line]; r.EndCol-r.Col > old.EndCol-old.Col {
			widest[r.Line] = r
		}
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	marked := 0
	for i, line := range strings.Split(string(content), "\n") {
		if want := marker.FindStringSubmatch(line); want != nil {
			marked++
			r := widest[i+1]
			got := fmt.Sprintf("range %s %s", r.Min, r.Max)
			if r.Always != nil {
				got = fmt.Sprintf("always %t", *r.Always)
			}
			if got != want[1] {
				t.Errorf("%s:%d: got %s, want %s", path, i+1, got, want[1])
			}
		}
	}
	if marked == 0 {
		return fmt.Errorf("%s has no marker", path)
	}
	return nil
}
