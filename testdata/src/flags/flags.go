package flags

type style uint8

const (
	plain style = iota
	bold
	italic
	underlined
)

func isBold(s style) bool { return s&bold != 0 }

func isUnderlined(s style) bool {
	return s&underlined == underlined // want `uses counted constants as bits: underlined is 3 and bold is 1; did you mean 1 << iota\?`
}

func onlyTheFirstUse(s style) bool { return s&underlined != 0 }

const (
	verbose = iota + 1
	quiet
	dry
)

var options = verbose | quiet // want `verbose\|quiet is 3, which is also dry`

const (
	canRead = iota + 1
	canWrite
	canReadWrite
)

func isOpen(mode int) bool { return mode&canRead != 0 || mode&canReadWrite == 0 }

const (
	north = iota
	east
	south
	west
)

func isWest(entry int) bool { return entry&3 == west || entry&east != 0 }

const (
	carry    = 0x01
	zero     = 0x02
	halted   = 0x04
	decimal  = 0x08
	trapped  = 10 // want `trapped is 0x0a, out of step in a set of single bits; did you mean 0x10\?`
	overflow = 0x20
)

func isTrapped(status byte) bool { return status&trapped != 0 }

const (
	gain1  = 1
	gain2  = 2
	gain4  = 4
	gain6  = 6
	gain16 = 16
)

const (
	lowPin  = 0x01
	highPin = 0x02
	edgePin = 0x04
	pinMask = 0x07
	pullUp  = 0x10
)

func hasPin(config byte) bool { return config&pinMask != 0 }

const (
	sse  = 1 << 0
	aes  = 1 << 1
	avx  = 1 << 9
	sha  = 1 << 3
	gfni = 1 << 4
)

func hasAVX(features uint32) bool { return features&avx != 0 }

const readyBit = 6

func isReady(status byte) bool { return status>>readyBit&1 == 1 }

func markReady(status *byte) {
	*status |= readyBit // want `uses readyBit as a mask, and line \d+ as a bit's number; did you mean 1<<readyBit\?`
}

const width = 4

func low(x int) (int, bool) { return x & (1<<width - 1), x&width != 0 }

const (
	fast = iota + 1
	lazy
	noisy
	strict
)

func gather(isFast, isNoisy bool) (options int) {
	if isFast {
		options |= fast
	}
	if isNoisy {
		options |= noisy // want `noisy is 3 and fast is 1`
	}
	return options
}

const (
	tagA = iota + 1
	tagB
	tagC
)

func tag(header byte, kind int) byte {
	if kind == 1 {
		header |= tagA
	}
	if kind == 3 {
		header |= tagC
	}
	return header
}

const (
	noEdge = iota
	rising
	falling
	either
)

func onEdge(e int) bool { return e&rising != 0 && e&either == either }

const (
	slow  = 0x01
	quick = 0x02
	turbo = 0x06
	cool  = 0x08
)

func isTurbo(mode int) bool { return mode&turbo == turbo }

func isBrisk(mode int) bool { return mode&turbo != 0 }

const (
	readLock  = 1 << 1
	writeLock = 1 << 1 // want `writeLock is 0x02, out of step`
	counted   = 1 << 3
)

func locks(state int) (reads, writes bool) { return state&readLock != 0, state&writeLock != 0 }

const receiving = 0x10

func isReceiving(r uint32) bool { return r&receiving != 0 }

func receive(r uint32) uint32 { return r | 1<<receiving } // want `did you mean receiving alone`

func tagsOfTwoWords(emit func(byte)) {
	var word byte
	word |= tagA
	emit(word)
	word = 0x80
	word |= tagC
	emit(word)
}

const (
	incoming = 0x01
	failures = 0x18
	outgoing = 0x04
)

func hasFailed(events int) bool { return events&failures != 0 }

// The high nibble is a code, and its neighbours are bits.
const (
	muted   = 0x04
	looping = 0x08
	mono    = 0x10
	pair    = 0x20
	quad    = 0x50
	ambient = 0x80
)

func isQuad(format byte) bool { return format&muted == 0 && format&0xf0 == quad }

const (
	opPing  = 0x01
	opPong  = 0x02
	opTrace = 0x0b
	opQuit  = 0x08
)

func request() []byte { return []byte{opPing, opTrace} }

// A query and a reply each have a word of flags.
const (
	queryUrgent = 0x01
	querySigned = 0x04
	replyCached = 0x04
	replyLast   = 0x08
)

func isTrusted(query, reply byte) bool { return query&querySigned != 0 && reply&replyCached == 0 }

func isCached(query byte) bool { return query&replyCached != 0 }

const (
	level = iota
	uphill
	downhill
	unknownSlope
)

func slope(rise int, isMeasured bool) (code byte) {
	climbs, isUnknown := isMeasured && rise > 0, !isMeasured
	if climbs {
		code |= uphill
	}
	if isUnknown {
		code |= unknownSlope
	}
	return code
}

func slopeOrNone(isMeasured bool) (code byte) {
	if isMeasured {
		code |= downhill
	}
	if !isMeasured {
		code |= unknownSlope
	}
	return code
}
