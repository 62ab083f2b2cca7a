//nolint:gosec // the whole file
package conv

func first(n int) uint8 { return uint8(n) }

func last(n int) uint8 { return uint8(n) }
