package source

import (
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// unseen says what code of a package the pass does not hold.
type unseen struct {
	// thisBuild is set for assembly, C, or Go files that the driver was not given or could not use.
	thisBuild   bool
	otherBuilds bool
}

// SeesAllUses reports whether the pass holds all the code of this build that can call an unexported function,
// or write an unexported variable or field. A gap must name the first two, but can reach a field by a conversion.
func (p *Package) SeesAllUses(obj types.Object) bool {
	v, isVariable := obj.(*types.Var)
	isInReach := p.IsNamedInGap(obj) || isVariable && v.IsField() && p.hasGapsOutsideTests()
	return !p.unseen().thisBuild && !isInReach
}

// HasOtherBuilds reports whether another build may add code to the package.
func (p *Package) HasOtherBuilds() bool { return p.unseen().otherBuilds }

func (p *Package) findUnseen() (u unseen) {
	// The go command makes this package of whichever files are named.
	if p.Types.Path() == "command-line-arguments" || slices.ContainsFunc(p.gaps, Gap.isWholeFile) {
		return unseen{true, true}
	}
	other, ignored := p.pass.OtherFiles, p.pass.IgnoredFiles
	// A driver that names no such files may not know of them.
	if len(other)+len(ignored) == 0 && len(p.Files) > 0 {
		var listed bool
		if other, ignored, listed = p.listFolder(); !listed {
			u.otherBuilds = true
		}
	}
	u.thisBuild = slices.ContainsFunc(other, isAssembly)
	u.otherBuilds = u.otherBuilds || slices.ContainsFunc(ignored, func(name string) bool {
		return isAssembly(name) || strings.HasSuffix(name, ".go")
	})
	return u
}

func isAssembly(name string) bool { return strings.EqualFold(filepath.Ext(name), ".s") }

// listFolder returns the assembly beside the package's files, and the Go files that are not among them.
func (p *Package) listFolder() (assembly, strangers []string, ok bool) {
	own := map[string]bool{}
	var dir string
	for _, file := range p.Files {
		name := p.Fset.PositionFor(file.Syntax.Package, file.Cgo).Filename
		if own[filepath.Base(name)] = true; dir == "" || !file.Generated {
			dir = filepath.Dir(name)
		}
	}
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		switch name := entry.Name(); {
		case own[name] || strings.HasSuffix(name, "_test.go") || name[0] == '_' || name[0] == '.':
		case isAssembly(name):
			assembly = append(assembly, name)
		case strings.HasSuffix(name, ".go"):
			strangers = append(strangers, name)
		}
	}
	return assembly, strangers, err == nil
}
