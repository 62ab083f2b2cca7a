package load

import (
	"crypto/rand"
	"go/types"
	"slices"
	"sync"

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
		n.failed = true
		return
	default:
	}
	n.errors = listingErrors(n.pkg)
	if n.failed = len(n.errors) > 0 || slices.ContainsFunc(n.imports, func(m *node) bool { return m.failed }); n.failed {
		return
	}
	if n.isRoot && w.skipsRoots {
		return
	}
	if w.Cache != nil {
		n.listing = listingOf(n.pkg)
		if n.key = w.keyOf(n); w.recall(n) {
			return
		}
	}
	errs := w.visit(n, n.isRoot, func(exported cache.Digest) {
		n.setExported(exported)
		letImportersStart()
	})
	if len(errs) > 0 {
		n.errors, n.failed = errs, true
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

// visit type-checks a package and hands it to the visitor. Unless it returns
// errors, it calls exported as soon as importers have what they need.
func (w *walk) visit(n *node, asRoot bool, exported func(cache.Digest)) (errs []string) {
	pass, errs := w.typeCheck(n)
	if len(errs) > 0 {
		return errs
	}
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
		return nil
	}
	if keep(); encoded != nil {
		w.Cache.Put(n.key, encoded)
	}
	return nil
}

// typesOf returns a settled package as its importers see it, or nil. What the
// cache answered for is read only now, since a rerun needs few of its packages.
func (w *walk) typesOf(n *node) *types.Package {
	if n == nil {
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
		w.visit(n, false, func(exported cache.Digest) {
			if exported != n.exported {
				w.disturbed.Store(true)
			}
		})
	})
	return n.types.Load()
}
