package relations

import "reflect"

// Package reflect promises more than its bodies show.

func Elements(v reflect.Value) uint64 {
	return uint64(v.Len())
}

func Members(v reflect.Value) uint {
	return uint(v.Type().NumField())
}

func Tag(x any) byte {
	return byte(reflect.TypeOf(x).Kind())
}

func Narrowed(n int64) (int16, bool) {
	if reflect.ValueOf(int16(0)).OverflowInt(n) {
		return 0, false
	}
	return int16(n), true
}

func Stored(v reflect.Value, n int64) (int32, bool) {
	if v.Kind() != reflect.Int32 || v.OverflowInt(n) {
		return 0, false
	}
	return int32(n), true
}

func FewElements(v reflect.Value) uint16 {
	return uint16(v.Len()) // want "conv"
}

func FewMembers(v reflect.Value) uint8 {
	return uint8(v.Type().NumField()) // want "conv"
}

// The value may be of a wider kind.
func StoredInAny(v reflect.Value, n int64) (int32, bool) {
	if v.OverflowInt(n) {
		return 0, false
	}
	return int32(n), true // want "conv"
}
