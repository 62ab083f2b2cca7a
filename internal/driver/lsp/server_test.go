package lsp

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

const (
	wrong = "package a\n\nfunc F(x byte) bool { return x&8 == 1 }\n"
	right = "package a\n\nfunc F(x byte) bool { return x&8 == 8 }\n"
	found = "bittest: x&8 == 1"
)

func TestFindingsFollowEdits(t *testing.T) {
	c := start(t, "-- a.go --\n"+right)
	c.open("a.go")
	c.expect("a.go")
	undefined, unclosed := strings.Replace(wrong, "1", "missing", 1), strings.TrimSuffix(wrong, "}\n")
	for _, broken := range []string{undefined, unclosed, "", "package a\nimport \"m/none\"\n", "\x00"} {
		c.edit("a.go", wrong)
		c.expect("a.go", found)
		c.edit("a.go", broken)
		c.expect("a.go")
	}
	c.notified("window/logMessage", "undefined: missing")
	c.edit("a.go", "package a\n\nimport \"math/bits\"\n\nfunc F(x byte) bool { return bits.Reverse8(x)&8 == 1 }\n")
	c.expect("a.go", "bittest: bits.Reverse8(x)&8 == 1")
	c.tell("textDocument/didClose", "{"+c.document("a.go")+"}")
	c.notified("textDocument/publishDiagnostics", `a.go","diagnostics":[]`)
}

func TestMarksOutliveErrorsElsewhere(t *testing.T) {
	c := start(t, "-- a.go --\n"+right+"-- b.go --\npackage a\n\nfunc G() { missing() }\n")
	c.open("a.go")
	c.expect("a.go")
	for _, broken := range []string{
		strings.Replace(wrong, "return", "unused := 1; return", 1),
		strings.Replace(wrong, "\n\n", "\nimport \"os\"\n", 1),
		strings.Replace(wrong, "\n\n", "\nimport \"m/none\"\n", 1),
		strings.Replace(wrong, "\n\n", "\nfunc Open() { if true {\n", 1),
		wrong + "func", wrong + "var _ = missing\n", wrong + "/* a remark\n", wrong + "var text = `",
	} {
		c.edit("a.go", right)
		c.expect("a.go")
		c.edit("a.go", broken)
		if c.expect("a.go", found); !strings.Contains(c.hover("a.go", "&8"), "0000 ?000") {
			t.Errorf("no hover in %q", broken)
		}
	}
}

func TestMissingPackageAppears(t *testing.T) {
	const importer = "package a\n\nimport \"m/b\"\n\nfunc F() bool { return b.Status()&8 == 1 }\n"
	c := start(t, "-- a.go --\n"+importer)
	c.open("a.go")
	c.expect("a.go")
	c.save("b/b.go", "package b\n\nfunc Status() byte\n")
	c.edit("a.go", importer+"\n")
	c.expect("a.go", "bittest: b.Status()&8 == 1")
}

func TestRangedEdits(t *testing.T) {
	c := start(t, "-- a.go --\n"+right)
	c.open("a.go")
	c.versions["a.go"], c.texts["a.go"] = 2, wrong
	change := `{"range":{"start":{"line":2,"character":36},"end":{"line":2,"character":37}},"text":"1"}`
	c.tell("textDocument/didChange", fmt.Sprintf(`{%s,"contentChanges":[%s]}`, c.document("a.go"), change))
	c.expect("a.go", found)
}

func TestFilesOfEveryKind(t *testing.T) {
	c := start(t, "-- a.go --\npackage a\n")
	for i, file := range [][2]string{
		{"new.go", wrong}, {"new/new.go", wrong}, {"a_test.go", wrong}, {"b_plan9.go", wrong},
		{"tagged.go", "//go:build tag\n\n" + wrong}, {"moved.go", strings.Replace(wrong, "func", "//line a.y:90\nfunc", 1)},
		{"windows.go", "\ufeff" + strings.ReplaceAll(wrong, "\n", "\r\n")},
	} {
		c.edit(file[0], strings.Replace(file[1], "F(", fmt.Sprintf("F%d(", i), 1))
		c.expect(file[0], found)
	}
}

func TestOtherFilesChangeTheFindings(t *testing.T) {
	c := start(t, `-- a.go --
package a

import "m/b"

func F(x byte) bool { return x&b.Bit == one }
-- one.go --
package a

const one = 1
-- b/b.go --
package b

const Bit = 8
`)
	const found = "bittest: x&b.Bit == one"
	c.open("a.go")
	c.expect("a.go", found)
	c.edit("one.go", "package a\n\nconst one = 8\n")
	c.expect("a.go")
	c.save("b/b.go", "package b\n\nconst Bit = 0x10\n")
	c.edit("a.go", c.texts["a.go"])
	c.expect("a.go", found)
	c.edit("b/b.go", "package b\n\nconst Bit = 8\n")
	c.expect("a.go")
}

