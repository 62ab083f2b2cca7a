package changes

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/files/paths"
)

// A repository is a work tree, with the settings that lead git to its history.
type repository struct {
	root string
	env  []string
}

// placeVariables are those that git gives a hook. They suit only the folder that the hook starts in:
// in another, git would take that for the top of the work tree, or read the index of another repository.
var placeVariables = []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_PREFIX", "GIT_IMPLICIT_WORK_TREE"}

func withoutPlace(env []string) []string {
	return slices.DeleteFunc(env, func(setting string) bool {
		name, _, _ := strings.Cut(setting, "=")
		return slices.Contains(placeVariables, name)
	})
}

// findRepository returns the one whose .git lies above dir, unless the environment gives dir a history that is kept elsewhere.
func findRepository(dir string) (repository, error) {
	found, foundHistory, err := locate(dir, withoutPlace(os.Environ()))
	if os.Getenv("GIT_DIR") == "" || err == nil && os.Getenv("GIT_WORK_TREE") == "" {
		return found, err
	}
	named, namedHistory, namedErr := locate(dir, os.Environ())
	isOther := namedErr == nil && namedHistory != foundHistory && paths.Within(named.root, paths.Physical(dir))
	if isSubmodule := err == nil && found.root != named.root && paths.Within(named.root, found.root); !isOther || isSubmodule {
		return found, err
	}
	named.env = append(withoutPlace(os.Environ()), "GIT_DIR="+namedHistory, "GIT_WORK_TREE="+named.root)
	return named, nil
}

// locate also returns the folder that holds the history.
func locate(dir string, env []string) (r repository, history string, err error) {
	r = repository{dir, env}
	if history, err = r.line("rev-parse", "--absolute-git-dir"); err != nil {
		return r, "", err
	}
	root, err := r.line("rev-parse", "--show-toplevel")
	return repository{paths.Physical(filepath.FromSlash(root)), env}, history, err
}

func (r repository) line(args ...string) (string, error) {
	out, err := r.git(args...)
	return strings.TrimSuffix(out, "\n"), err
}

func (r repository) git(args ...string) (string, error) {
	command := exec.Command("git", args...)
	// GIT_DIFF_OPTS would override --unified, and a linter should not take the lock of the index.
	command.Dir, command.Env = r.root, append(slices.Clip(r.env), "GIT_DIFF_OPTS=", "GIT_OPTIONAL_LOCKS=0", "GIT_LITERAL_PATHSPECS=1")
	out, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		return "", fmt.Errorf("git: %s", bytes.TrimSpace(exit.Stderr))
	}
	if err != nil {
		return "", fmt.Errorf("cannot run git: %w", err)
	}
	return string(out), nil
}
