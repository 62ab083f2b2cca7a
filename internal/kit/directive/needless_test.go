package directive_test

import (
	"go/ast"
	"slices"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/kit/directive"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

const opening = `import ("math/rand"; "os"; "strconv")
var _, _, _ = rand.Int, os.Exit, strconv.Atoi
type N int
func f(safe, risky int, fail func(uint8) error) {
`

// fixed returns the body of a function after the fixes. A conversion counts as proved if it mentions safe.
func fixed(t *testing.T, body string) string {
	t.Helper()
	pkg := snippet.Source(t, opening+body+"\n}\n")
	file := pkg.Files[0]
	text := string(file.Bytes(file.Syntax.FileStart, file.Syntax.FileEnd))
	isProved := func(n ast.Node) bool { return strings.Contains(file.Text(n), "safe") }
	for _, fault := range slices.Backward(directive.Read(pkg, file, nil).NeedlessG115(isProved)) {
		edit := fault.Fix.Edits[0]
		text = text[:edit.Pos-file.Syntax.FileStart] + string(edit.NewText) + text[edit.End-file.Syntax.FileStart:]
	}
	_, text, _ = strings.Cut(text, opening)
	return strings.TrimSuffix(text, "\n}\n")
}

func TestWhatIsLeftOfAComment(t *testing.T) {
	const code = "_ = uint8(safe) "
	for comment, want := range map[string]string{
		"// #nosec G115": "",
		"//#nosec G115 -- see https://example.com/a":   "",
		"/* #nosec G115 */":                            "",
		"//gosec:disable G115 -- it fits":              "",
		"//nolint:gosec // G115":                       "",
		"// nolint: gosec //it fits (G115)":            "",
		"//nolint:gosec // #nosec G115":                "",
		"//nolint:gosec // gosec:G115":                 "",
		"// #nosec G115 G404":                          "// #nosec G404",
		"// #nosec G115,G404 -- why":                   "// #nosec G404 -- why",
		"/* #nosec G101, G115, G404 */":                "/* #nosec G101, G404 */",
		"//gosec:disable G404 G115":                    "//gosec:disable G404",
		"//nolint:gosec,mnd // G115":                   "//nolint:mnd",
		"//nolint:lll, gosec,mnd // G115: a byte":      "//nolint:lll,mnd // a byte",
		"//nolint:mnd // #nosec G115":                  "//nolint:mnd",
		"// the low byte // #nosec G115 -- it fits":    "// the low byte",
		"// #nosec G115 //bitlint:ignore mask a habit": "//bitlint:ignore mask a habit",
	} {
		if got := fixed(t, code+comment); got != strings.TrimSpace(code+want) {
			t.Errorf("%s: got %q, want %q", comment, got, want)
		}
	}
}

func TestLayoutAfterTheFix(t *testing.T) {
	for body, want := range map[string]string{
		"\t// #nosec G115\n\t_ = uint8(safe)":                              "\t_ = uint8(safe)",
		"//nolint:gosec // G115\r\n// #nosec G115\r\n_ = uint8(safe)":      "_ = uint8(safe)",
		"_ = uint8(safe) // #nosec G115\r\n_ = 1":                          "_ = uint8(safe)\r\n_ = 1",
		"// Why.\n// #nosec G115\n_ = uint8(safe)":                         "// Why.\n_ = uint8(safe)",
		"// #nosec G115 -- It fits,\n// as tested.\n_ = uint8(safe)":       "// It fits,\n// as tested.\n_ = uint8(safe)",
		"//nolint:gosec // G115: It fits,\n// as tested.\n_ = uint8(safe)": "// It fits,\n// as tested.\n_ = uint8(safe)",
		"_ = /* #nosec G115 */ uint8(safe)":                                "_ = uint8(safe)",
		"var/* #nosec G115 */_ = uint8(safe)":                              "var _ = uint8(safe)",
		"_ = risky // #nosec G115":                                         "_ = risky",
		"_, _ = N(risky), uint8(3) // #nosec G115":                         "_, _ = N(risky), uint8(3)",
		"_ = os.FileMode(safe) //nolint:gosec // G115":                     "_ = os.FileMode(safe)",
		"_ = uint8(rand.Intn(safe)) // #nosec G115":                        "_ = uint8(rand.Intn(safe))",
	} {
		if got := fixed(t, body); got != want {
			t.Errorf("%q: got %q, want %q", body, got, want)
		}
	}
}

func TestCommentsThatStay(t *testing.T) {
	for _, body := range []string{
		// It may serve another rule.
		"_ = uint8(safe) // #nosec",
		"_ = uint8(safe) // #nosec -- G115",
		"_ = uint8(safe) //nolint:gosec",
		"_ = uint8(safe) //nolint // G115",
		"_ = uint8(safe) //nolint:gosec // G115, G602",
		"_ = uint8(safe) // #nosec G404 -- not G115",
		"// #nosec G115\n// G404 too\n_ = uint8(safe)",
		"// #nosec G115\n// #nosec\n_ = uint8(safe)",
		"_ = uint8(rand.Intn(safe)) //nolint:gosec // G115",
		"_, _ = os.Open(string(rune(safe))) //nolint:gosec // G115",
		"fail(uint8(safe)) //nolint:gosec // G115",
		"//nolint:gosec // G115\nif uint8(safe) > 0 {\npassword := \"x\"\n_ = password\n}",
		"safe, _ = strconv.Atoi(\"1\")\n_ = int32(safe) //nolint:gosec // G115",
		// Something that it covers, in any tool, is not proved.
		"_, _ = uint8(safe), uint8(risky) // #nosec G115",
		"_ = uint8(risky) +\nuint8(safe) // #nosec G115",
		"_ = uint8(\nrisky) //nolint:gosec // G115",
		"//nolint:gosec // G115\nif uint8(safe) > 0 {\n_ = uint8(risky)\n}",
		"_ = uint8(risky)\n// #nosec G115\n\n_ = uint8(safe)",
		"_ = int(risky) // #nosec G115",
	} {
		if got := fixed(t, body); got != body {
			t.Errorf("%q became %q", body, got)
		}
	}
}
