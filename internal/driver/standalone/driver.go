// Package standalone runs the analysis for the standalone command: it selects
// the packages, walks them with the cache, and gathers what there is to tell.
package standalone

import (
	"fmt"
	"os"

	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/lint"
)

// A Driver holds what the analyses of one process share.
type Driver struct {
	// Dir is the current folder.
	Dir string
	// Cache and Progress may be nil.
	Cache    *cache.Cache
	Progress func(done, total int)
}

// walker returns a walker that lacks only its visitor.
func (d Driver) walker(query load.Query) load.Walker {
	env, _ := query.Environment() // listing the packages meets the same fault, and reports it
	// The last two can change what go/types makes of a program.
	settings := []string{env.GOOS, env.GOARCH, env.GOVERSION, env.Cgo, os.Getenv("GODEBUG"), os.Getenv("GOEXPERIMENT")}
	return load.Walker{
		Cache: d.Cache, Settings: fmt.Sprintf("%q", settings), FactTypes: lint.FactTypes(),
		Overlay: query.Overlay, Progress: d.Progress,
	}
}
