package transfer_test

import (
	"math"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

func TestLength(t *testing.T) {
	for width, largest := range map[int]int64{32: math.MaxInt32, 64: math.MaxInt64} {
		if got, want := transfer.Length(width), lattice.SignedRange(width, 0, largest); got != want {
			t.Errorf("Length(%d) = %v, want %v", width, got, want)
		}
	}
}

func TestOperandsOfDifferentWidthsPanic(t *testing.T) {
	for _, op := range operations {
		if len(op.in) < 2 || op.in[1] != number {
			continue
		}
		t.Run(op.name, func(t *testing.T) {
			defer func() {
				if message, _ := recover().(string); !strings.HasSuffix(message, "different widths") {
					t.Errorf("want a panic about the widths, got %q", message)
				}
			}()
			s := size{8, 8}
			var in sets
			for i, r := range op.in {
				in[i] = lattice.Top(s.of(r))
			}
			in[1] = lattice.Top(16)
			op.abstract(s, in)
		})
	}
}
