package bittest

// Each hint must name a test that can vary, and that means what was written.

func foldedCase(c byte) bool {
	return c|0x20 == 'E' // want `c\|0x20 has the bits \?\?1\?\?\?\?\?$`
}

func againstVariable(x, y byte) bool {
	return x&0xf0 == y|1 // want `has the bits \?\?\?\?\?\?\?1$`
}

func wideFieldAgainstOne(s byte) bool {
	return s&0x30 == 1 // want `shift it right by 4 first\?$`
}

func misreadFieldShift(s byte) bool {
	return s&3<<4 == 2 // want `it means \(s&3\)<<4$`
}

func exactOpposites(k int) bool {
	return k <= 0 || k > 0 // want `its parts cannot both fail$`
}

func unshiftedTag(s byte) bool {
	switch s & 0x30 {
	case 2: // want `shift it right by 4 first\?$`
		return true
	}
	return false
}
