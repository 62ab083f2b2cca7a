package changes

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/output/report"
)

// A Set holds the changed lines of a work tree, by git's names for the files.
type Set struct {
	root  string
	hunks map[string][]hunk
	// whole holds the files and folders of which every line counts.
	whole map[string]bool
	// submodules holds their own changes, by folder.
	submodules map[string]*Set
}

// A hunk is count new lines from start on. With a count of 0, lines were removed after line start.
type hunk struct{ start, count int }

func (h hunk) touches(first, last int) bool {
	if h.count == 0 {
		return first <= h.start && h.start < last
	}
	return first < h.start+h.count && h.start <= last
}

var hunkHeader = regexp.MustCompile(`^@@ -\S+ \+(\d{1,9})(?:,(\d{1,9}))? @@`)

func (s *Set) readPatch(patch string) error {
	// Every line of content starts with a sign, so only "+++" is ambiguous.
	name, inHeader := "", false
	for line := range strings.SplitSeq(patch, "\n") {
		switch {
		case strings.HasPrefix(line, "diff --git "):
			inHeader = true
		case inHeader && strings.HasPrefix(line, "+++ "):
			name = strings.TrimSuffix(line[len("+++ "):], "\t")
			if unquoted, err := strconv.Unquote(name); err == nil {
				name = unquoted
			}
			name = strings.TrimPrefix(name, "b/")
		case strings.HasPrefix(line, "@@"):
			numbers := hunkHeader.FindStringSubmatch(line)
			if numbers == nil {
				return fmt.Errorf("cannot read this line of git diff: %s", line)
			}
			start, _ := strconv.Atoi(numbers[1]) // the pattern admits only numbers that fit
			count, _ := strconv.Atoi(cmp.Or(numbers[2], "1"))
			s.hunks[name], inHeader = append(s.hunks[name], hunk{start, count}), false
		}
	}
	return nil
}

// Touches reports whether a finding lies on a changed line. One outside
// the repository does, since nothing shows that it is old.
func (s *Set) Touches(f report.Finding) bool {
	isMoved := f.Start.Filename != f.Source // by a //line directive
	if !isMoved {
		return s.touches(f.Source, f.Start.Line, f.End.Line)
	}
	content, err := os.ReadFile(f.Source)
	if err != nil || f.Offset > len(content) {
		return true
	}
	line := 1 + bytes.Count(content[:f.Offset], []byte("\n"))
	_, hasTemplate := s.nameOf(f.Start.Filename)
	isInChangedTemplate := hasTemplate && s.touches(f.Start.Filename, f.Start.Line, f.End.Line)
	return isInChangedTemplate || s.touches(f.Source, line, line+f.End.Line-f.Start.Line)
}

func (s *Set) nameOf(file string) (name string, isInside bool) {
	name = paths.Relative(s.root, paths.Physical(file))
	return name, filepath.IsLocal(name)
}

func (s *Set) touches(file string, first, last int) bool {
	name, isInside := s.nameOf(file)
	if !isInside || s.whole[name] {
		return true
	}
	for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
		if s.whole[folder] {
			return true
		}
		if inner := s.submodules[folder]; inner != nil {
			return inner.touches(file, first, last)
		}
	}
	return slices.ContainsFunc(s.hunks[name], func(h hunk) bool { return h.touches(first, last) })
}
