package load

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// An Environment holds the go command's settings, as go env names them.
type Environment struct {
	GOOS, GOARCH, GOVERSION      string
	GOROOT, GOMODCACHE, GOMOD    string
	GOFLAGS, GOWORK, GO111MODULE string
	Cgo                          string `json:"CGO_ENABLED"`
}

// Environment returns the settings that the query runs with.
func (q Query) Environment() (env Environment, err error) {
	out, err := q.Go("env", "-json",
		"GOOS", "GOARCH", "GOVERSION", "GOROOT", "GOMODCACHE", "GOMOD", "GOFLAGS", "GOWORK", "GO111MODULE", "CGO_ENABLED")
	if err == nil {
		err = json.Unmarshal(out, &env)
	}
	return env, err
}

// Go runs the go command in the query's folder and environment, and returns its output.
func (q Query) Go(args ...string) ([]byte, error) {
	command := exec.Command("go", args...)
	command.Dir = q.Dir
	command.Env = q.environ(command.Environ())
	out, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		return nil, errors.New(string(bytes.TrimSpace(exit.Stderr)))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot run the go command: %w", err)
	}
	return out, nil
}

func (q Query) environ(inherited []string) []string {
	// Listing is most of a rerun, and the go command is faster if it collects less often. The user's setting wins.
	return slices.Concat([]string{"GOGC=400"}, inherited, q.Env)
}

var goFlag = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)

// Flag returns the value that GOFLAGS gives a flag: "true" if it only names it, and "" if it does not.
func (e Environment) Flag(name string) (value string) {
	for _, word := range goFlag.FindAllString(e.GOFLAGS, -1) {
		flag, given, hasValue := strings.Cut(strings.Trim(word, `'"`), "=")
		if strings.TrimLeft(flag, "-") != name {
			continue
		}
		if value = given; !hasValue {
			value = "true"
		}
	}
	return value
}

// HasOtherDriver reports whether another build system than the go command lists the packages.
func HasOtherDriver() bool {
	driver := os.Getenv("GOPACKAGESDRIVER")
	if driver == "" {
		driver, _ = exec.LookPath("gopackagesdriver") // go/packages looks for it too
	}
	return driver != "" && driver != "off"
}

// buildFlags returns the flags that make the go command list the files on disk, under their real names.
func buildFlags(query Query, env Environment) (flags []string, err error) {
	if query.Tags != "" {
		flags = append(flags, "-tags="+query.Tags)
	}
	if env.Flag("overlay") != "" {
		return nil, errors.New("GOFLAGS has -overlay, but bitlint reads and fixes the files on disk; run it without that flag")
	}
	// Coverage swaps each file for an instrumented copy in the build cache.
	if env.Flag("cover")+env.Flag("covermode")+env.Flag("coverpkg") != "" {
		flags = append(flags, "-cover=false")
	}
	// With -trimpath, checkouts share cgo's output, which names the files of the first.
	if env.Flag("trimpath") != "" {
		flags = append(flags, "-trimpath=false")
	}
	return flags, nil
}

// checkSystem refuses a mistyped GOOS, for which go list would only leave every system's files out.
func checkSystem(query Query, env Environment) error {
	if slices.Contains([]string{"", runtime.GOOS, "linux", "darwin", "windows"}, env.GOOS) {
		return nil
	}
	// A dry run of a build makes the check that listing does not.
	if _, err := query.Go("build", "-n", "unsafe"); err != nil && strings.Contains(err.Error(), "unsupported GOOS") {
		return err
	}
	return nil
}
