package standalone

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"go/ast"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/lint"
)

// An entry is the result for a root as the cache holds it.
type entry struct {
	// Dir is where the package was.
	Dir    string
	Result result
	// Checks names the check of each finding, which has none in Result.
	Checks []string
}

// resultKey is the same in every checkout. A result that holds only in its own is kept under a pinned key.
func resultKey(s load.Subject, options lint.Options) (portable, pinned cache.Digest) {
	var names []string
	for c, isOn := range options.Checks {
		if isOn {
			names = append(names, c.Name)
		}
	}
	slices.Sort(names)
	options.Checks, options.Exported, options.NoFacts = nil, nil, !s.IsImported
	portable = s.Key.With(strings.Join(names, ","), fmt.Sprintf("%#v", options))
	return portable, portable.With(s.Package.Dir)
}

// keeper returns what puts a result in the cache, or nil if the visit must be repeated next time.
func (r *result) keeper(store *cache.Cache, v load.Visit, options lint.Options) (keep func()) {
	switch {
	case store == nil || len(r.Faults) > 0:
		return nil
	case !v.IsRoot:
		return func() {} // a dependency has nothing to tell but faults
	}
	e := entry{Dir: v.Package.Dir, Result: *r}
	e.Result.Findings = slices.Clone(r.Findings)
	for i, f := range r.Findings {
		e.Checks, e.Result.Findings[i].Check = append(e.Checks, f.Check.Name), nil
	}
	var encoded bytes.Buffer
	if gob.NewEncoder(&encoded).Encode(e) != nil {
		return nil
	}
	// Gob turns an empty slice into nil. Going on with the copy keeps this run from differing from the next.
	copied, ok := decode(encoded.Bytes(), e.Dir)
	if !ok {
		return nil
	}
	*r = *copied
	key, pinned := resultKey(v.Subject, options)
	if !e.canMove() || slices.ContainsFunc(v.Pass.Files, hasLineDirective) {
		key = pinned
	}
	return func() { store.Put(key, encoded.Bytes()) }
}

func recall(store *cache.Cache, s load.Subject, options lint.Options) (*result, bool) {
	portable, pinned := resultKey(s, options)
	for _, key := range []cache.Digest{portable, pinned} {
		if encoded, ok := store.Get(key); ok {
			return decode(encoded, s.Package.Dir)
		}
	}
	return nil, false
}

// decode returns the result of an entry, for its package in dir.
func decode(encoded []byte, dir string) (*result, bool) {
	var e entry
	if gob.NewDecoder(bytes.NewReader(encoded)).Decode(&e) != nil || len(e.Checks) != len(e.Result.Findings) {
		return nil, false
	}
	if e.Dir != dir {
		replaceStrings(reflect.ValueOf(&e.Result), func(text string) string {
			if e.isFileName(text) {
				return filepath.Join(dir, filepath.Base(text))
			}
			return text
		})
	}
	known := checks.Documented()
	for i, name := range e.Checks {
		at := slices.IndexFunc(known, func(c *kit.Check) bool { return c.Name == name })
		if at < 0 {
			return nil, false
		}
		e.Result.Findings[i].Check = known[at]
	}
	return &e.Result, true
}

func (e *entry) isFileName(text string) bool {
	return filepath.Ext(text) == ".go" && text == filepath.Join(e.Dir, filepath.Base(text))
}

// canMove reports whether the folder occurs in the result only as that of its files.
func (e *entry) canMove() bool {
	can := true
	replaceStrings(reflect.ValueOf(&e.Result), func(text string) string {
		can = can && (e.isFileName(text) || !strings.Contains(text, e.Dir))
		return text
	})
	return can
}

// hasLineDirective reports whether positions in a file may name another, which need not move with it.
func hasLineDirective(file *ast.File) bool {
	isDirective := func(c *ast.Comment) bool { return strings.HasPrefix(c.Text[len("//"):], "line ") }
	return slices.ContainsFunc(file.Comments, func(group *ast.CommentGroup) bool {
		return slices.ContainsFunc(group.List, isDirective)
	})
}

// replaceStrings reaches every string below a pointer, so that no position that a finding gains is missed.
func replaceStrings(v reflect.Value, replace func(string) string) {
	switch v.Kind() {
	case reflect.String:
		if v.CanSet() {
			v.SetString(replace(v.String()))
		}
	case reflect.Pointer:
		replaceStrings(v.Elem(), replace)
	case reflect.Struct:
		for i := range v.NumField() {
			replaceStrings(v.Field(i), replace)
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			replaceStrings(v.Index(i), replace)
		}
	}
}
