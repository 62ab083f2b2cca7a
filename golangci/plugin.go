// Package golangci registers bitlint as a module plugin of golangci-lint.
// Import it for that effect; it exports nothing.
//
// The plugin has one setting, checks: a list, or a comma-separated string, of
// what the -checks flag takes.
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
	Checks checkList `json:"checks"`
}

type checkList []string

func (l *checkList) UnmarshalJSON(data []byte) error {
	var joined string
	if json.Unmarshal(data, &joined) == nil {
		*l = checkList{joined}
	} else if json.Unmarshal(data, (*[]string)(l)) != nil {
		return errors.New("checks must be a list of names")
	}
	return nil
}

type plugin struct{ analyzer *analysis.Analyzer }

func newPlugin(raw any) (register.LinterPlugin, error) {
	s, err := register.DecodeSettings[settings](raw)
	if err != nil {
		return nil, fmt.Errorf("bitlint has one setting, checks: %w", err)
	}
	a, err := analyzer.New(analyzer.Config{Checks: s.Checks})
	if err != nil {
		return nil, fmt.Errorf("bitlint: %w", err)
	}
	return plugin{a}, nil
}

func (p plugin) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	return []*analysis.Analyzer{p.analyzer}, nil
}

func (plugin) GetLoadMode() string { return register.LoadModeTypesInfo }
