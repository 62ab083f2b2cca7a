package explain

import (
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/output/report"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

func TestHoverOnANameDrawsTheMap(t *testing.T) {
	pass := snippet.Pass(t, `type header struct { aFlagWithAVeryLongNameIndeed bool; kind uint8; 宽度 uint64 }
func (h *header) decode(b []byte) {
	h.aFlagWithAVeryLongNameIndeed, h.kind = b[0]&0x80 != 0, b[0]&15
	h.宽度 = uint64(b[1000])<<8 | uint64(b[1001])
}`)
	file := Open(pass).File(pass.Fset.PositionFor(pass.Files[0].Package, false).Filename)
	name := file.position(file.pkg.Name(file.units[0].Func).Pos())
	hover, ok := file.Hover(name.Line, name.Column)
	for _, want := range []string{"decode reads b:", "| kind  |", "a = aFlagWithAVeryLongNameIndeed", "1000 |", "宽度", "? is unknown"} {
		if !ok || !strings.Contains(hover.Text, want) {
			t.Errorf("the hover lacks %q:\n%s", want, hover.Text)
		}
	}
	for line := range strings.Lines(hover.Text) {
		if report.Cells(line) > pageWidth {
			t.Errorf("too wide: %s", line)
		}
	}
	if _, ok := file.Hover(name.Line, 1); ok {
		t.Error("the keyword func has a hover")
	}
}
