//nolint:gosec // the whole file
package conv

func First(n int) uint8 { return uint8(n) }

func Last(n int) uint8 { return uint8(n) }
