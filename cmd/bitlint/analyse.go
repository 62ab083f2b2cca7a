package main

import (
	"flag"
	"os"
	"path/filepath"
	"strings"

	"github.com/bitlint/bitlint/internal/driver/arguments"
	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/lint"
)

// driver returns one with the user's cache, if that can be used.
func (c console) driver() standalone.Driver {
	store, err := cache.FromEnvironment()
	if err != nil && showsNotes() {
		note(err.Error())
	}
	return standalone.Driver{Dir: c.dir, Cache: store}
}

// analyse shows the progress of a driver's analysis.
func analyse(d standalone.Driver, flags lintFlags, options lint.Options) *standalone.Outcome {
	progress := startProgress()
	defer progress.stop()
	d.Progress = progress.update
	query := load.Query{Patterns: flags.patterns, Tags: flags.Tags, Tests: flags.tests}
	o := d.Analyse(arguments.Request{Query: query, Excluded: flags.Exclude, NotesNestedModules: showsNotes()}, options)
	if o.HasCount {
		o.Notes = append(o.Notes, plural(o.SafeAdditions,
			"addition")+" proved overflow-free; -checks=safeadd lists these and more")
	}
	return o
}

// inspect returns the package that holds a file.
// The build tags are those of the configuration, unless -tags is among the parsed flags.
func (c console) inspect(name string, flags *flag.FlagSet) (standalone.Inspection, error) {
	settings, err := config.For(c.dir)
	if err != nil {
		return standalone.Inspection{}, err
	}
	flags.Visit(func(set *flag.Flag) {
		if set.Name == "tags" {
			settings.Tags = set.Value.String()
		}
	})
	return c.driver().Inspect(name, load.Query{Tags: settings.Tags, Overlay: withoutEmptyTests(name)})
}

// withoutEmptyTests hides the empty test files beside a file: a shell makes one before repro can fill it.
func withoutEmptyTests(name string) (overlay map[string][]byte) {
	dir, _ := filepath.Abs(filepath.Dir(name))
	entries, _ := os.ReadDir(dir) // loading names the cause
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Size() == 0 && strings.HasSuffix(entry.Name(), "_test.go") {
			if overlay == nil {
				overlay = map[string][]byte{}
			}
			overlay[filepath.Join(dir, entry.Name())] = []byte("//go:build ignore\n\npackage empty\n")
		}
	}
	return overlay
}
