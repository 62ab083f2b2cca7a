package lint_test

import (
	"go/types"
	"runtime"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

func TestAbsentFactsMeanUnknown(t *testing.T) {
	files := snippet.Files{
		"port/port.go":   "package port\n\nimport \"m/port/sys\"\n\nfunc Open() sys.Stat { return sys.Stat{} }\n",
		"port/sys/on.go": "//go:build !other\n\npackage sys\n\nconst Flag = 0\n\ntype Stat struct{ Mode uint8 }\n",
		"a.go": `package a

import "m/port"

func mode() uint32 { return uint32(port.Open().Mode) & 0xff }

func ready(x byte) bool { return x&8 == 1 }
`,
		"b.go": "package a\n\nimport \"m/port/sys\"\n\nfunc flag(x int) bool { return x&sys.Flag != 0 }\n",
	}
	findings, _ := run(t, files, checks.Defaults(), func(pass *analysis.Pass) {
		pass.ImportObjectFact = func(types.Object, analysis.Fact) bool { return false }
		pass.ImportPackageFact = func(*types.Package, analysis.Fact) bool { return false }
	})
	expect(t, findings, "7: bittest: x&8")
}

func TestFilesThatTheDriverDoesNotNameMayWriteATable(t *testing.T) {
	const reader = "package a\n\nvar table = [2]uint16{1, 2}\n\nfunc low(i int) uint16 { return table[i] & 0xff }\n"
	asNogo := func(pass *analysis.Pass) { pass.IgnoredFiles, pass.OtherFiles = nil, nil }
	findings, _ := run(t, snippet.Files{"a.go": reader}, checks.Defaults(), asNogo)
	expect(t, findings, "5: mask")
	for name, content := range map[string]string{
		"b.go": "//go:build other\n\npackage a\n\nfunc init() { table[0] = 0x100 }\n",
		"b.s":  "// It may store to ·table.\n",
	} {
		findings, _ := run(t, snippet.Files{"a.go": reader, name: content}, checks.Defaults(), asNogo)
		expect(t, findings)
	}
}

func TestConstraintsThatTheGoCommandIgnores(t *testing.T) {
	const code = "package a\n\nfunc low(x uint32) int { return int(x) >> 24 & 0xff }\n"
	for header, holds := range map[string]bool{
		"// +build amd64 arm64\n\n":                   true,
		"// +build amd64 arm64\n":                     false,
		"/* A licence. */\n// +build amd64 arm64\n\n": false,
		"/*\n//go:build amd64 || arm64\n*/\n\n":       false,
	} {
		if holds && runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
			continue
		}
		findings, _ := run(t, snippet.Files{"a.go": header + code}, checks.Defaults(), nil)
		if (len(findings) > 0) != holds {
			t.Errorf("under %q: got %q", header, findings)
		}
	}
}
