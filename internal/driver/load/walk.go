package load

import (
	"cmp"
	"go/token"
	"maps"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Subject is a package in its role in a walk.
type Subject struct {
	Package *packages.Package
	// IsRoot is set if the package was asked for, and IsImported if another needs its facts.
	IsRoot, IsImported bool
	// Key is a digest of all that a visit can learn, apart from where the package's folder is.
	// It is set only in a walk with a cache.
	Key cache.Digest
}

// A Visit is one package, or the part of it that builds.
type Visit struct {
	Subject
	// Pass has no Analyzer and no Report.
	Pass *analysis.Pass
	// Exported lets the importers start before the visit ends.
	Exported func()
}

// A Failure is a package that does not build.
type Failure struct {
	Package *packages.Package
	IsRoot  bool
	// Errors is empty if the cause lies in an import.
	Errors []string
	// IsVisited is set if it was visited all the same, without the Gaps.
	IsVisited bool
	Gaps      []source.Gap
	// OnlyTests is set if it would build without its tests.
	OnlyTests bool
}

// A Walker visits packages, except where a cache holds all that a visit would give. Only Visit must be set.
type Walker struct {
	// Visit must export the same facts for a root as for a dependency. It returns nil if its work must
	// not be cached. Otherwise keep is called, unless a file has changed since the Key was made.
	Visit func(Visit) (keep func())
	// Recall reports whether the caller has the result for a root already.
	Recall func(Subject) bool
	// Progress is told of each package that is settled.
	Progress func(done, total int)

	Cache *cache.Cache
	// Settings is part of every key.
	Settings string
	// FactTypes holds a value of each type of fact that the cache may hold.
	FactTypes []analysis.Fact
	// Overlay is that of the query.
	Overlay map[string][]byte
	// HoldsFacts keeps a pass usable after its visit, at the price of memory.
	HoldsFacts bool
	// Cancelled, once it is closed, fails the packages that have not started.
	Cancelled <-chan struct{}
}

type walk struct {
	Walker
	fset      *token.FileSet
	facts     factStore
	factKinds []reflect.Type
	nodes     map[*packages.Package]*node
	digests   digests
	// skipsRoots is set in the walk of a Held.
	skipsRoots bool
	// disturbed is set once an input is not what the keys say. Nothing is cached after that.
	disturbed atomic.Bool

	mu       sync.Mutex
	wake     *sync.Cond
	ready    []*node // the highest last
	started  int
	finished int
}

// Walk visits roots and all that they import, each after its imports and
// several at once. It returns the failures in order of package.
func Walk(roots []*packages.Package, visit func(Visit)) []Failure {
	return Walker{Visit: func(v Visit) func() {
		visit(v)
		return nil
	}}.Walk(roots)
}

// Walk is like the function Walk, with the walker's settings.
func (walker Walker) Walk(roots []*packages.Package) []Failure {
	return walker.newWalk().run(roots)
}

func (walker Walker) newWalk() *walk {
	w := &walk{Walker: walker, fset: token.NewFileSet(), nodes: map[*packages.Package]*node{}}
	w.digests.byName = map[string]cache.Digest{}
	for _, fact := range w.FactTypes {
		w.factKinds = append(w.factKinds, reflect.TypeOf(fact))
	}
	fixTypeNumbers(w.factKinds)
	w.wake = sync.NewCond(&w.mu)
	return w
}

func (w *walk) run(roots []*packages.Package) []Failure {
	order := w.link(roots)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for n := w.next(); n != nil; n = w.next() {
				w.settle(n)
			}
		})
	}
	workers.Wait()
	var failures []Failure
	for _, n := range order {
		if n.isBroken() {
			failures = append(failures, *n.failure)
		}
	}
	slices.SortFunc(failures, func(a, b Failure) int { return cmp.Compare(a.Package.ID, b.Package.ID) })
	return failures
}

// link builds the graph, and returns its nodes with imports first.
func (w *walk) link(roots []*packages.Package) (order []*node) {
	for pkg := range packages.Postorder(roots) {
		n := &node{pkg: pkg, holders: 1}
		for _, path := range slices.Sorted(maps.Keys(pkg.Imports)) {
			// go/packages has already cut any import cycle.
			if imported := w.nodes[pkg.Imports[path]]; imported != nil {
				n.imports, imported.importers = append(n.imports, imported), append(imported.importers, n)
				n.waiting++
				imported.holders++
			}
		}
		w.nodes[pkg], order = n, append(order, n)
	}
	for _, root := range roots {
		w.nodes[root].isRoot = true
	}
	for _, n := range slices.Backward(order) {
		for _, imported := range n.imports {
			imported.height = max(imported.height, n.height+1)
		}
		if n.waiting == 0 {
			w.enqueue(n)
		}
	}
	return order
}

func (w *walk) enqueue(n *node) {
	at, _ := slices.BinarySearchFunc(w.ready, n.height+1, func(m *node, height int) int { return cmp.Compare(m.height, height) })
	w.ready = slices.Insert(w.ready, at, n)
}

// next waits for a package that can start, and returns nil when all have started.
func (w *walk) next() *node {
	w.mu.Lock()
	defer w.mu.Unlock()
	for len(w.ready) == 0 {
		if w.started == len(w.nodes) {
			w.wake.Broadcast()
			return nil
		}
		w.wake.Wait()
	}
	n := w.ready[len(w.ready)-1]
	w.ready = w.ready[:len(w.ready)-1]
	w.started++
	return n
}

func (w *walk) settle(n *node) {
	exported := sync.OnceFunc(func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		for _, importer := range n.importers {
			if importer.waiting--; importer.waiting == 0 {
				w.enqueue(importer)
			}
		}
		w.wake.Broadcast()
	})
	w.process(n, exported)
	exported()
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.finished++; w.Progress != nil {
		w.Progress(w.finished, len(w.nodes))
	}
	w.release(n)
}

// release frees the types and facts of a package that nothing needs any more.
func (w *walk) release(n *node) {
	if n.holders--; n.holders > 0 || w.HoldsFacts {
		return
	}
	w.facts.forget(n.types.Swap(nil))
	for _, imported := range n.imports {
		w.release(imported)
	}
}
