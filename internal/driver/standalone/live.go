package standalone

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/arguments"
	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/lint"
)

// A Live is the package of a file that is being edited. It is listed, and its imports are read, only once.
type Live struct {
	driver Driver
	batch  arguments.Batch
	env    load.Environment
	held   *load.Held
	// onlyFor names the file, if that needs another build than the user's.
	onlyFor string
	// folders gives, by its physical path, each that a user may edit, and settings lists the files of modules.
	folders  map[string]string
	settings []string
	// listed is the state of the files when they were listed.
	listed cache.Digest
}

// Open lists the package of a file. build gives the tags, and the files that are not saved.
// It fails soon after cancelled is closed.
func (d Driver) Open(path string, build load.Query, cancelled <-chan struct{}) (*Live, error) {
	env, _ := load.Query{}.Environment() // the listing meets the same fault, and reports it
	overlay := build.Overlay
	build.Patterns, build.Tests, build.Overlay = []string{path}, isTest(path), changingTheListing(overlay, env.GOMODCACHE)
	selection := arguments.Select(arguments.Request{Query: build})
	if len(selection.Errors) > 0 {
		return nil, errors.Join(selection.Errors...)
	}
	if len(selection.Batches) == 0 {
		return nil, fmt.Errorf("%s has no code to analyse", path)
	}
	l := &Live{driver: d, batch: selection.Batches[0]}
	if len(selection.Notes) > 0 {
		l.onlyFor = path
	}
	if !l.Serves(path) {
		return nil, fmt.Errorf("the go command knows %s by another path, in %s", path, l.root().Dir)
	}
	l.env, _ = l.batch.Query.Environment()
	l.noteInputs()
	l.batch.Query.Overlay, l.batch.Files = l.respell(overlay), nil
	l.listed = l.state(l.batch.Query.Overlay)
	walker := d.walker(l.batch.Query)
	walker.Visit, walker.Cancelled = d.exportFacts, cancelled
	l.held = walker.Hold(l.root())
	select {
	case <-cancelled:
		return nil, context.Canceled
	default:
		return l, nil
	}
}

func (l *Live) root() *packages.Package { return l.batch.Roots[0] }

// Serves reports whether Open would give the same package for another file.
func (l *Live) Serves(path string) bool {
	if !slices.Contains(l.root().GoFiles, path) || isTest(path) != l.batch.Query.Tests {
		return false
	}
	return l.onlyFor == "" || l.onlyFor == path
}

// IsCurrent reports whether the listing and the imports still hold. If not, the file must be opened again.
func (l *Live) IsCurrent(overlay map[string][]byte) bool {
	return l.state(l.respell(overlay)) == l.listed
}

// Analyse checks the package as it is now. The error says why it does not build, and the outcome is nil if no part of it does.
func (l *Live) Analyse(overlay map[string][]byte, options lint.Options) (*Outcome, *analysis.Pass, error) {
	v, failures := l.held.Check(l.respell(overlay))
	if v.Pass == nil {
		return nil, nil, l.driver.errorOf(failures)
	}
	options.Nolint = true
	g := &gathering{Driver: l.driver, env: l.env}
	g.record(l.batch, v.Package, visit(v, options))
	g.tidy()
	return &g.Outcome, v.Pass, l.driver.errorOf(failures)
}
