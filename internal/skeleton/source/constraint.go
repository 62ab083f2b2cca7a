package source

import (
	"go/build/constraint"
	"slices"
	"strings"
)

// The names that constrain a file when they end its name, as go/build lists them.
var (
	architectures = map[int][]string{
		32: strings.Fields("386 amd64p32 arm armbe mips mipsle mips64p32 mips64p32le ppc riscv s390 sparc"),
		64: strings.Fields("amd64 arm64 arm64be loong64 mips64 mips64le ppc64 ppc64le riscv64 s390x sparc64 wasm"),
	}
	systemsOnly64 = strings.Fields("aix darwin dragonfly illumos ios js solaris wasip1 zos")
	otherSystems  = strings.Fields("android freebsd hurd linux nacl netbsd openbsd plan9 windows")
)

func isArchitecture(tag string) bool {
	return slices.Contains(architectures[64], tag) || slices.Contains(architectures[32], tag)
}

func isSystem(tag string) bool {
	return slices.Contains(otherSystems, tag) || slices.Contains(systemsOnly64, tag)
}

// builds describes the builds that include a file with this name and header.
func builds(name string, header []string, usesCgo bool) (scope, []int) {
	var all constraint.Expr
	require := func(e constraint.Expr) {
		if all != nil {
			e = &constraint.AndExpr{X: all, Y: e}
		}
		all = e
	}
	for _, tag := range nameTags(name) {
		require(&constraint.TagExpr{Tag: tag})
	}
	if usesCgo {
		require(&constraint.TagExpr{Tag: "cgo"})
	}
	modern := slices.ContainsFunc(header, constraint.IsGoBuild)
	for _, line := range header {
		if constraint.IsGoBuild(line) || !modern && constraint.IsPlusBuild(line) {
			if e, err := constraint.Parse(line); err == nil {
				require(e)
			}
		}
	}
	if all == nil {
		return everywhere, []int{64, 32}
	}
	var sizes []int
	for _, size := range []int{64, 32} {
		if slices.ContainsFunc(architectures[size], func(arch string) bool { return canBe(true, all, arch, size) }) {
			sizes = append(sizes, size)
		}
	}
	return scope(all.String()), sizes
}

func nameTags(name string) []string {
	name, _, _ = strings.Cut(name, ".")
	parts := strings.Split(strings.TrimSuffix(name, "_test"), "_")[1:]
	switch n := len(parts); {
	case n >= 2 && isSystem(parts[n-2]) && isArchitecture(parts[n-1]):
		return parts[n-2:]
	case n >= 1 && (isSystem(parts[n-1]) || isArchitecture(parts[n-1])):
		return parts[n-1:]
	}
	return nil
}

// canBe reports whether e can have the wanted value on an architecture, taking
// each other tag to be whatever suits.
func canBe(want bool, e constraint.Expr, arch string, size int) bool {
	combine := func(x, y constraint.Expr, needBoth bool) bool {
		if needBoth {
			return canBe(want, x, arch, size) && canBe(want, y, arch, size)
		}
		return canBe(want, x, arch, size) || canBe(want, y, arch, size)
	}
	switch e := e.(type) {
	case *constraint.NotExpr:
		return canBe(!want, e.X, arch, size)
	case *constraint.AndExpr:
		return combine(e.X, e.Y, want)
	case *constraint.OrExpr:
		return combine(e.X, e.Y, !want)
	case *constraint.TagExpr:
		if isArchitecture(e.Tag) {
			return want == (e.Tag == arch)
		}
		return !want || size == 64 || !slices.Contains(systemsOnly64, e.Tag)
	}
	return true
}
