package relations

import (
	"errors"
	"fmt"
)

// A validator that returns no error has tested its argument.

var errRange = errors.New("out of range")

func checkPort(n int) error {
	if n < 0 || n > 65535 {
		return errors.New("not a port")
	}
	return nil
}

func Port(n int) (uint16, error) {
	if err := checkPort(n); err != nil {
		return 0, err
	}
	return uint16(n), nil
}

func checkRange(what string, n, lo, hi int) error {
	if n < lo || n > hi {
		return fmt.Errorf("%s %d is not in [%d, %d]", what, n, lo, hi)
	}
	return nil
}

func Volume(n int) (uint8, error) {
	if err := checkRange("volume", n, 0, 100); err != nil {
		return 0, err
	}
	return uint8(n), nil
}

func checkName(name string) error {
	if len(name) > 255 {
		return errRange
	}
	return nil
}

func AppendName(out []byte, name string) ([]byte, error) {
	if err := checkName(name); err != nil {
		return nil, err
	}
	out = append(out, byte(len(name)))
	return append(out, name...), nil
}

func Balance(n int) (uint8, error) {
	if err := checkRange("balance", n, -100, 100); err != nil {
		return 0, err
	}
	return uint8(n), nil // want "conv"
}

func PortDespiteError(n int) (uint16, error) {
	err := checkPort(n)
	return uint16(n), err // want "conv"
}

func checkPortIf(strict bool, n int) error {
	if !strict {
		return nil
	}
	return checkPort(n)
}

func PortIf(strict bool, n int) (uint16, error) {
	if err := checkPortIf(strict, n); err != nil {
		return 0, err
	}
	return uint16(n), nil // want "conv"
}

// The error that it returns can be nil.
func checkPortOr(failure error, n int) error {
	if n < 0 || n > 65535 {
		return failure
	}
	return nil
}

func PortOr(failure error, n int) (uint16, error) {
	if err := checkPortOr(failure, n); err != nil {
		return 0, err
	}
	return uint16(n), nil // want "conv"
}
