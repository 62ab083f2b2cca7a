package directive

func ownLine(x uint8) (a, b bool) {
	a = x&8 == 1 //bitlint:ignore bittest mirrors the data sheet
	b = x&8 == 2 // want `bittest`
	return a, b
}

func nextStatement(x uint8) bool {
	//bitlint:ignore mask,bittest mirrors the data sheet
	if x > 3 {
		return x&8 == 1
	}
	return x&4 == 1 // want `bittest`
}

// wholeFunction has a doc comment.
//
//bitlint:ignore bittest mirrors the data sheet
func wholeFunction(x uint8) (bool, uint8) {
	return x&8 == 1, 1 + x&0xff // want `mask`
}

func endOfBlock(x uint8) bool {
	if x > 3 {
		//bitlint:ignore bittest covers nothing after the block
	}
	return x&4 == 1 // want `bittest`
}

func malformed(x uint8) bool {
	/* want `unknown check "bitest"` */ //bitlint:ignore bitest a typo
	/* want `needs a reason` */ //bitlint:ignore bittest
	/* want `is not a directive` */ //bitlint:nolint
	/* want `has no effect here` */ //bitlint:nooverflow
	return x&8 == 1                 // want `bittest`
}

// bitlint:nooverflow
func typedWithSpace(a, b uint8) uint8 { return a + b } // want `nooverflow`

//nolint:gocritic //bitlint:nooverflow
func afterAnotherDirective(a, b uint8) uint8 { return a + b } // want `nooverflow`

func afterAnotherOnItsLine(x uint8) (a, b bool) {
	a = x&8 == 1 //nolint:staticcheck // bitlint:ignore bittest see https://example.com/sheet
	b = x&8 == 2 // a quirk //bitlint:ignore mask not this //bitlint:ignore bittest but this
	return a, b
}

// onlyMentioned could be marked //bitlint:nooverflow, and is not.
// bitlint: this is prose.
func onlyMentioned(a, b uint8) uint8 { return a + b }

type options struct{}

func (o options) with(...bool) options { return o }

func insideAStatement(o options, x uint8) options {
	return o.
		//bitlint:ignore bittest covers the whole line, though no node does
		with(x > 9, x&8 == 1).
		with(x&8 == 2, // want `bittest`
			//bitlint:ignore bittest covers each argument of the line
			x > 9, x > 99 || x&4 == 1,
			x&4 == 2) // want `bittest`
}

func aboveAClosingBrace(x uint8) int {
	if x > 200 {
		return 1
		//bitlint:ignore bittest covers the test that follows the brace
	} else if x&8 == 1 {
		return 2
	}
	return 0
}
