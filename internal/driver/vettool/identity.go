package vettool

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/driver/load"
)

// identity returns what go vet puts in its cache key for this tool.
//
// Before Go 1.27 that key does not say whether a package was vetted for
// findings or only as a dependency, so `go vet ./b` after `go vet ./a` replays
// an empty result. The identity is the one part of the key that a tool controls.
// With the set of packages that are vetted for findings mixed in, two runs
// share entries only if each package has the same role in both.
func identity(goVersion string) ([sha256.Size]byte, error) {
	executable, err := os.Executable()
	if err != nil {
		return [sha256.Size]byte{}, err
	}
	content, err := os.ReadFile(executable)
	if err != nil {
		return [sha256.Size]byte{}, err
	}
	if confusesRoles(goVersion) {
		content = append(content, vettedPackages()...)
	}
	return sha256.Sum256(content), nil
}

func confusesRoles(goVersion string) bool {
	return version.Compare(load.Release(goVersion), "go1.27") < 0
}

// vettedPackages describes what the go command that runs this tool vets for findings. If that
// cannot be found out it returns something unique, which gives up the cache and not the findings.
func vettedPackages() string {
	arguments, ok := listArguments(parentCommand())
	if !ok {
		return rand.Text()
	}
	goCommand := "go"
	if root := os.Getenv("GOROOT"); root != "" {
		goCommand = filepath.Join(root, "bin", "go")
	}
	// A package with tests inside it is vetted with them, and without them is only a dependency.
	const format = "-f={{.ImportPath}}{{if .TestGoFiles}} with tests{{end}}"
	listed, err := exec.Command(goCommand, append([]string{"list", "-find", format}, arguments...)...).Output()
	if err != nil {
		return rand.Text()
	}
	lines := strings.Split(string(bytes.TrimSpace(listed)), "\n")
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}
