package source

import (
	"slices"
	"testing"
)

func TestBuilds(t *testing.T) {
	both, only64, only32 := []int{64, 32}, []int{64}, []int{32}
	for _, c := range []struct {
		name, header string
		constrained  bool
		sizes        []int
	}{
		{"a.go", "// Package a.", false, both},
		{"linux.go", "", false, both},
		{"a_test.go", "", false, both},
		{"a_linux.go", "", true, both},
		{"a_amd64_test.go", "", true, only64},
		{"a_linux_arm.go", "", true, only32},
		{"a_darwin.go", "", true, only64},
		{"a.go", "//go:build (amd64 || arm64) && !purego", true, only64},
		{"a.go", "//go:build amd64 || purego", true, both},
		{"a.go", "//go:build !amd64", true, both},
		{"a.go", "// +build 386 arm", true, only32},
	} {
		scope, sizes := builds(c.name, []string{c.header}, false)
		if (scope != everywhere) != c.constrained || !slices.Equal(sizes, c.sizes) {
			t.Errorf("%s with %q: scope %q, word sizes %v", c.name, c.header, scope, sizes)
		}
	}
}
