package vettool

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// parentCommand returns the command line of the process that started this one, or nil.
func parentCommand() []string {
	parent := strconv.Itoa(os.Getppid())
	if arguments, err := os.ReadFile("/proc/" + parent + "/cmdline"); err == nil {
		return strings.Split(strings.TrimSuffix(string(arguments), "\x00"), "\x00")
	}
	listed, err := exec.Command("/bin/ps", "-ww", "-o", "args=", "-p", parent).Output()
	if err != nil {
		return nil
	}
	// An argument with a space falls apart here. Its pieces name no package, so listing them fails.
	return strings.Fields(string(listed))
}

var goProgram = regexp.MustCompile(`^go(\d.*)?$`)

// The flags of go vet and go fix, by whether they take a value and can change what a pattern matches.
var (
	choosingValues   = []string{"compiler", "mod", "modfile", "overlay", "tags"}
	choosingSwitches = []string{"asan", "msan", "race"}
	otherValues      = []string{
		"C", "asmflags", "c", "checks", "conv-skip", "fixtool", "gcflags", "ldflags", "p", "pgo", "pkgdir", "vettool",
	}
	otherSwitches = []string{"a", "buildvcs", "diff", "fix", "json", "modcacherw", "n", "test", "trimpath", "v", "work", "x"}
)

// listArguments returns the arguments with which go list names the packages of a go vet
// or go fix command. It fails for any other command, and for a flag that it does not know.
func listArguments(command []string) (arguments []string, ok bool) {
	if len(command) == 0 || !goProgram.MatchString(filepath.Base(command[0])) {
		return nil, false
	}
	// Only -C may precede the verb, and the go command has already changed to that folder.
	_, rest, ok := choosingFlags(command[1:])
	if !ok || len(rest) == 0 || rest[0] != "vet" && rest[0] != "fix" {
		return nil, false
	}
	flags, patterns, ok := choosingFlags(rest[1:])
	return slices.Concat(flags, []string{"--"}, patterns), ok
}

// choosingFlags reads the flags at the start of words, and returns those that choose packages and files.
func choosingFlags(words []string) (flags, rest []string, ok bool) {
	for len(words) > 0 && strings.HasPrefix(words[0], "-") {
		if words[0] == "--" {
			return flags, words[1:], true
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(words[0], "-"), "=")
		takesValue := slices.Contains(choosingValues, name) || slices.Contains(otherValues, name)
		isSwitch := slices.Contains(choosingSwitches, name) || slices.Contains(otherSwitches, name)
		length := 1
		if takesValue && !hasValue {
			length = 2
		}
		if !takesValue && !isSwitch || length > len(words) {
			return nil, nil, false
		}
		if slices.Contains(choosingValues, name) || slices.Contains(choosingSwitches, name) {
			flags = append(flags, words[:length]...)
		}
		words = words[length:]
	}
	return flags, words, true
}
