package machine

import (
	"cmp"
	"encoding/binary"
	"go/types"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// model returns the result of a library function that reads or decodes input,
// when it succeeds, or nil if there is no model for this call.
func (m *library) model(fn *types.Func, args []value) value {
	switch path := fn.Pkg().Path(); {
	case path == "encoding/binary":
		return m.modelBinary(fn, args)
	case path == "strconv":
		return m.modelStrconv(fn.Name(), args)
	case (path == "bytes" || path == "strings") && fn.Signature().Recv() == nil && len(args) > 0:
		return m.modelText(fn.Name(), args)
	case isChecksum(fn):
		m.guess()
		m.HasSkippedDecoder = true
		return m.freeNumber(fn.Signature().Results().At(0).Type(), lattice.Value{})
	case isReaderLibrary(path) && len(args) > 0:
		return m.modelReader(fn, args)
	}
	return nil
}

func (m *library) freeNumber(t types.Type, allowed lattice.Value) value {
	typ := ir.TypeOf(t)
	if width := typ.WidthIn(m.WordSize); allowed.Width() != width {
		allowed = lattice.Top(width)
	}
	return number{m.Variable("", allowed, typ.Sign, term.Data)}
}

// withoutError returns the results of a call that succeeds, or nil for a nil number.
func withoutError(result *term.Term) value {
	if result == nil {
		return nil
	}
	return tuple{number{result}, null{}}
}

func (m *library) modelBinary(fn *types.Func, args []value) value {
	name := fn.Name()
	sign := lattice.Unsigned
	if strings.HasSuffix(name, "Varint") {
		sign = lattice.Signed
	}
	switch name {
	case "Uint16", "Uint32", "Uint64":
		width, _ := strconv.Atoi(name[len("Uint"):])
		return number{m.decode(args[1].(slice), width, orderOf(fn.Signature().Recv().Type()))}
	case "Uvarint", "Varint":
		if result := m.decodeVarint(args[0].(slice), sign); result != nil {
			return tuple{number{result}, number{m.word(binary.MaxVarintLen64)}}
		}
	case "ReadUvarint", "ReadVarint":
		if from := m.streamOf(args[0]); from != nil {
			return withoutError(m.decodeVarint(m.take(from, m.word(binary.MaxVarintLen64)), sign))
		}
	case "Read":
		order, _ := args[1].(boxed)
		into, _ := args[2].(boxed)
		return m.modelBinaryRead(m.streamOf(args[0]), orderOf(order.typ), into)
	case "Decode":
		order, _ := args[1].(boxed)
		into, _ := args[2].(boxed)
		text := args[0].(slice)
		rest := text
		if m.modelBinaryRead(&Stream{rest: &rest}, orderOf(order.typ), into) != nil {
			return withoutError(m.Apply(ir.Sub, text.length, rest.length))
		}
	}
	return nil
}

func (m *library) modelBinaryRead(from *Stream, order byteOrder, into boxed) value {
	switch target := into.inner.(type) {
	case pointer:
		if from != nil && m.fill(target.cell, from, order) {
			return null{}
		}
	case slice:
		if from != nil && ir.IsText(into.typ) {
			m.copy(target, m.take(from, target.length), target.length)
			return null{}
		}
		if from != nil && target.length.IsConst() && m.fillAll(target, from, order) {
			return null{}
		}
	}
	return nil
}

type byteOrder uint8

const (
	unknownOrder byteOrder = iota
	bigEndian
	littleEndian
)

// orderOf takes the type of a byte order, or nil.
func orderOf(t types.Type) byteOrder {
	named, ok := t.(*types.Named)
	if !ok || named.Obj().Pkg() == nil || named.Obj().Pkg().Path() != "encoding/binary" {
		return unknownOrder
	}
	return map[string]byteOrder{"bigEndian": bigEndian, "littleEndian": littleEndian}[named.Obj().Name()]
}

func (m *library) modelStrconv(name string, args []value) value {
	if name == "Atoi" {
		return withoutError(m.parse(args[0].(slice), 10, lattice.Top(m.WordSize), lattice.Signed))
	}
	if name != "ParseInt" && name != "ParseUint" {
		return nil
	}
	base, size := args[1].(number), args[2].(number)
	if !base.IsConst() || !size.IsConst() || size.Value > 64 || base.Value == 1 || base.Value > 36 {
		return nil
	}
	width := cmp.Or(int(size.Value), m.WordSize)
	allowed, sign := lattice.UnsignedRange(64, 0, ir.Ones(width)), lattice.Unsigned
	if name == "ParseInt" {
		allowed, sign = lattice.SignedRange(64, -1<<(width-1), int64(ir.Ones(width)>>1)), lattice.Signed
	}
	if text := args[0].(slice); base.Value == 0 && text.length.IsConst() {
		return nil // zeros in front would make it octal
	}
	return withoutError(m.parse(args[0].(slice), cmp.Or(int(base.Value), 10), allowed, sign))
}

func isChecksum(fn *types.Func) bool {
	isOfHash := fn.Pkg() != nil && (fn.Pkg().Path() == "hash" || strings.HasPrefix(fn.Pkg().Path(), "hash/"))
	return isOfHash && (strings.HasPrefix(fn.Name(), "Checksum") || fn.Name() == "Sum32" || fn.Name() == "Sum64")
}
