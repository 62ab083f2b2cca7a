package load

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"go/types"
	"io"
	"reflect"

	"golang.org/x/tools/go/gcexportdata"
)

// Importers see a package only through its encoded exports, whether those were just made or
// come from the cache. So the two cannot differ, and the types of function bodies are freed early.

// An exports is all that importers can learn of a package. It holds no positions, which every edit moves.
type exports struct {
	Types []byte
	// Mentions lists the packages that Types refers to.
	Mentions []string
	Facts    []factList
}

// fixTypeNumbers makes equal exports encode to equal bytes in every run. Gob
// numbers types in the order in which the process first encodes them.
func fixTypeNumbers(kinds []reflect.Type) {
	encoder := gob.NewEncoder(io.Discard)
	_ = encoder.Encode(exports{}) // a fault shows again when there is something to encode
	for _, kind := range kinds {
		_ = encoder.EncodeValue(reflect.Zero(reflect.SliceOf(kind)))
	}
}

// encodeExports returns the exports of a package, and lets its importers see them.
func (w *walk) encodeExports(n *node, checked *types.Package, facts factTable) (encoded []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("cannot write export data: %v", cause)
		}
	}()
	var written bytes.Buffer
	if err := gcexportdata.Write(&written, nil, checked); err != nil {
		return nil, err
	}
	e := exports{Types: written.Bytes()}
	// What the package mentions has been loaded, or it could not have been checked.
	loaded := map[string]*types.Package{}
	for path, dependency := range n.dependencies() {
		if pkg := dependency.types.Load(); pkg != nil {
			loaded[path] = pkg
		}
	}
	pkg, err := gcexportdata.Read(&written, w.fset, loaded, n.pkg.PkgPath)
	if err != nil {
		return nil, err
	}
	for _, mentioned := range pkg.Imports() {
		e.Mentions = append(e.Mentions, mentioned.Path())
	}
	if e.Facts, err = facts.encode(pkg); err != nil {
		return nil, err
	}
	if facts, err = decodeFacts(e.Facts, pkg, facts.kinds()); err != nil {
		return nil, err
	}
	var whole bytes.Buffer
	if err := gob.NewEncoder(&whole).Encode(e); err != nil {
		return nil, err
	}
	w.publish(n, pkg, facts)
	return whole.Bytes(), nil
}

// decodeExports lets importers see the exports of an earlier run. It loads only the packages that they mention.
func (w *walk) decodeExports(n *node, encoded []byte) error {
	var e exports
	if err := gob.NewDecoder(bytes.NewReader(encoded)).Decode(&e); err != nil {
		return err
	}
	dependencies, loaded := n.dependencies(), map[string]*types.Package{}
	for _, path := range e.Mentions {
		if loaded[path] = w.typesOf(dependencies[path]); loaded[path] == nil {
			return errors.New("cannot load " + path)
		}
	}
	pkg, err := gcexportdata.Read(bytes.NewReader(e.Types), w.fset, loaded, n.pkg.PkgPath)
	if err != nil {
		return err
	}
	facts, err := decodeFacts(e.Facts, pkg, w.factKinds)
	if err == nil {
		w.publish(n, pkg, facts)
	}
	return err
}

func (w *walk) publish(n *node, pkg *types.Package, facts factTable) {
	w.facts.add(pkg, facts)
	n.types.Store(pkg)
}
