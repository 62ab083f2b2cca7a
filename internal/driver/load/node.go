package load

import (
	"go/types"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/skeleton/partial"
)

// A node is a package in the graph of a walk.
type node struct {
	pkg                *packages.Package
	isRoot             bool
	imports, importers []*node
	// height is the longest chain of importers, which sets the order of work.
	height int

	// waiting counts imports that are not exported yet, and holders the node's
	// own visit and the importers that may still need its types.
	waiting, holders int
	// failure and flaws are nil if it builds, and so do all that it depends on.
	failure *Failure
	flaws   partial.Flaws

	// key stands for the inputs of the package, among them the listing of its folder.
	key     cache.Digest
	listing string
	// exported stands for its own exports, and surface also for those of all that it depends on.
	exported, surface cache.Digest

	loading sync.Once
	types   atomic.Pointer[types.Package]
}

func (n *node) isImported() bool { return len(n.importers) > 0 }

func (n *node) isBroken() bool { return n.failure != nil }

func (n *node) hasNoTypes() bool { return n.isBroken() && !n.failure.IsVisited }

func (n *node) importsBroken() bool { return slices.ContainsFunc(n.imports, (*node).isBroken) }

func (n *node) subject(asRoot bool) Subject {
	return Subject{Package: n.pkg, IsRoot: asRoot, IsImported: n.isImported(), Key: n.key}
}

func (n *node) setExported(exported cache.Digest) {
	parts := []string{n.pkg.PkgPath}
	for _, imported := range n.imports {
		parts = append(parts, imported.surface.Part())
	}
	n.exported, n.surface = exported, exported.With(parts...)
}

// dependencies returns the direct and indirect imports by path, which among them is unique.
func (n *node) dependencies() map[string]*node {
	byPath := map[string]*node{}
	var add func(*node)
	add = func(from *node) {
		for _, imported := range from.imports {
			if byPath[imported.pkg.PkgPath] == nil {
				byPath[imported.pkg.PkgPath] = imported
				add(imported)
			}
		}
	}
	add(n)
	return byPath
}
