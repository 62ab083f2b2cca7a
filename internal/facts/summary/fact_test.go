package summary

import (
	"bytes"
	"encoding/gob"
	"slices"
	"testing"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/lattice"
)

func TestFactsSurviveEncoding(t *testing.T) {
	here := []lattice.Value{lattice.SignedRange(64, -3, 9), {}, lattice.MultipleOf(8, 4)}
	narrow := []lattice.Value{lattice.SignedRange(32, -3, 9)}
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(&objectFact{ThisBuild: store(here), Any32: store(narrow)}); err != nil {
		t.Fatal(err)
	}
	var fact objectFact
	if err := gob.NewDecoder(&encoded).Decode(&fact); err != nil {
		t.Fatal(err)
	}
	for world, want := range map[flow.World][]lattice.Value{
		{WordSize: 64}: here, {WordSize: 32, Portable: true}: narrow, {WordSize: 64, Portable: true}: nil,
	} {
		if got := fact.results(world); !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", world, got, want)
		}
	}
}
