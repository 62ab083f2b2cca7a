package snippet

import (
	"bytes"
	"encoding/gob"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/analysis"
)

// facts holds each fact encoded, as go vet does, so that a test misses what gob leaves out.
type facts map[subject][]byte

// A subject has either an object or a package.
type subject struct {
	object types.Object
	pkg    *types.Package
	kind   reflect.Type
}

func (all facts) connect(pass *analysis.Pass) {
	pass.ExportObjectFact = func(obj types.Object, fact analysis.Fact) { all.put(subject{object: obj}, fact) }
	pass.ExportPackageFact = func(fact analysis.Fact) { all.put(subject{pkg: pass.Pkg}, fact) }
	pass.ImportObjectFact = func(obj types.Object, fact analysis.Fact) bool { return all.get(subject{object: obj}, fact) }
	pass.ImportPackageFact = func(pkg *types.Package, fact analysis.Fact) bool { return all.get(subject{pkg: pkg}, fact) }
}

func (all facts) put(s subject, fact analysis.Fact) {
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(fact); err != nil {
		panic(err)
	}
	s.kind = reflect.TypeOf(fact)
	all[s] = encoded.Bytes()
}

func (all facts) get(s subject, fact analysis.Fact) bool {
	s.kind = reflect.TypeOf(fact)
	encoded, ok := all[s]
	if ok {
		if err := gob.NewDecoder(bytes.NewReader(encoded)).Decode(fact); err != nil {
			panic(err)
		}
	}
	return ok
}
