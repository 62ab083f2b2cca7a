package load

import (
	"golang.org/x/tools/go/packages"
)

// A Held is a package whose imports stay in memory, so that it can be type-checked again as it is edited.
// It serves one goroutine at a time.
type Held struct {
	walk *walk
	root *node
}

// Hold visits all that a package imports, and not the package.
func (walker Walker) Hold(root *packages.Package) (*Held, []Failure) {
	walker.HoldsFacts = true
	w := walker.newWalk()
	w.skipsRoots = true
	if failures := w.run([]*packages.Package{root}); len(failures) > 0 {
		return nil, failures
	}
	return &Held{w, w.nodes[root]}, nil
}

// Check type-checks the package as its files are now. Their imports must be those that were listed.
func (h *Held) Check(overlay map[string][]byte) (v Visit, errs []string) {
	w := h.walk
	// The keys were made of other contents, so nothing more may be cached.
	w.Overlay = overlay
	w.disturbed.Store(true)
	pass, errs := w.typeCheck(h.root)
	if len(errs) > 0 {
		return v, errs
	}
	w.facts.attach(pass)
	return Visit{Subject: h.root.subject(true), Pass: pass}, nil
}
