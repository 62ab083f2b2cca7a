package exclude

import (
	"path/filepath"
	"testing"
)

func TestGlobs(t *testing.T) {
	root := t.TempDir()
	for _, c := range []struct {
		glob, file string
		want       bool
	}{
		{"gen", "m/gen/deep/a.go", true},
		{"gen/", "m/gen/a.go", true},
		{"gen", "m/generic/a.go", false},
		{"gen", "m/a/gen/a.go", false},
		{"**/gen", "m/a/gen/a.go", true},
		{"*.go", "m/a/a.go", false},
		{"**/*_{table,data}.go", "m/a_data.go", true},
		{"**", "other/a.go", false},
		{"../other/*.go", "other/a.go", true},
		{"..", "other/a.go", true},
		{filepath.Join(root, "other"), "other/a.go", true},
		{filepath.Join(root, "other"), "m/a.go", false},
	} {
		glob, err := Parse(filepath.Join(root, "m"), c.glob)
		if got := (List{glob}).Holds(filepath.Join(root, c.file)); got != c.want || err != nil {
			t.Errorf("%s on %s: got %t, %v", c.glob, c.file, got, err)
		}
	}
}
