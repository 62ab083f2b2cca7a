// Package relations holds additions and conversions that are safe for a reason that ranges alone do not show.
// Each kind has twins that look alike and are unsafe, and must stay unproved.
//
// The cases speak of a build with a 64-bit int. There a string, or a slice whose elements take up memory,
// is far shorter than the largest int. That is not so with a 32-bit int, nor for elements of size zero.
package relations
