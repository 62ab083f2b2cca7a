package conv

func spellings(n int, b []uint8) {
	b[0] = uint8(n) //nolint:gosec
	b[1] = uint8(n) // nolint: gosec // G115 checked by the caller
	b[2] = uint8(n) //nolint:mnd, GOSEC,lll//a reason
	b[3] = uint8(n) //nolint:gosec // G602, and so every other rule

	b[4] = uint8(n) //nolint:mnd // not gosec // want `conv`
	b[5] = uint8(n) // see nolint:gosec // want `conv`
	b[6] = uint8(n) //nolint:gosecs // want `conv`
}

func statements(n int, b []uint8) {
	//nolint:gosec
	// The group of comments goes on.
	if n > 0 {
		b[0] = uint8(n)
	} else {
		b[1] = uint8(n)
	}
	b[2] = uint8(n) // want `conv`

	//nolint:gosec

	b[3] = uint8(n) // want `conv`

	// At the end of a line, it covers that line alone.
	if uint8(n) > 0 { //nolint:gosec
		b[4] = uint8(n) // want `conv`
	}
	_ = []uint8{
		uint8(n), // want `conv`
		//nolint:gosec
		uint8(n), uint8(n + 1),
		uint8(n), // want `conv`
	} //nolint:gosec
}

// declaration has a doc comment.
//
//nolint:gosec
func declaration(n int) uint8 {
	return uint8(n)
}
