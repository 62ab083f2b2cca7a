// Package golangci registers bitlint as a module plugin of golangci-lint.
// Import it for that effect; it exports nothing.
//
// The plugin has two settings, checks and conv-skip. Each is a list, or a
// comma-separated string, of what the flag of that name takes.
package golangci

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/analyzer"
)

func init() { register.Plugin("bitlint", newPlugin) }

type settings struct {
	Checks   nameList `json:"checks"`
	ConvSkip nameList `json:"conv-skip"`
}

type nameList []string

func (l *nameList) UnmarshalJSON(data []byte) error {
	var joined string
	if json.Unmarshal(data, &joined) == nil {
		*l = nameList{joined}
	} else if json.Unmarshal(data, (*[]string)(l)) != nil {
		return errors.New("each must be a list of names")
	}
	return nil
}

type plugin struct{ analyzer *analysis.Analyzer }

func newPlugin(raw any) (register.LinterPlugin, error) {
	s, err := register.DecodeSettings[settings](raw)
	if err != nil {
		return nil, fmt.Errorf("bitlint has the settings checks and conv-skip: %w", err)
	}
	a, err := analyzer.New(analyzer.Config{Checks: s.Checks, ConvSkip: s.ConvSkip})
	if err != nil {
		return nil, fmt.Errorf("bitlint: %w", err)
	}
	return plugin{a}, nil
}

func (p plugin) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	return []*analysis.Analyzer{p.analyzer}, nil
}

func (plugin) GetLoadMode() string { return register.LoadModeTypesInfo }
