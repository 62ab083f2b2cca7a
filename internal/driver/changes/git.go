// Package changes asks git which lines differ from a revision.
package changes

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

// A Base is a commit that a work tree is compared with.
type Base struct {
	repository
	// commit is the empty tree before the first one.
	commit string
}

// Open finds a revision in the repository that holds dir.
func Open(dir, revision string) (*Base, error) {
	r, err := findRepository(dir)
	if err != nil {
		return nil, fmt.Errorf("it needs a git repository: %w", err)
	}
	if strings.HasPrefix(revision, "-") || strings.HasPrefix(revision, "^") || strings.Contains(revision, "..") {
		const advice = "for a branch's own changes, give the output of git merge-base"
		return nil, fmt.Errorf("%q is not one revision; %s", revision, advice)
	}
	if commit, err := r.commitOf(revision); err == nil {
		return &Base{r, commit}, nil
	}
	if _, err := r.git("symbolic-ref", "--quiet", "HEAD"); revision == "HEAD" && err == nil {
		empty, err := r.line("hash-object", "-t", "tree", "--stdin")
		return &Base{r, empty}, err
	}
	if shallow, _ := r.line("rev-parse", "--is-shallow-repository"); shallow == "true" {
		const advice = "git fetch --unshallow gets the history, as do fetch-depth: 0 on GitHub and GIT_DEPTH: 0 on GitLab"
		return nil, fmt.Errorf("git knows no commit %q in this shallow clone; %s", revision, advice)
	}
	return nil, fmt.Errorf("git knows no commit %q in %s", revision, r.root)
}

func (r repository) commitOf(revision string) (string, error) {
	return r.line("rev-parse", "--verify", "--quiet", revision+"^{commit}")
}

// Changes returns how the files on disk differ from the base now.
func (b *Base) Changes() (*Set, error) {
	s := &Set{root: b.root, hunks: map[string][]hunk{}, whole: map[string]bool{}, submodules: map[string]*Set{}}
	if err := b.readDiff(s, b.commit, "--"); err != nil {
		return nil, err
	}
	untracked, err := b.git("ls-files", "--others", "--exclude-standard", "-z")
	if err != nil {
		return nil, err
	}
	for name := range strings.SplitSeq(untracked, "\x00") {
		s.whole[strings.TrimSuffix(name, "/")] = true // a nested repository is listed as its folder
	}
	tracked, err := b.git("ls-files", "--stage", "-v", "-z")
	if err != nil {
		return nil, err
	}
	for entry := range strings.SplitSeq(tracked, "\x00") {
		// An entry is a letter, the mode, the hash and the stage, and then the name.
		state, name, _ := strings.Cut(entry, "\t")
		switch fields := strings.Fields(state); {
		case len(fields) < 2:
		case fields[1] == "160000":
			b.addSubmodule(s, name)
		case (fields[0] == "S" || unicode.IsLower(rune(state[0]))) && strings.HasSuffix(name, ".go") && b.holds(name):
			// git was told to assume that it is unchanged, and looks only if it is asked for this file.
			s.whole[name] = b.readDiff(s, b.commit+":"+name, "--", name) != nil
		}
	}
	return s, nil
}

func (b *Base) holds(name string) bool {
	_, err := os.Lstat(filepath.Join(b.root, name))
	return err == nil
}

func (b *Base) readDiff(into *Set, operands ...string) error {
	// Each option overrides a setting or attribute that would change the form of the patch.
	patch, err := b.git(append([]string{
		"-c", "core.quotePath=true", "diff", "--unified=0", "--inter-hunk-context=0", "--text", "--no-color", "--no-ext-diff",
		"--no-textconv", "--find-renames", "--src-prefix=a/", "--dst-prefix=b/", "--ignore-submodules=all",
	}, operands...)...)
	if err != nil {
		return err
	}
	return into.readPatch(patch)
}

// addSubmodule compares one with the commit that the base has for it. Without that commit, all of it counts as new.
func (b *Base) addSubmodule(s *Set, name string) {
	inner := &Base{repository: repository{filepath.Join(b.root, name), withoutPlace(os.Environ())}}
	recorded, err := b.line("rev-parse", "--verify", "--quiet", b.commit+":"+name)
	// In one that is not checked out, git would answer for the repository around it.
	if err == nil && inner.holds(".git") {
		if inner.commit, err = inner.commitOf(recorded); err == nil {
			s.submodules[name], _ = inner.Changes()
		}
	}
	s.whole[name] = s.submodules[name] == nil
}
