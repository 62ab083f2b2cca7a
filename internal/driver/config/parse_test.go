package config

import (
	"fmt"
	"strings"
	"testing"
)

func TestFaultsHaveTheirLine(t *testing.T) {
	for content, want := range map[string]string{
		"\n\ncheks = []":                       `3: unknown key "cheks"`,
		"Checks = []":                          `1: unknown key "Checks"`,
		"\nchecks.more = []":                   `2: unknown key "checks.more"`,
		"# note\n[bitlint]\nchecks = []":       "2: unknown table [bitlint]",
		"\n[[exclude]]":                        "2: unknown table [exclude]",
		"\nchecks = 'mask'":                    "2: checks takes a list of strings",
		"\ntags = [1]":                         "2: tags takes a list of strings",
		"\nbaseline = true":                    "2: baseline takes a string",
		"\nfail-on = ['error']":                "2: fail-on takes a string",
		"checks = [\n'mask',\n'bitest',\n]":    `3: checks: unknown check "bitest"`,
		"\nchecks = ['mask', '-mask']":         `2: checks: "mask,-mask" leaves no check`,
		"conv-skip = [\n'sign',\n'size',\n]":   `3: conv-skip: unknown kind of conversion "size"`,
		"exclude = [\n'a',\n'[b']":             `3: exclude: "[b" is not a glob`,
		"\ntags = ['a b']":                     `2: tags: "a b" is not one build tag`,
		"\nbaseline = ''":                      "2: baseline: it needs a file name",
		"\nfail-on = 'all'":                    `2: fail-on: "all" is none of`,
		"tags = []\ntags = []":                 "2: key tags is already defined",
		"\nfail-on = error":                    "2: ",
		"\ufefftags = []\r\n\r\nwhat = ''\r\n": `3: unknown key "what"`,
	} {
		_, f := parse([]byte(content), t.TempDir())
		if f == nil {
			t.Errorf("%q was accepted", content)
		} else if got := fmt.Sprintf("%d: %s", f.line, f.message); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}
