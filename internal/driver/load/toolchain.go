package load

import (
	"fmt"
	"go/version"
	"runtime"
	"strings"
)

// CheckToolchain fails if the go command, of the given version, is of a later
// release than this program, which then cannot read its standard library.
func CheckToolchain(goVersion string) error {
	built, running := Release(runtime.Version()), Release(goVersion)
	if built == "" || version.Compare(built, running) >= 0 {
		return nil
	}
	return fmt.Errorf("this bitlint was built with %s and is older than the go command, %s; "+
		"rebuild it with that Go: go install ./cmd/bitlint",
		runtime.Version(), goVersion)
}

// Release returns "go1.26" for "go1.26.8", and "" for what is no version.
func Release(goVersion string) string {
	goVersion, _, _ = strings.Cut(strings.TrimPrefix(goVersion, "devel "), " ")
	return version.Lang(goVersion)
}
