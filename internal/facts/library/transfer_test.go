package library

import (
	"encoding/binary"
	"go/importer"
	"go/types"
	"reflect"
	"strings"
	"testing"
)

func TestTransfersNameRealFunctions(t *testing.T) {
	imports := importer.Default()
	for name, transfer := range transfers() {
		if types.Universe.Lookup(name) != nil {
			continue
		}
		slash := strings.LastIndex(name, "/") + 1
		parts := strings.Split(name[slash:], ".")
		pkg, err := imports.Import(name[:slash] + parts[0])
		if err != nil {
			t.Fatal(err)
		}
		obj, receivers := pkg.Scope().Lookup(parts[1]), len(parts)-2
		if obj != nil && receivers == 1 {
			obj, _, _ = types.LookupFieldOrMethod(obj.Type(), true, pkg, parts[2])
		}
		if fn, ok := obj.(*types.Func); !ok || fn.Signature().Params().Len()+receivers < transfer.Arguments {
			t.Errorf("%s is no function of %d arguments", name, transfer.Arguments)
		}
	}
}

func TestTransfersKnowTheByteOrders(t *testing.T) {
	for _, order := range []binary.ByteOrder{binary.BigEndian, binary.LittleEndian} {
		for _, name := range []string{"Uint16", "Uint32", "Uint64"} {
			transfer := TransferOf("encoding/binary." + reflect.TypeOf(order).Name() + "." + name)
			first := append([]byte{1}, make([]byte, transfer.Size-1)...)
			got, want := reflect.ValueOf(order).MethodByName(name).Call([]reflect.Value{reflect.ValueOf(first)})[0].Uint(), uint64(1)
			if transfer.IsBigEndian {
				want <<= 8 * (transfer.Size - 1)
			}
			if got != want {
				t.Errorf("%v.%s gives %#x, and the table %#x", order, name, got, want)
			}
		}
	}
}
