package report

import (
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/checks"
)

func TestTerminalShowsTheSpan(t *testing.T) {
	dir := t.TempDir()
	name := filepath.Join(dir, "a.go")
	if err := os.WriteFile(name, []byte("package a\r\n\tf(\"日\x1b\", x&8 == 1)\r\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	finding := Finding{
		Check: checks.Named("bittest"), Message: "bittest: fixed",
		Start: token.Position{Filename: name, Line: 2, Column: 12}, End: token.Position{Filename: name, Line: 2, Column: 20},
	}
	const line = "    2 |     f(\"日\ufffd\", x&8 == 1)\n      |              "
	for style, want := range map[Style]string{
		{}:                            "a.go:2:12: bittest: fixed\n",
		{Terminal: true}:              "a.go:2:12: bittest: fixed\n" + line + "^^^^^^^^\n",
		{Terminal: true, Color: true}: "\x1b[1ma.go:2:12:\x1b[0m bittest: fixed\n" + line + "\x1b[31m^^^^^^^^\x1b[0m\n",
	} {
		var got strings.Builder
		if err := writeText(&got, []Finding{finding}, Run{Dir: dir, Style: style}); err != nil || got.String() != want {
			t.Errorf("%+v: got %q, %v; want %q", style, got.String(), err, want)
		}
	}
}
