package lsp

import (
	"go/token"
	"slices"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"
)

// A text converts between offsets of bytes and the protocol's positions, which count UTF-16 units.
type text struct {
	content string
	// starts holds the offset of each line. For the protocol, but not for Go, a lone CR ends one.
	starts []int
}

func newText(content string) text {
	t := text{content, []int{0}}
	for i := range len(content) {
		if content[i] == '\n' || content[i] == '\r' && !strings.HasPrefix(content[i+1:], "\n") {
			t.starts = append(t.starts, i+1)
		}
	}
	return t
}

func (t text) position(offset int) protocol.Position {
	offset = min(max(offset, 0), len(t.content))
	line, isStart := slices.BinarySearch(t.starts, offset)
	if !isStart {
		line--
	}
	units := len(utf16.Encode([]rune(t.content[t.starts[line]:offset])))
	return protocol.Position{Line: uint32(line), Character: uint32(units)}
}

// offset takes a position past the end of its line for that end.
func (t text) offset(p protocol.Position) int {
	if uint64(p.Line) >= uint64(len(t.starts)) {
		return len(t.content)
	}
	start, left := t.starts[p.Line], int64(p.Character)
	for i, r := range t.content[start:] {
		if left -= int64(utf16.RuneLen(r)); left < 0 || r == '\n' || r == '\r' {
			return start + i
		}
	}
	return len(t.content)
}

// place returns the line and the column of an offset as Go counts them.
func (t text) place(offset int) (line, column int) {
	before := t.content[:offset]
	return strings.Count(before, "\n") + 1, offset - strings.LastIndexByte(before, '\n')
}

// offsetOf goes by line and column, since under cgo the offset is that of another file.
func (t text) offsetOf(p token.Position) (offset int) {
	for range p.Line - 1 {
		offset += strings.IndexByte(t.content[offset:], '\n') + 1
	}
	line, _, _ := strings.Cut(t.content[offset:], "\n")
	return offset + min(max(p.Column-1, 0), len(line))
}

func (t text) span(start, end int) protocol.Range {
	return protocol.Range{Start: t.position(start), End: t.position(end)}
}
