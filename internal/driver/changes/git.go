// Package changes asks git which lines differ from a revision.
package changes

import (
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/bitlint/bitlint/internal/files/paths"
)

// A Base is a commit that a work tree is compared with.
type Base struct{ root, commit string }

// Open finds a revision in the repository that holds dir.
func Open(dir, revision string) (*Base, error) {
	root, err := git(dir, "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, fmt.Errorf("it needs a git repository: %w", err)
	}
	b := &Base{root: paths.Physical(filepath.FromSlash(strings.TrimSuffix(root, "\n")))}
	if strings.HasPrefix(revision, "-") || strings.HasPrefix(revision, "^") || strings.Contains(revision, "..") {
		const advice = "for a branch's own changes, give the output of git merge-base"
		return nil, fmt.Errorf("%q is not one revision; %s", revision, advice)
	}
	commit, err := git(b.root, "rev-parse", "--verify", "--quiet", revision+"^{commit}")
	if b.commit = strings.TrimSpace(commit); err == nil {
		return b, nil
	}
	if shallow, _ := git(b.root, "rev-parse", "--is-shallow-repository"); strings.TrimSpace(shallow) == "true" {
		const advice = "git fetch --unshallow gets the history, as do fetch-depth: 0 on GitHub and GIT_DEPTH: 0 on GitLab"
		return nil, fmt.Errorf("git knows no commit %q in this shallow clone; %s", revision, advice)
	}
	return nil, fmt.Errorf("git knows no commit %q in %s", revision, b.root)
}

// Changes returns how the files on disk differ from the base now.
func (b *Base) Changes() (*Set, error) {
	// Each option overrides a setting or attribute that would change the form of the patch.
	patch, err := git(b.root, "-c", "core.quotePath=true", "diff", "--unified=0", "--inter-hunk-context=0", "--text",
		"--no-color", "--no-ext-diff", "--no-textconv", "--find-renames", "--src-prefix=a/", "--dst-prefix=b/",
		"--submodule=short", "--ignore-submodules=untracked", b.commit, "--")
	if err != nil {
		return nil, err
	}
	untracked, err := git(b.root, "ls-files", "--others", "--exclude-standard", "-z")
	if err != nil {
		return nil, err
	}
	s := &Set{root: b.root, hunks: map[string][]hunk{}, whole: map[string]bool{}}
	for name := range strings.SplitSeq(untracked, "\x00") {
		s.whole[strings.TrimSuffix(name, "/")] = true // a nested repository is listed as its folder
	}
	return s, s.readPatch(patch)
}

func git(dir string, args ...string) (string, error) {
	command := exec.Command("git", args...)
	command.Dir = dir
	// GIT_DIFF_OPTS would override --unified, and a linter should not take the lock of the index.
	command.Env = append(command.Environ(), "GIT_DIFF_OPTS=", "GIT_OPTIONAL_LOCKS=0")
	out, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		return "", fmt.Errorf("git: %s", bytes.TrimSpace(exit.Stderr))
	}
	if err != nil {
		return "", fmt.Errorf("cannot run git: %w", err)
	}
	return string(out), nil
}
