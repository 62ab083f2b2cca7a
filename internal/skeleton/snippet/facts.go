package snippet

import (
	"bytes"
	"encoding/gob"
	"go/types"
	"reflect"
	"sync"

	"golang.org/x/tools/go/analysis"
)

// Facts holds each fact encoded, as go vet does, so that a test misses what gob leaves out.
// It is safe for concurrent use.
type Facts struct{ encoded sync.Map }

// A subject has either an object or a package.
type subject struct {
	object types.Object
	pkg    *types.Package
	kind   reflect.Type
}

// Connect makes a pass export its facts here, and import them from here.
func (all *Facts) Connect(pass *analysis.Pass) {
	pass.ExportObjectFact = func(obj types.Object, fact analysis.Fact) { all.put(subject{object: obj}, fact) }
	pass.ExportPackageFact = func(fact analysis.Fact) { all.put(subject{pkg: pass.Pkg}, fact) }
	pass.ImportObjectFact = func(obj types.Object, fact analysis.Fact) bool { return all.get(subject{object: obj}, fact) }
	pass.ImportPackageFact = func(pkg *types.Package, fact analysis.Fact) bool { return all.get(subject{pkg: pkg}, fact) }
}

func (all *Facts) put(s subject, fact analysis.Fact) {
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(fact); err != nil {
		panic(err)
	}
	s.kind = reflect.TypeOf(fact)
	all.encoded.Store(s, encoded.Bytes())
}

func (all *Facts) get(s subject, fact analysis.Fact) bool {
	s.kind = reflect.TypeOf(fact)
	encoded, ok := all.encoded.Load(s)
	if ok {
		if err := gob.NewDecoder(bytes.NewReader(encoded.([]byte))).Decode(fact); err != nil {
			panic(err)
		}
	}
	return ok
}
