// Package baseline records known findings, so that only new ones are reported.
package baseline

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/output/report"
)

// An identity holds nothing that changes when lines move or a message is reworded.
type identity struct {
	place
	Declaration string `json:"declaration"`
	Check       string `json:"check"`
	Code        string `json:"code"`
	// Formatted is what gofmt makes of the code. It is set only if Code is too abridged to tell.
	Formatted string `json:"formatted,omitempty"`
}

type entry struct {
	identity
	Count int `json:"count"`
}

// A Baseline counts the known findings of each identity.
type Baseline struct{ counts map[identity]int }

// A Run is what one analysis looked for, where, and what it found.
type Run struct {
	// Dir is a folder of the repository.
	Dir      string
	Checks   kit.Set
	Files    []string
	Findings []report.Finding
}

// Subtract returns the findings that are new, and how many known ones are stale.
// Nothing tells the copies of a finding apart, so if one is new it returns them all.
func (b *Baseline) Subtract(run Run) (fresh []report.Finding, stale int) {
	m := b.match(run)
	// An entry without a folder cannot tell the copies in modules of one name apart either.
	hasFolders := map[string]bool{}
	for id := range b.counts {
		hasFolders[id.Module] = hasFolders[id.Module] || id.Folder != ""
	}
	kindOf := func(f report.Finding) identity {
		id := m.formatted(f)
		if !hasFolders[id.Module] {
			return id.inAnyFolder()
		}
		return id
	}
	copies, extra := map[identity]int{}, map[identity]int{}
	for i, f := range run.Findings {
		id := kindOf(f)
		if copies[id]++; !m.isKnown[i] {
			extra[id]++
		}
	}
	for _, f := range run.Findings {
		id := kindOf(f)
		if extra[id] == 0 {
			continue
		}
		if known := copies[id] - extra[id]; known > 0 {
			f.Message += fmt.Sprintf(" (the baseline holds %d of these %d copies)", known, copies[id])
		}
		fresh = append(fresh, f)
	}
	for id, count := range m.unmatched {
		if m.covers(id) {
			stale += count
		}
	}
	return fresh, stale
}

// Update returns the baseline that holds the findings of a run, and the known ones that the run says nothing about.
func (b *Baseline) Update(run Run) *Baseline {
	m := b.match(run)
	m.meetAllModules()
	updated := &Baseline{counts: map[identity]int{}}
	for _, f := range run.Findings {
		updated.counts[m.recorded(f)]++
	}
	for id, count := range m.unmatched {
		if count > 0 && !m.covers(id) {
			updated.counts[id] += count
		}
	}
	return updated
}

// Len counts the known findings.
func (b *Baseline) Len() (n int) {
	for _, count := range b.counts {
		n += count
	}
	return n
}

func (b *Baseline) entries() []entry {
	entries := []entry{}
	for id, count := range b.counts {
		entries = append(entries, entry{id, count})
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.Module, b.Module), cmp.Compare(a.Folder, b.Folder), cmp.Compare(a.File, b.File),
			cmp.Compare(a.Declaration, b.Declaration), cmp.Compare(a.Check, b.Check),
			cmp.Compare(a.Code, b.Code), cmp.Compare(a.Formatted, b.Formatted))
	})
	return entries
}
