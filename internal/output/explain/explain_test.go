package explain_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/output/explain"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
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
	for _, folder := range []string{"ranges", "idioms"} {
		if err := checkMarkers(t, snippet.Folder(t, "../../../testdata/src/"+folder)[0]); err != nil {
			t.Error(err)
		}
	}
}

func checkMarkers(t *testing.T, pass *analysis.Pass) error {
	path := pass.Fset.File(pass.Files[0].Pos()).Name()
	explanation, err := explain.New(pass, path, path, 0, nil)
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
