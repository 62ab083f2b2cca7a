package lint

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

// BenchmarkLongSum shows whether the time for each term stays the same as one expression grows.
func BenchmarkLongSum(b *testing.B) {
	for _, list := range []string{"default", "all"} {
		for _, terms := range []int{1_500, 15_000} {
			b.Run(fmt.Sprintf("%s/%d", list, terms), func(b *testing.B) {
				var sum strings.Builder
				for i := range terms {
					fmt.Fprintf(&sum, "uint16(b[%d]) +\n", i)
				}
				pass := snippet.Pass(b, "func Sum(b []byte) int { n := "+sum.String()+"1; return int(n) }")
				chosen, err := checks.Parse(list)
				if err != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					Run(pass, Options{Checks: chosen, NoFacts: true})
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*terms), "µs/term")
			})
		}
	}
}
