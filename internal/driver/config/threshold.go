package config

import (
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
)

// A Threshold is the least severity that fails a run, or "never".
type Threshold string

var thresholds = []Threshold{Threshold(kit.Note), Threshold(kit.Warning), Threshold(kit.Error), "never"}

// ParseThreshold reads a value of fail-on.
func ParseThreshold(text string) (Threshold, error) {
	if !slices.Contains(thresholds, Threshold(text)) {
		return "", fmt.Errorf("%q is none of note, warning, error and never", text)
	}
	return Threshold(text), nil
}

// IsReachedBy reports whether a finding of some severity fails a run.
func (t Threshold) IsReachedBy(severity kit.Severity) bool {
	return slices.Index(thresholds, Threshold(severity)) >= slices.Index(thresholds, t)
}
