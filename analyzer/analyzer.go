// Package analyzer provides bitlint as a go/analysis pass.
//
// A diagnostic's Category is the name of its check, and its message starts with
// that name. A diagnostic has at most one fix, which keeps the code's behaviour.
// A function that is too large, or on which the analyzer fails, is a diagnostic
// of the category "internal", so that it costs no other finding.
package analyzer

import (
	"errors"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/lint"
)

// Analyzer runs the default checks. Its flag "checks" chooses others, and "conv-skip" is Config.ConvSkip.
var Analyzer = lint.NewAnalyzer(false)

// Config holds the options of an analyzer. The zero Config runs the default checks.
type Config struct {
	// Checks holds names of checks, "default", "all", and "-name" to take one away.
	Checks []string
	// ConvSkip holds the kinds of conversion that conv leaves alone: "length", "sign" and "narrowing".
	ConvSkip []string
}

// New returns an analyzer that shares no state with any other. It fails if
// config names an unknown check or kind. A driver can run only one bitlint
// analyzer at a time, since two would claim the same facts.
func New(config Config) (*analysis.Analyzer, error) {
	a := lint.NewAnalyzer(false)
	set := func(flag string, list []string) error { return a.Flags.Set(flag, strings.Join(list, ",")) }
	if err := errors.Join(set("checks", config.Checks), set("conv-skip", config.ConvSkip)); err != nil {
		return nil, err
	}
	return a, nil
}
