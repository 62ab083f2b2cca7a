package relations

import "example.com/cases/relations/dep"

// The bit size that a function of another package hands on to strconv bounds its result.

func ParseHeight(s string) (int16, error) {
	n, err := dep.Signed("height", s, 16)
	if err != nil {
		return 0, err
	}
	return int16(n), nil
}

func ParseOpcode(s string) (uint8, error) {
	n, err := dep.Unsigned(s, 8)
	return uint8(n), err
}

func ParseDepth(s string) (uint16, error) {
	n, err := dep.Signed("depth", s, 16)
	if err != nil {
		return 0, err
	}
	return uint16(n), nil // want "conv"
}

// A bit size of 0 means that of int.
func ParseWidth(s string) (int32, error) {
	n, err := dep.Signed("width", s, 0)
	if err != nil {
		return 0, err
	}
	return int32(n), nil // want "conv"
}

func ParseRate(s string) (int16, error) {
	n, err := dep.Scaled(s, 16)
	if err != nil {
		return 0, err
	}
	return int16(n), nil // want "conv"
}
