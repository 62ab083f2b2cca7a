package load

import (
	"cmp"
	"go/token"
	"go/types"
	"maps"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"
)

// A Visit is one package that is free of errors, as are all that it imports.
type Visit struct {
	Package *packages.Package
	// Pass has no Analyzer and no Report.
	Pass *analysis.Pass
	// IsRoot is set if the package was asked for, and IsImported if another needs its facts.
	IsRoot, IsImported bool
	// Exported lets the importers start before the visit ends.
	Exported func()
	// Done and Total count the packages of the walk.
	Done, Total int
}

// A Failure is a package that was not visited.
type Failure struct {
	Package *packages.Package
	IsRoot  bool
	// Errors is empty if the cause lies in an import.
	Errors []string
}

type node struct {
	pkg                *packages.Package
	isRoot             bool
	imports, importers []*node
	// height is the longest chain of importers, which sets the order of work.
	height int

	// waiting counts imports that are not exported yet, and holders the node's
	// own visit and the importers that may still need its types.
	waiting, holders int
	failed           bool
	errors           []string
	types            *types.Package
}

type walker struct {
	fset  *token.FileSet
	visit func(Visit)
	facts factStore
	nodes map[*packages.Package]*node

	mu       sync.Mutex
	wake     *sync.Cond
	ready    []*node // the highest last
	started  int
	finished int
}

// Walk visits roots and all that they import, each after its imports and
// several at once. It returns the failures in order of package.
func Walk(roots []*packages.Package, visit func(Visit)) []Failure {
	w := &walker{fset: token.NewFileSet(), visit: visit, nodes: map[*packages.Package]*node{}}
	w.wake = sync.NewCond(&w.mu)
	order := w.link(roots)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for n := w.next(); n != nil; n = w.next() {
				w.process(n)
			}
		})
	}
	workers.Wait()
	var failures []Failure
	for _, n := range order {
		if n.failed {
			failures = append(failures, Failure{n.pkg, n.isRoot, n.errors})
		}
	}
	slices.SortFunc(failures, func(a, b Failure) int { return cmp.Compare(a.Package.ID, b.Package.ID) })
	return failures
}

// link builds the graph, and returns its nodes with imports first.
func (w *walker) link(roots []*packages.Package) (order []*node) {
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

func (w *walker) enqueue(n *node) {
	at, _ := slices.BinarySearchFunc(w.ready, n.height+1, func(m *node, height int) int { return cmp.Compare(m.height, height) })
	w.ready = slices.Insert(w.ready, at, n)
}

// next waits for a package that can start, and returns nil when all have started.
func (w *walker) next() *node {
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

func (w *walker) process(n *node) {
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
	if pass := w.typeCheck(n); pass != nil {
		w.mu.Lock()
		done := w.finished
		w.mu.Unlock()
		w.visit(Visit{n.pkg, pass, n.isRoot, len(n.importers) > 0, exported, done, len(w.nodes)})
	}
	exported()
	w.mu.Lock()
	defer w.mu.Unlock()
	w.finished++
	w.release(n)
}

// release frees the types and facts of a package that nothing needs any more.
func (w *walker) release(n *node) {
	if n.holders--; n.holders > 0 {
		return
	}
	w.facts.forget(n.types)
	n.types = nil
	for _, imported := range n.imports {
		w.release(imported)
	}
}
