// Package dep is imported, so that its summaries cross a package boundary.
package dep

type Header uint32

func (h Header) Version() uint32 { return uint32(h) >> 28 }

func Split(x uint16) (hi, lo uint16) { return x >> 8, x & 0xff }

func Top(x uint) uint { return x >> 31 }

func Fail(why string) { panic(why) }
