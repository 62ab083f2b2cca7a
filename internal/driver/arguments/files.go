package arguments

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/files/paths"
)

// A site is where the go command must run to list a file's package.
type site struct {
	dir string
	// outsideWorkspace is set for a module that the go.work above it does not use.
	outsideWorkspace bool
}

func (at site) applyTo(query load.Query) load.Query {
	if query.Dir = at.dir; at.outsideWorkspace {
		query.Env = append(slices.Clone(query.Env), "GOWORK=off")
	}
	return query
}

func (s *Selection) addFiles(query load.Query, files []file) {
	var order []site
	bySite := map[site][]file{}
	byModule := groupBy(files, func(f file) string {
		root, _ := paths.Above(f.dir(), "go.mod")
		return root
	})
	for _, root := range slices.Sorted(maps.Keys(byModule)) {
		members := byModule[root]
		query.Dir = root
		env, err := query.Environment()
		switch {
		case err != nil:
			s.fail(members, err)
		case env.GO111MODULE == "off":
			query.Dir = members[0].dir()
			s.addPackages(query, members)
		case root == "":
			s.addOutsideModules(query, members)
		default:
			at := siteOf(root, env.GOWORK)
			if bySite[at] == nil {
				order = append(order, at)
			}
			bySite[at] = append(bySite[at], members...)
		}
	}
	for _, at := range order {
		s.addPackages(at.applyTo(query), bySite[at])
	}
}

// siteOf gives the modules of a workspace one site, so that what they all import is analysed once.
func siteOf(module, workFile string) site {
	content, err := os.ReadFile(workFile)
	if err != nil {
		return site{dir: module}
	}
	work, err := modfile.ParseWork(workFile, content, nil)
	if err != nil {
		return site{dir: module} // the go command will name the fault
	}
	workspace := filepath.Dir(workFile)
	for _, use := range work.Use {
		dir := use.Path
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(workspace, dir)
		}
		if filepath.Clean(dir) == module {
			return site{dir: workspace}
		}
	}
	return site{dir: module, outsideWorkspace: true}
}

// addPackages adds the packages of files, each in this build or else in one that includes the file.
func (s *Selection) addPackages(query load.Query, files []file) {
	excluded, listed := s.addBuild(query, files)
	if len(excluded) > 0 {
		s.addExcluded(query, excluded, listed)
	}
}

// addBuild adds the packages that hold files in the build of a query.
// It returns the files that the build leaves out, and the packages of all their folders.
func (s *Selection) addBuild(query load.Query, files []file) (excluded []file, listed []*packages.Package) {
	query.Patterns = nil
	for _, dir := range slices.Sorted(maps.Keys(groupBy(files, file.dir))) {
		query.Patterns = append(query.Patterns, "./"+paths.Relative(query.Dir, dir))
	}
	listed, err := load.List(query)
	if err != nil {
		s.fail(files, err)
		return nil, nil
	}
	batch := Batch{Query: query, Files: map[string]bool{}}
	for _, f := range files {
		pkg, name := holder(listed, f, func(pkg *packages.Package) []string { return pkg.GoFiles })
		if pkg != nil {
			if batch.Files[name] = true; !slices.Contains(batch.Roots, pkg) {
				batch.Roots = append(batch.Roots, pkg)
			}
			continue
		}
		ignorer, _ := holder(listed, f, func(pkg *packages.Package) []string { return pkg.IgnoredFiles })
		if cause := listingError(listed, f, query.Dir); ignorer == nil && cause != nil {
			s.fail([]file{f}, cause)
		} else {
			excluded = append(excluded, f)
		}
	}
	if len(batch.Roots) > 0 {
		s.Batches = append(s.Batches, batch)
	}
	return excluded, listed
}

// holder returns the package that has a file among some of its own, and its name for the file.
func holder(listed []*packages.Package, f file, among func(*packages.Package) []string) (*packages.Package, string) {
	// A link to the file in another package is not the file that was named.
	isFile := func(name string) bool {
		return name == f.path || strings.EqualFold(filepath.Base(name), filepath.Base(f.path)) &&
			paths.SameFile(filepath.Dir(name), f.dir()) && paths.SameFile(name, f.path)
	}
	for _, pkg := range listed {
		if i := slices.IndexFunc(among(pkg), isFile); i >= 0 {
			return pkg, among(pkg)[i]
		}
	}
	return nil, ""
}

// listingError returns what the go command, run in dir, has against the folder of a file.
func listingError(listed []*packages.Package, f file, dir string) error {
	for _, pkg := range listed {
		// A folder that could not be resolved is listed under its pattern.
		isFolder := pkg.Dir == f.dir() || filepath.Join(dir, pkg.ID) == f.dir()
		if isFolder && len(pkg.Errors) > 0 {
			return errors.New(pkg.Errors[0].Msg)
		}
	}
	return nil
}

func groupBy(files []file, key func(file) string) map[string][]file {
	groups := map[string][]file{}
	for _, f := range files {
		k := key(f)
		groups[k] = append(groups[k], f)
	}
	return groups
}