func TestAWorkspaceIsNoticed(t *testing.T) {
	c := start(t, `-- a/go.mod --
module a
go 1.26
require b v0.0.0
replace b => ../old
-- a/a.go --
package a

import "b"

func F(x byte) bool { return x&b.Bit == 1 }
-- old/go.mod --
module b
-- old/b.go --
package b

const Bit = 8
-- new/go.mod --
module b
-- new/b.go --
package b

const Bit = 1
`)
	c.open("a/a.go")
	c.expect("a/a.go", "bittest: x&b.Bit == 1")
	c.save("go.work", "go 1.26\nuse ./a\nuse ./new\n")
	c.edit("a/a.go", c.texts["a/a.go"])
	c.expect("a/a.go")
}

func TestAnImportIsOpenThroughALink(t *testing.T) {
	c := start(t, "-- b/b.go --\npackage b\n\nconst Bit = 1\n")
	if err := os.Symlink(c.dir, c.dir+"link"); err != nil {
		t.Skip(err)
	}
	c.edit("a.go", "package a\n\nimport \"m/b\"\n\nfunc F(x byte) bool { return x&b.Bit == 1 }\n")
	c.expect("a.go")
	c.edit("../"+filepath.Base(c.dir)+"link/b/b.go", "package b\n\nconst Bit = 8\n")
	c.expect("a.go", "bittest: x&b.Bit == 1")
}

func TestAnEditInTheModuleCacheDoesNoHarm(t *testing.T) {
	c := start(t, "")
	t.Setenv("GOMODCACHE", filepath.Join(c.dir, "cache"))
	c.edit("cache/x@v1.0.0/x.go", "package x\n")
	c.edit("a.go", wrong)
	c.expect("a.go", found)
}

func TestConfiguration(t *testing.T) {
	c := start(t, "-- a.go --\n"+wrong+"\nfunc G(x int) byte { return byte(x) }\n"+
		"\nfunc H(y int) byte { return byte(y) } //nolint:gosec\n")
	configure := func(settings string) {
		c.save(".bitlint.toml", settings)
		c.edit("a.go", c.texts["a.go"])
	}
	c.open("a.go")
	c.expect("a.go", found)
	configure(`checks = ["conv"]`)
	c.expect("a.go", "conv: byte(x)")
	configure("checks = ['conv']\nconv-skip = ['narrowing']")
	c.expect("a.go")
	configure("checks = ['conv']\nconv-skip = ['sign']")
	c.expect("a.go", "conv: byte(x)")
	configure(`exclude = ["a.go"]`)
	c.expect("a.go")
	c.save("known.json", `{"version":1,"findings":[
		{"module":"m","file":"a.go","declaration":"F","check":"bittest","code":"x&8==1","count":1}]}`)
	configure("checks = [\"default\", \"conv\"]\nbaseline = \"known.json\"")
	c.expect("a.go", "conv: byte(x)")
	configure(`cheks = []`)
	c.expect("a.go")
	c.notified("window/showMessage", ".bitlint.toml:1")
}

func TestPositionsCountUTF16(t *testing.T) {
	c := start(t, "")
	c.edit("a.go", "package a\n\nfunc F(x byte) bool { /* é😀 */ return x&8 == 1 }\n")
	want := protocol.Range{Start: protocol.Position{Line: 2, Character: 39}, End: protocol.Position{Line: 2, Character: 47}}
	if got := c.diagnostics("a.go"); len(got) != 1 || got[0].Range != want {
		t.Errorf("got %+v, want one at %+v", got, want)
	}
	if got := c.hover("a.go", "&8"); !strings.Contains(got, "= x&8  0000 ?000  [0, 8]") {
		t.Error(got)
	}
}

func TestHover(t *testing.T) {
	c := start(t, "")
	c.edit("a.go", `package a

func F(x byte, run func(func()) int) int {
	if x > 9 {
		return run(func() { print("text") })
	}
	x += 2
	return int(x - 2) // end
}
`)
	if got := c.hover("a.go", "+= 2"); !strings.Contains(got, "0000 ????  [0, 9]") || !strings.Contains(got, "line 4: x > 9 is false") {
		t.Error(got)
	}
	for _, code := range []string{"package", "text", "// end"} {
		if got := c.hover("a.go", code); got != "" {
			t.Errorf("%s has %s", code, got)
		}
	}
	c.edit("a.go", strings.Replace(c.texts["a.go"], "+= 2", "+= 2 + missing", 1))
	if got := c.hover("a.go", "+= 2"); got != "" {
		t.Errorf("broken code has %s", got)
	}
}

