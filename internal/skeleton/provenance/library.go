package provenance

import (
	"go/types"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// An origin says where a result of another package's function comes from.
type origin uint8

const (
	isChosen  origin = iota // no input
	isRead                  // input, whatever the arguments
	isDecoded               // input if the bytes or the text among the arguments are
)

func (t *Tracer) origin(fn *types.Func, result int) origin {
	if fn.Pkg() == nil {
		return isChosen
	}
	path, name := fn.Pkg().Path(), fn.Name()
	resultType := fn.Signature().Results().At(result).Type()
	// The first result of Read, and the second of Uvarint, is a count of bytes.
	isCount := result > 0 || takesText(fn) && isReader(fn)
	switch {
	case IsChecksum(fn), path == "os" && name == "Getenv":
		return isRead
	case isReader(fn) && (IsText(resultType) || !isCount):
		return isRead
	case path == "encoding/binary" || path == "strconv":
		if !isCount {
			return isDecoded
		}
	case path == "strings" || path == "bytes":
		if !ir.TypeOf(resultType).Tracked() {
			return isDecoded
		}
	case t.imports(fn).Input>>result&1 == 0:
	case takesText(fn):
		return isDecoded
	default:
		return isRead
	}
	return isChosen
}

func takesText(fn *types.Func) bool {
	params := slices.Collect(fn.Signature().Params().Variables())
	return slices.ContainsFunc(params, func(v *types.Var) bool { return IsText(v.Type()) })
}

// isReader reports whether a function whose body is not here brings in bytes.
func isReader(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return false
	}
	reads := strings.HasPrefix(fn.Name(), "Read")
	switch fn.Pkg().Path() {
	case "bufio", "bytes":
		return reads || fn.Name() == "Peek" || fn.Name() == "Next"
	case "io", "io/ioutil", "io/fs", "os", "net", "strings", "encoding/binary":
		return reads
	case "crypto/rand", "math/rand", "math/rand/v2":
		return false
	}
	return fn.Signature().Recv() != nil && slices.Contains([]string{"Read", "ReadAt", "ReadByte"}, fn.Name())
}

// IsChecksum reports whether fn returns a hash of the standard library, which can be any number.
func IsChecksum(fn *types.Func) bool {
	isOfHash := fn.Pkg() != nil && (fn.Pkg().Path() == "hash" || strings.HasPrefix(fn.Pkg().Path(), "hash/"))
	return isOfHash && (strings.HasPrefix(fn.Name(), "Checksum") || fn.Name() == "Sum32" || fn.Name() == "Sum64")
}
