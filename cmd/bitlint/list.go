package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/driver/arguments"
	"github.com/bitlint/bitlint/internal/driver/standalone"
)

// list prints the packages that the jobs would check, so that a script can share them out.
func (c console) list(jobs []*job, flags lintFlags) (exitStatus, error) {
	var o standalone.Outcome
	var names []string
	for _, j := range jobs {
		selection := arguments.Select(j.request(flags))
		o.Tell(selection)
		for _, batch := range selection.Batches {
			for _, pkg := range batch.Roots {
				names = append(names, cmp.Or(pkg.ForTest, pkg.ID))
				// One that has files is still worth checking in part.
				if len(pkg.GoFiles) == 0 && len(pkg.Errors) > 0 {
					o.Fail(pkg.Errors[0].Msg)
				}
			}
		}
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		fmt.Fprintln(c.out, name) // flushing tells of a fault
	}
	return c.finish(&o, false)
}
