package explain

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/output/report"
)

func randomRow(random *rand.Rand, label string) diagram.Row {
	words := func(most int) string {
		return strings.Repeat([]string{"word ", "語", "\t", "x"}[random.IntN(4)], random.IntN(most))
	}
	row := diagram.Row{Label: label + words(60), Extent: "[" + strings.Repeat("9", random.IntN(70)), Notes: []string{words(90)}}
	for width, longestRun := 8<<random.IntN(4), 1+random.IntN(40); len(row.Bits) < width; {
		row.Bits += strings.Repeat(string("01?"[random.IntN(3)]), min(1+random.IntN(longestRun), width-len(row.Bits)))
	}
	return row
}

var drawnBits = regexp.MustCompile(`([01?])\*(\d+)|[01?]{4}`)

// TestDrawingsFitAndLoseNoBit reads the bits back from random diagrams.
func TestDrawingsFitAndLoseNoBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		d, p := diagram.Diagram{Rows: []diagram.Row{randomRow(random, "A"), randomRow(random, "B")}}, &page{}
		p.diagram(d)
		read := map[byte]string{}
		for line := range strings.Lines(p.String()) {
			if report.Cells(line) > pageWidth+len("\n") {
				t.Fatalf("too wide:\n%s", p)
			}
			for _, group := range drawnBits.FindAllStringSubmatch(line, -1) {
				if count, err := strconv.Atoi(group[2]); err == nil {
					group[0] = strings.Repeat(group[1], count)
				}
				read[line[margin]] += group[0]
			}
		}
		if read['A'] != d.Rows[0].Bits || read['B'] != d.Rows[1].Bits {
			t.Fatalf("%+v is drawn as\n%s", d, p)
		}
	}
}