func TestWitnessIsRetold(t *testing.T) {
	c := start(t, "")
	c.edit("a.go", "package a\n\nfunc F(b []byte) []byte {\n\tn := b[0] + 2\n\treturn b[2:n]\n}\n")
	steps := c.diagnostics("a.go")[0].RelatedInformation
	if last := steps[len(steps)-1]; !strings.Contains(steps[0].Message, "b = ff") || last.Location.Range.Start.Line != 4 {
		t.Errorf("%+v", steps)
	}
}

func TestQuickFixes(t *testing.T) {
	c := start(t, "")
	c.edit("a.go", "package a\n\nfunc F(x byte) (string, byte) { return \"😀\", x >> 4 & 15 }\n")
	c.apply("a.go", "x >>", "Remove")
	if c.expect("a.go"); !strings.Contains(c.texts["a.go"], `"😀", x >> 4 }`) {
		t.Error(c.texts["a.go"])
	}
	for _, rest := range []string{`""`, "`\n`", "\"\" /* one\ntwo */", "\"\" } // see https://go.dev\r\nfunc _() {"} {
		c.edit("a.go", "package a\n\nfunc F(x byte) (bool, string) { return x&8 == 1, "+rest+"\n}\n\nconst c = 2 ^ 8\n")
		c.expect("a.go", found, "lostbits: 2 ^ 8")
		c.apply("a.go", "x&8", "Ignore")
		c.expect("a.go", "lostbits: 2 ^ 8")
	}
	c.edit("a.go", "package a\n\nfunc F(x byte, y int) { print(y/int(x<<4), `\n`) }\n\nconst c = 2 ^ 8\n")
	c.apply("a.go", "int(x", "Ignore")
	c.expect("a.go", "lostbits: 2 ^ 8")
}

func TestNewerEditsWin(t *testing.T) {
	c := start(t, "")
	var asked []jsonrpc2.ID
	for i := range 100 {
		c.edit("a.go", [...]string{right, wrong}[i%2])
		asked = append(asked, c.askHover("a.go", "== "))
	}
	c.expect("a.go", found)
	for i, id := range asked {
		response := c.response(id)
		isRight := strings.Contains(string(response.Result()), [...]string{"true or false", "always false"}[i%2])
		if isLast := i == len(asked)-1; !isRight && (isLast || !errors.Is(response.Err(), errModified)) {
			t.Errorf("edit %d: %s %v", i, response.Result(), response.Err())
		}
	}
}

func TestMalformedMessages(t *testing.T) {
	c := connect(t, t.TempDir(), nil)
	expect := func(id jsonrpc2.ID, code jsonrpc2.Code) {
		t.Helper()
		if got, ok := errors.AsType[*jsonrpc2.Error](c.response(id).Err()); !ok || got.Code != code {
			t.Errorf("got %v, want the code %d", got, code)
		}
	}
	expect(c.request("shutdown", "null"), jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized))
	c.initialize()
	framed := func(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }
	for message, code := range map[string]jsonrpc2.Code{
		framed(`{"jsonrpc":`): jsonrpc2.ParseError, framed(""): jsonrpc2.ParseError,
		framed(`[]`): jsonrpc2.InvalidRequest, framed(`{"id":1,"method":"x"}`): jsonrpc2.InvalidRequest,
		"Content-Length: -1\r\n\r\n{}": jsonrpc2.ParseError, "Content-Length: 99999999999999\r\n\r\n": jsonrpc2.ParseError,
		"hello\r\n\r\n": jsonrpc2.ParseError,
	} {
		_, err := io.WriteString(c.out, message)
		must(t, err)
		expect(jsonrpc2.ID{}, code)
		expect(c.request("textDocument/rename", "{}"), jsonrpc2.MethodNotFound)
	}
	expect(c.request("textDocument/hover", `{"position":"here"}`), jsonrpc2.InvalidParams)
	c.tell("textDocument/didOpen", `{"textDocument":7}`)
	c.notified("window/logMessage", "didOpen")
	if got := c.hover("closed.go", ""); got != "" {
		t.Error(got)
	}
	must(t, c.response(c.request("shutdown", "null")).Err())
	expect(c.request("textDocument/hover", "{}"), jsonrpc2.InvalidRequest)
	c.tell("exit", "null")
	must(t, <-c.ended)
}

func TestExitWithoutShutdown(t *testing.T) {
	c := start(t, "")
	c.tell("exit", "null")
	if err := <-c.ended; !errors.Is(err, ErrNoShutdown) {
		t.Error(err)
	}
}
