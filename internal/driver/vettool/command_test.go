package vettool

import (
	"strings"
	"testing"
)

func TestListArguments(t *testing.T) {
	const unknown = ""
	for command, want := range map[string]string{
		"go vet -vettool=/bin/bitlint":                           "--",
		"/usr/bin/go vet -vettool bitlint -checks mask -x ./a b": "-- ./a b",
		"go1.26.8 -C sub fix -tags one -race --mod=mod -- ./...": "-tags one -race --mod=mod -- ./...",
		"go vet -unheard-of ./a":                                 unknown,
		"go vet -conv-skip sign ./a":                             "-- ./a",
		"go vet -tags":                                           unknown,
		"go test ./a":                                            unknown,
		"sh wrapper vet":                                         unknown,
		"go":                                                     unknown,
		"":                                                       unknown,
	} {
		arguments, ok := listArguments(strings.Fields(command))
		if got := strings.Join(arguments, " "); ok != (want != unknown) || ok && got != want {
			t.Errorf("%q: got %q, %v; want %q", command, got, ok, want)
		}
	}
}
