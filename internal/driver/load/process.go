package load

import (
	"crypto/rand"
	"go/types"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/driver/cache"
)

// process settles one package: it fails, the cache answers for it, or it is visited.
// letImportersStart may be called before the end.
func (w *walk) process(n *node, letImportersStart func()) {
	if n.pkg.PkgPath == "unsafe" {
		n.types.Store(types.Unsafe)
		return
	}
	select {
	case <-w.Cancelled:
		n.failure = &Failure{Package: n.pkg, IsRoot: n.isRoot}
		return
	default:
	}
	if n.isRoot && w.skipsRoots {
		return
	}
	isCacheable := w.Cache != nil && len(n.pkg.Errors) == 0 && !n.importsBroken()
	if isCacheable {
		n.listing = listingOf(n.pkg)
		if n.key = w.keyOf(n); w.recall(n) {
			return
		}
	}
	c := w.typeCheck(n)
	n.failure, n.flaws = c.failure(n), c.flaws
	switch {
	case n.hasNoTypes():
	case n.isBroken():
		w.visitPart(n, c.pass, letImportersStart)
	default:
		w.visit(n, c.pass, n.isRoot, func(exported cache.Digest) {
			n.setExported(exported)
			letImportersStart()
		})
	}
}

// recall reports whether the cache holds all that is needed of a package.
func (w *walk) recall(n *node) bool {
	if n.isImported() {
		exported, ok := w.Cache.Peek(n.key)
		if !ok {
			return false
		}
		n.setExported(exported)
	}
	return !n.isRoot || w.Recall != nil && w.Recall(n.subject(true))
}

// visitPart is visit for a package that does not build. Its flaws are known by
// its own objects, so importers see those, and neither it nor they are cached.
func (w *walk) visitPart(n *node, pass *analysis.Pass, letImportersStart func()) {
	facts := w.facts.attach(pass)
	export := sync.OnceFunc(func() {
		w.publish(n, pass.Pkg, facts)
		letImportersStart()
	})
	w.Visit(Visit{Subject: n.subject(n.isRoot), Pass: pass, Exported: export})
	export()
}

// visit hands a package to the visitor, and calls exported as soon as importers have what they need.
func (w *walk) visit(n *node, pass *analysis.Pass, asRoot bool, exported func(cache.Digest)) {
	facts := w.facts.attach(pass)
	var encoded []byte
	export := sync.OnceFunc(func() {
		if !n.isImported() {
			return
		}
		var err error
		if encoded, err = w.encodeExports(n, pass.Pkg, facts); err == nil {
			exported(cache.DigestOf(encoded))
			return
		}
		// Export data cannot express every program. The importers then see the source, under keys that never recur.
		w.publish(n, pass.Pkg, facts)
		exported(cache.DigestOf([]byte(rand.Text())))
	})
	keep := w.Visit(Visit{Subject: n.subject(asRoot), Pass: pass, Exported: export})
	export()
	if w.Cache == nil || keep == nil || w.disturbed.Load() || listingOf(n.pkg) != n.listing {
		return
	}
	if keep(); encoded != nil {
		w.Cache.Put(n.key, encoded)
	}
}

// typesOf returns a settled package as its importers see it, or nil. What the
// cache answered for is read only now, since a rerun needs few of its packages.
func (w *walk) typesOf(n *node) *types.Package {
	if n == nil || n.hasNoTypes() {
		return nil
	}
	n.loading.Do(func() {
		if n.types.Load() != nil {
			return
		}
		encoded, ok := w.Cache.Get(n.key)
		if ok && cache.DigestOf(encoded) == n.exported && w.decodeExports(n, encoded) == nil {
			return
		}
		// The entry is damaged, or has just been trimmed. If the package now fails, its importers say so.
		if c := w.typeCheck(n); len(c.errors) == 0 {
			w.visit(n, c.pass, false, func(exported cache.Digest) {
				if exported != n.exported {
					w.disturbed.Store(true)
				}
			})
		}
	})
	return n.types.Load()
}
