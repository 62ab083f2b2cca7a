package load

import (
	"slices"

	"golang.org/x/tools/go/packages"
)

// A Held is a package whose imports stay in memory, so that it can be type-checked again as it is edited.
// It serves one goroutine at a time.
type Held struct {
	walk *walk
	root *node
	// failures are those of the imports.
	failures []Failure
}

// Hold visits all that a package imports, and not the package.
func (walker Walker) Hold(root *packages.Package) *Held {
	walker.HoldsFacts = true
	w := walker.newWalk()
	w.skipsRoots = true
	failures := w.run([]*packages.Package{root})
	return &Held{w, w.nodes[root], failures}
}

// Check type-checks the package as its files are now. Their imports must be those that were listed.
// The visit has no Pass if no file parses.
func (h *Held) Check(overlay map[string][]byte) (Visit, []Failure) {
	w := h.walk
	// The keys were made of other contents, so nothing more may be cached.
	w.Overlay = overlay
	w.disturbed.Store(true)
	c := w.typeCheck(h.root)
	v := Visit{Subject: h.root.subject(true), Pass: c.pass}
	if c.pass != nil {
		w.facts.attach(c.pass)
	}
	if own := c.failure(h.root); own != nil {
		return v, append(slices.Clip(h.failures), *own)
	}
	return v, nil
}
