package arguments

import (
	"cmp"
	"encoding/json"
	"fmt"
	"go/ast"
	gobuild "go/build"
	"go/build/constraint"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/driver/load"
)

// A build is the settings that decide which files a package has.
type build struct {
	os, arch string
	cgo      bool
	// tags are separated by commas.
	tags string
}

func (b build) env() []string {
	cgo := "CGO_ENABLED=0"
	if b.cgo {
		cgo = "CGO_ENABLED=1"
	}
	return []string{"GOOS=" + b.os, "GOARCH=" + b.arch, cgo}
}

func (b build) String() string {
	text := strings.Join(b.env(), " ")
	if b.tags != "" {
		text += " -tags=" + b.tags
	}
	return text
}

func (b build) applyTo(query load.Query) load.Query {
	// Empty tags would leave those of GOFLAGS in force; a lone comma is an empty list.
	query.Env, query.Tags = slices.Concat(query.Env, b.env()), cmp.Or(b.tags, ",")
	return query
}

func (b build) includes(f file) bool {
	context := gobuild.Default
	context.GOOS, context.GOARCH, context.CgoEnabled, context.BuildTags = b.os, b.arch, b.cgo, splitTags(b.tags)
	if f.unsaved != "" {
		context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(f.unsaved)), nil }
	}
	matches, err := context.MatchFile(f.dir(), filepath.Base(f.path))
	return err == nil && matches
}

func splitTags(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
}

// A buildSearch finds the build nearest to the user's that includes a file.
type buildSearch struct {
	// platforms have no tags, and the nearest come first.
	platforms []build
	tags      []string
	// fixed holds the tags that -tags must not set.
	fixed map[string]bool
}

func newBuildSearch(query load.Query) (*buildSearch, error) {
	env, err := query.Environment()
	if err != nil {
		return nil, err
	}
	type port struct {
		GOOS, GOARCH string
		FirstClass   bool
	}
	var ports []port
	out, err := query.Go("tool", "dist", "list", "-json")
	if err == nil {
		err = json.Unmarshal(out, &ports)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot list the platforms: %w", err)
	}
	distance := func(p port) (d int) {
		// A lesser port, such as android for a linux file, is the last resort.
		for weight, differs := range []bool{p.GOARCH != env.GOARCH, p.GOOS != env.GOOS, !p.FirstClass} {
			if differs {
				d += 1 << weight
			}
		}
		return d
	}
	slices.SortStableFunc(ports, func(a, b port) int { return distance(a) - distance(b) })
	s := &buildSearch{
		platforms: []build{{os: env.GOOS, arch: env.GOARCH, cgo: env.Cgo == "1"}, {os: env.GOOS, arch: env.GOARCH}},
		tags:      splitTags(cmp.Or(query.Tags, env.Flag("tags"))),
		fixed:     map[string]bool{"ignore": true, "unix": true, "cgo": true, "gc": true, "gccgo": true},
	}
	for _, p := range ports {
		s.platforms = append(s.platforms, build{os: p.GOOS, arch: p.GOARCH})
		s.fixed[p.GOOS], s.fixed[p.GOARCH] = true, true
	}
	return s, nil
}

func (s *buildSearch) including(f file, syntax *ast.File) (build, bool) {
	const mostTags = 6 // every subset is tried
	free := s.freeTags(syntax)
	free = free[:min(len(free), mostTags)]
	for flipped := range 1 << len(free) {
		tags := slices.Clone(s.tags)
		for i, tag := range free {
			switch at := slices.Index(tags, tag); {
			case flipped>>i&1 == 0:
			case at >= 0:
				tags = slices.Delete(tags, at, at+1)
			default:
				tags = append(tags, tag)
			}
		}
		for _, b := range s.platforms {
			b.tags = strings.Join(tags, ",")
			if (b.cgo || !importsC(syntax)) && b.includes(f) {
				return b, true
			}
		}
	}
	return build{}, false
}

// freeTags returns the tags in the constraints of a file that a user may set.
func (s *buildSearch) freeTags(syntax *ast.File) (tags []string) {
	collect := func(tag string) bool {
		if !s.fixed[tag] && !strings.HasPrefix(tag, "go1.") && !slices.Contains(tags, tag) {
			tags = append(tags, tag)
		}
		return false
	}
	for _, group := range syntax.Comments {
		for _, comment := range group.List {
			if expr, err := constraint.Parse(comment.Text); err == nil && comment.Pos() < syntax.Package {
				expr.Eval(collect) // it visits every tag
			}
		}
	}
	return tags
}
