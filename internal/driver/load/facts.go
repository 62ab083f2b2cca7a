package load

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"fmt"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/objectpath"
)

type factKey struct {
	object types.Object // nil for a package fact
	kind   reflect.Type
}

// A factTable holds the facts of one package.
type factTable map[factKey]analysis.Fact

// A factStore holds the tables that importers read. A table never changes once it is added.
type factStore struct {
	mu     sync.RWMutex
	tables map[*types.Package]factTable
}

// attach gives a pass its functions for facts, and returns the table that it exports to.
func (s *factStore) attach(pass *analysis.Pass) factTable {
	own := factTable{}
	copyTo := func(fact analysis.Fact, pkg *types.Package, obj types.Object) bool {
		table := own
		if pkg != pass.Pkg {
			table = s.table(pkg)
		}
		stored, ok := table[factKey{obj, reflect.TypeOf(fact)}]
		if ok {
			reflect.ValueOf(fact).Elem().Set(reflect.ValueOf(stored).Elem())
		}
		return ok
	}
	pass.ExportObjectFact = func(obj types.Object, fact analysis.Fact) { own[factKey{obj, reflect.TypeOf(fact)}] = fact }
	pass.ExportPackageFact = func(fact analysis.Fact) { pass.ExportObjectFact(nil, fact) }
	pass.ImportObjectFact = func(obj types.Object, fact analysis.Fact) bool { return copyTo(fact, obj.Pkg(), obj) }
	pass.ImportPackageFact = func(pkg *types.Package, fact analysis.Fact) bool { return copyTo(fact, pkg, nil) }
	return own
}

func (s *factStore) table(pkg *types.Package) factTable {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.tables[pkg]
}

func (s *factStore) add(pkg *types.Package, table factTable) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.tables == nil {
		s.tables = map[*types.Package]factTable{}
	}
	s.tables[pkg] = table
}

func (s *factStore) forget(pkg *types.Package) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.tables, pkg)
}

// A factList is the encoded facts of one type.
type factList struct {
	Kind string
	// Objects says what each fact is about. The empty path stands for the package.
	Objects []objectpath.Path
	// Facts is the gob of a slice.
	Facts []byte
}

func kindName(kind reflect.Type) string { return kind.Elem().PkgPath() + "." + kind.Elem().Name() }

func (t factTable) kinds() []reflect.Type {
	seen := map[reflect.Type]bool{}
	for key := range t {
		seen[key.kind] = true
	}
	byName := func(a, b reflect.Type) int { return cmp.Compare(kindName(a), kindName(b)) }
	return slices.SortedFunc(maps.Keys(seen), byName)
}

// encode returns, in a fixed order, the facts about what importers see in pkg.
func (t factTable) encode(pkg *types.Package) (lists []factList, err error) {
	byKind := map[reflect.Type]map[objectpath.Path]analysis.Fact{}
	var encoder objectpath.Encoder
	for key, fact := range t {
		var path objectpath.Path
		if key.object != nil {
			if path, err = encoder.For(key.object); err != nil {
				continue // no importer can reach it
			}
			if _, err := objectpath.Object(pkg, path); err != nil {
				continue
			}
		}
		if byKind[key.kind] == nil {
			byKind[key.kind] = map[objectpath.Path]analysis.Fact{}
		}
		byKind[key.kind][path] = fact
	}
	for _, kind := range t.kinds() {
		list := factList{Kind: kindName(kind), Objects: slices.Sorted(maps.Keys(byKind[kind]))}
		if len(list.Objects) == 0 {
			continue
		}
		facts := reflect.MakeSlice(reflect.SliceOf(kind), 0, len(list.Objects))
		for _, path := range list.Objects {
			facts = reflect.Append(facts, reflect.ValueOf(byKind[kind][path]))
		}
		var encoded bytes.Buffer
		if err := gob.NewEncoder(&encoded).EncodeValue(facts); err != nil {
			return nil, err
		}
		list.Facts = encoded.Bytes()
		lists = append(lists, list)
	}
	return lists, nil
}

func decodeFacts(lists []factList, pkg *types.Package, kinds []reflect.Type) (factTable, error) {
	table := factTable{}
	for _, list := range lists {
		at := slices.IndexFunc(kinds, func(kind reflect.Type) bool { return kindName(kind) == list.Kind })
		if at < 0 {
			return nil, fmt.Errorf("%s is no known type of fact", list.Kind)
		}
		facts := reflect.New(reflect.SliceOf(kinds[at]))
		if err := gob.NewDecoder(bytes.NewReader(list.Facts)).DecodeValue(facts); err != nil {
			return nil, err
		}
		if facts.Elem().Len() != len(list.Objects) {
			return nil, fmt.Errorf("the facts of type %s do not match their objects", list.Kind)
		}
		for i, path := range list.Objects {
			key := factKey{kind: kinds[at]}
			if path != "" {
				var err error
				if key.object, err = objectpath.Object(pkg, path); err != nil {
					return nil, err
				}
			}
			table[key] = facts.Elem().Index(i).Interface().(analysis.Fact)
		}
	}
	return table, nil
}
