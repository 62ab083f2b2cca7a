// Package lattice describes sets of machine integers of any width from 1 to 64.
//
// [Bits] is the z/o bitfield domain: for each position, whether the bit can be
// zero and whether it can be one. [Value] is its reduced product with an
// unsigned range, a signed range and a congruence. Both are small immutable
// values that can be compared with ==, and only printing allocates.
//
// A set has a width and no sign. Its members are bit patterns, held in the low
// bits of a uint64; [Value.Signed] reads them as two's complement.
//
// Under SubsetOf each type is a lattice. Join and Meet are commutative,
// associative and idempotent and absorb each other. Meet is exactly the
// intersection, and Join is the smallest element that holds the union.
//
// Those laws hold for every Value of up to 8 bits, and for wider ones without a
// [Value.Stride]. A wider Value with a stride may not be fully reduced: if a half
// spans 64 steps or more, it may miss a known bit or a larger stride. Then equal
// sets can differ under ==, and SubsetOf can miss an inclusion. Whatever the
// width, no operation loses a member, every bound is a member, and both operands
// are a SubsetOf their Join or Widen. So IsEmpty and Const are exact.
//
// The reason is that to fit scattered known bits and a modulus at once is a
// subset-sum problem. [Value.Meet] gives up on a bound after 1,024 rounds, which
// takes more than 12 bits and known bits in the middle of the word.
//
// A width outside 1 to 64, or operands of different widths, are programming
// errors and cause a panic.
package lattice
