package baseline

import (
	"maps"
	"slices"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/output/report"
)

// A matching pairs the findings of a run with the entries of a baseline.
type matching struct {
	*locator
	// isKnown has an element for each finding, and unmatched counts what is left of each entry.
	isKnown   []bool
	unmatched map[identity]int
	ran       kit.Set
	analysed  map[place]bool
}

func (b *Baseline) match(run Run) *matching {
	m := &matching{
		locator: newLocator(run.Dir), isKnown: make([]bool, len(run.Findings)), unmatched: maps.Clone(b.counts),
		ran: run.Checks, analysed: map[place]bool{},
	}
	for _, file := range run.Files {
		m.analysed[m.locate(file)] = true
	}
	// Exact matches go first, so that a looser one never takes their entry.
	entries := b.entries()
	m.pair(run.Findings, entries, m.written, identity.written)
	m.pair(run.Findings, entries, m.formatted, identity.formatted)
	return m
}

// pair matches the findings and entries that are left and have equal keys.
func (m *matching) pair(
	findings []report.Finding, entries []entry,
	findingKey func(report.Finding) identity, entryKey func(identity) identity,
) {
	byKey := map[identity][]identity{}
	for _, e := range entries {
		if m.unmatched[e.identity] > 0 {
			key := entryKey(e.identity)
			byKey[key] = append(byKey[key], e.identity)
		}
	}
	for i, f := range findings {
		key := findingKey(f)
		for _, id := range slices.Concat(byKey[key], byKey[key.inAnyFolder()]) {
			if !m.isKnown[i] && m.unmatched[id] > 0 {
				m.isKnown[i] = true
				m.unmatched[id]--
			}
		}
	}
}

// inAnyFolder returns the identity as it is written while no other module has the name, and as older releases wrote it.
func (id identity) inAnyFolder() identity {
	id.Folder = ""
	return id
}

// written identifies a finding by its code as it stands, and the file that its position names.
func (m *matching) written(f report.Finding) identity {
	return identity{place: m.locate(f.Start.Filename), Declaration: f.Declaration, Check: f.Check.Name, Code: f.Code}
}

func (id identity) written() identity {
	id.Formatted = ""
	return id
}

// formatted identifies a finding in a way that survives gofmt and another checkout.
func (m *matching) formatted(f report.Finding) identity {
	return identity{place: m.locate(f.Home), Declaration: f.Declaration, Check: f.Check.Name, Code: f.Formatted}
}

func (id identity) formatted() identity {
	if id.Formatted == "" {
		id.Code, _ = report.Gofmt(id.Code) // what does not parse stays as it is
	} else {
		id.Code, id.Formatted = id.Formatted, ""
	}
	return id
}

// recorded returns the identity to write for a finding.
func (m *matching) recorded(f report.Finding) identity {
	id := m.formatted(f)
	if id.Code = f.Code; id.formatted().Code != f.Formatted {
		id.Formatted = f.Formatted
	}
	if !m.hasNamesake(id.Module) {
		return id.inAnyFolder()
	}
	return id
}

// covers reports whether the run would have found an entry, if it still held.
func (m *matching) covers(id identity) bool {
	c := checks.Named(id.Check)
	if wasSought := c == nil || m.ran[c]; !wasSought {
		return false
	}
	holders := slices.DeleteFunc(slices.Clone(m.seen[id.Module]), func(in module) bool { return id.Folder != "" && id.Folder != in.folder })
	mayStillHold := func(in module) bool { return !m.analysed[place{in.path, in.folder, id.File}] && !in.isGone(id.File) }
	return m.analysed[id.place] || len(holders) > 0 && !slices.ContainsFunc(holders, mayStillHold)
}
