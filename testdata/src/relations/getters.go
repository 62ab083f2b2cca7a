package relations

import (
	"bytes"
	"strings"
)

// A pure getter gives the same answer twice.

type List struct{ items []string }

func (l *List) Add(s string) { l.items = append(l.items, s) }
func (l *List) Len() int     { return len(l.items) }

func ListCount(l *List) uint8 {
	if l.Len() > 255 {
		return 0
	}
	return uint8(l.Len())
}

func BufferSize(b *bytes.Buffer) uint16 {
	if b.Len() > 65535 {
		return 0
	}
	return uint16(b.Len())
}

func BuilderSize(b *strings.Builder) uint8 {
	if b.Len() > 255 {
		return 0
	}
	return uint8(b.Len())
}

func ListCountAfterAdd(l *List) uint8 {
	if l.Len() > 255 {
		return 0
	}
	l.Add("end")
	return uint8(l.Len()) // want "conv"
}

func BufferSizeAfterWrite(b *bytes.Buffer, trailer string) uint16 {
	if b.Len() > 65535 {
		return 0
	}
	b.WriteString(trailer)
	return uint16(b.Len()) // want "conv"
}

type Ticket struct{ last uint }

func (t *Ticket) Number() uint {
	t.last++
	return t.last
}

func TicketNumber(t *Ticket) uint8 {
	if t.Number() > 255 {
		return 0
	}
	return uint8(t.Number()) // want "conv"
}

func SizeOfAnything(s interface{ Len() int }) uint8 {
	if s.Len() < 0 || s.Len() > 255 {
		return 0
	}
	return uint8(s.Len()) // want "conv"
}
