// want package:"analysed"

// Package dep is imported by package relations, so the bit size crosses a package boundary.
package dep

import (
	"fmt"
	"strconv"
	"strings"
)

func Signed(what, s string, bitSize int) (int64, error) {
	n, err := strconv.ParseInt(strings.TrimSpace(s), 10, bitSize)
	if err != nil {
		return 0, fmt.Errorf("bad %s: %w", what, err)
	}
	return n, nil
}

func Unsigned(s string, bitSize int) (uint64, error) { return strconv.ParseUint(s, 0, bitSize) }

// Scaled applies the bit size before the suffix.
func Scaled(s string, bitSize int) (int64, error) {
	digits, thousands := strings.CutSuffix(s, "k")
	n, err := strconv.ParseInt(digits, 10, bitSize)
	if thousands {
		n *= 1000
	}
	return n, err
}
