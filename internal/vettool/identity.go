package vettool

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/load"
	"github.com/bitlint/bitlint/internal/report"
)

// identity returns what go vet puts in its cache key for this tool.
//
// Before Go 1.27 that key does not say whether a package was vetted for
// findings or only as a dependency, so `go vet ./b` after `go vet ./a` replays
// an empty result. The identity is the one part of the key that a tool
// controls. Mixing in the command line, which decides the packages that are
// vetted for findings, keeps the two apart while a repeated command stays cached.
func identity(goVersion string) ([sha256.Size]byte, error) {
	executable, err := os.Executable()
	if err != nil {
		return [sha256.Size]byte{}, err
	}
	content, err := os.ReadFile(executable)
	if err != nil {
		return [sha256.Size]byte{}, err
	}
	if version.Compare(load.Release(goVersion), "go1.27") < 0 {
		content = append(content, invocation()...)
	}
	return sha256.Sum256(content), nil
}

var (
	vetCommand = regexp.MustCompile(`^(\S*/)?go(\d\S*)? (-C[ =].* )?(vet|fix)( |$)`)
	toolFlag   = regexp.MustCompile(` --?(vet|fix)tool=\S*`)
)

// invocation describes the go command that runs this tool. If that cannot be
// found out it returns something unique, which gives up the cache and not the findings.
func invocation() string {
	command := parentCommand()
	dir, err := os.Getwd()
	if err != nil || !vetCommand.MatchString(command) {
		return rand.Text()
	}
	return fmt.Sprintf("%q %q %q", dir, toolFlag.ReplaceAllString(command, ""), workspace(dir))
}

// workspace returns the go.work file in force, which decides what a pattern matches.
func workspace(dir string) []byte {
	name := os.Getenv("GOWORK")
	if root, found := report.Above(dir, "go.work"); found && (name == "" || name == "auto") {
		name = filepath.Join(root, "go.work")
	}
	content, _ := os.ReadFile(name) // with no file there is no workspace
	return content
}

func parentCommand() string {
	parent := strconv.Itoa(os.Getppid())
	if arguments, err := os.ReadFile("/proc/" + parent + "/cmdline"); err == nil {
		return strings.ReplaceAll(string(arguments), "\x00", " ")
	}
	listed, err := exec.Command("/bin/ps", "-ww", "-o", "args=", "-p", parent).Output()
	if err != nil {
		return ""
	}
	return strings.TrimSpace(string(listed))
}
