package source

import "reflect"

// Memo returns what compute makes of a package. It is called once for each type of result.
func Memo[Result any](p *Package, compute func(*Package) *Result) *Result {
	key := reflect.TypeFor[Result]()
	if result, ok := p.memos.Load(key); ok {
		return result.(*Result)
	}
	result := compute(p)
	p.memos.Store(key, result)
	return result
}
