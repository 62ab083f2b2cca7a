package load

import (
	"go/types"
	"reflect"
	"sync"

	"golang.org/x/tools/go/analysis"
)

// A factStore holds facts by package. A package's facts are written only
// before its importers start, so each table needs no lock of its own.
type factStore struct {
	mu     sync.RWMutex
	tables map[*types.Package]factTable
}

type factKey struct {
	object types.Object // nil for a package fact
	kind   reflect.Type
}

type factTable map[factKey]analysis.Fact

// attach gives a pass its functions for facts.
func (s *factStore) attach(pass *analysis.Pass) {
	own := factTable{}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.tables == nil {
		s.tables = map[*types.Package]factTable{}
	}
	s.tables[pass.Pkg] = own
	pass.ExportObjectFact = func(obj types.Object, fact analysis.Fact) { own[factKey{obj, reflect.TypeOf(fact)}] = fact }
	pass.ExportPackageFact = func(fact analysis.Fact) { pass.ExportObjectFact(nil, fact) }
	pass.ImportObjectFact = func(obj types.Object, fact analysis.Fact) bool { return s.copyTo(fact, obj.Pkg(), obj) }
	pass.ImportPackageFact = func(pkg *types.Package, fact analysis.Fact) bool { return s.copyTo(fact, pkg, nil) }
}

func (s *factStore) copyTo(fact analysis.Fact, pkg *types.Package, obj types.Object) bool {
	s.mu.RLock()
	defer s.mu.RUnlock()
	stored, ok := s.tables[pkg][factKey{obj, reflect.TypeOf(fact)}]
	if ok {
		reflect.ValueOf(fact).Elem().Set(reflect.ValueOf(stored).Elem())
	}
	return ok
}

func (s *factStore) forget(pkg *types.Package) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.tables, pkg)
}
