// Package directive documents the findings for //bitlint: comments that do nothing.
// They are made while the comments are read, and cannot be switched off.
package directive

import (
	_ "embed"

	"github.com/bitlint/bitlint/internal/kit"
)

//go:embed directive.md
var page string

// Check is the directive check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Error, Default: true,
	Profile: kit.Profile{
		Title: "IneffectiveDirective", Precision: kit.VeryHigh,
		Tags: []string{"maintainability"},
	},
}
