package baseline

import (
	"bytes"
	"errors"
	"regexp"
)

var conflictMarker = regexp.MustCompile(`(?m)^(<{7}|\|{7}|={7}|>{7})`)

// conflictLine returns the line of the first mark of a merge conflict, or 0.
func conflictLine(content []byte) int {
	at := conflictMarker.FindIndex(content)
	if at == nil {
		return 0
	}
	return 1 + bytes.Count(content[:at[0]], []byte("\n"))
}

// parseConflict returns the baseline that knows what either side of a conflict knows.
func parseConflict(content []byte) (*Baseline, error) {
	var ours, theirs []byte
	section := byte('>')
	for line := range bytes.Lines(content) {
		if conflictMarker.Match(line) {
			section = line[0]
			continue
		}
		if section == '>' || section == '<' {
			ours = append(ours, line...)
		}
		if section == '>' || section == '=' {
			theirs = append(theirs, line...)
		}
	}
	merged := &Baseline{counts: map[identity]int{}}
	for _, side := range [][]byte{ours, theirs} {
		b, err := parse(side)
		if err != nil {
			return nil, errors.New("it has a merge conflict whose sides are not both baselines")
		}
		for id, count := range b.counts {
			merged.counts[id] = max(merged.counts[id], count)
		}
	}
	return merged, nil
}
