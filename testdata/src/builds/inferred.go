package builds

import "slices"

var inferred = narrow

func ofInferredGlobal() uint64 { return uint64(inferred) & 0xff }

func ofEscapingLocal(use func(any)) uint64 {
	v := narrow
	use(&v)
	return uint64(v) & 0xff
}

func ofCapturedLocal() func() uint64 {
	v := narrow
	return func() uint64 {
		v++
		return uint64(v) & 0xff
	}
}

func ofGenericResult() uint64 { return uint64(slices.Max(narrows())) & 0xff }

func ofIterator() (total uint64) {
	for v := range slices.Values(narrows()) {
		total = uint64(v) & 0xff
	}
	return total
}

func ofAppended() uint64 {
	s := append(narrows(), 1)
	return uint64(s[0]) & 0xff
}

func ofSelected() uint64 {
	select {
	case v := <-received:
		return uint64(v) & 0xff
	default:
		return 0
	}
}

func ofConstraint[T small](x T) uint64 { return uint64(x) & 0xff }

func convertedToStableType(use func(any)) uint64 {
	v := uint8(narrow)
	use(&v)
	return uint64(v) & 0xff // want `mask`
}
