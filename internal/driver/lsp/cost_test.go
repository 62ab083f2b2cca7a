package lsp

import (
	"flag"
	"fmt"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/bitlint/bitlint/internal/driver/cache"
)

var benchmarked = flag.String("file", "../../lint/lint.go", "the Go file that the benchmarks edit, in memory only")

func openBenchmarked(b *testing.B) (c *client, name string) {
	path, err := filepath.Abs(*benchmarked)
	must(b, err)
	store, err := cache.FromEnvironment()
	must(b, err)
	c, name = connect(b, filepath.Dir(path), store), filepath.Base(path)
	c.initialize()
	c.open(name)
	c.diagnostics(name)
	return c, name
}

// mistake differs each time, so that no cache can answer.
func mistake() string {
	return fmt.Sprintf("\nfunc edited%d(flags byte) bool { return flags&8 == 1 }\n", time.Now().UnixNano())
}

// BenchmarkEdit takes the time from an edit to its finding.
func BenchmarkEdit(b *testing.B) {
	c, name := openBenchmarked(b)
	for saved := c.texts[name]; b.Loop(); {
		if c.edit(name, saved+mistake()); len(c.diagnostics(name)) == 0 {
			b.Fatal("the mistake was not found")
		}
	}
}

// BenchmarkHover asks about each comparison in turn, right after an edit's findings, when no function is solved yet.
func BenchmarkHover(b *testing.B) {
	c, name := openBenchmarked(b)
	saved := c.texts[name] + mistake()
	places, slowest := regexp.MustCompile(` [<>=!]=? \d.*\n.*`).FindAllString(saved, -1), time.Duration(0)
	for i := 0; b.Loop(); i++ {
		b.StopTimer()
		c.edit(name, saved+mistake())
		c.diagnostics(name)
		b.StartTimer()
		started := time.Now()
		c.hover(name, places[i%len(places)])
		slowest = max(slowest, time.Since(started))
	}
	b.ReportMetric(float64(slowest.Microseconds())/1000, "worst-ms")
}
